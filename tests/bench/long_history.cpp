// Adds COUNT one-row commits to the repository in FOLDER, far faster than as many processes would.
#include <iostream>

#include "bbg/base/text.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/repo/workspace.h"
#include "bbg/trible/fact_encoder.h"

int main(int count, char** words) try {
  constexpr std::uint64_t commits_per_push = 50;
  const auto commits = count == 3 ? bbg::parse_unsigned(words[2]) : std::nullopt;
  if (!commits) {
    std::cerr << "usage: long_history FOLDER COUNT\n";
    return 2;
  }
  bbg::Reporter silent;
  bbg::Repository repository = bbg::Repository::open(bbg::Location::in(words[1]), {1, silent});
  bbg::Workspace workspace(repository, "main",
                           {bbg::KeyStore::of_user().get(bbg::default_key_name), bbg::Clock()});
  for (std::uint64_t done = 1; done <= *commits; ++done) {
    const std::string name = bbg::concat("row ", done);
    bbg::FactEncoder facts(workspace);
    facts.add({{name}, {"note"}, {bbg::TermKind::string, name}});
    workspace.commit(facts.finish(), name);
    if ((done % commits_per_push == 0 || done == *commits) && workspace.push()) return 1;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
