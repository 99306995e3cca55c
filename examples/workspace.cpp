// Two writers commit to one branch. The slower one finds that the branch has moved, merges, and pushes again.
#include "bbg/repo/workspace.h"

#include <iostream>

#include "bbg/repo/memory_store.h"
#include "bbg/trible/fact_encoder.h"

namespace {

void commit_title(bbg::Workspace& workspace, std::string_view book, std::string_view title) {
  bbg::FactEncoder facts(workspace);
  facts.add({{book}, {"title"}, {bbg::TermKind::string, title}});
  workspace.commit(facts.finish(), title);
}

bool push_until_done(bbg::Workspace& workspace) {
  while (std::optional<bbg::Workspace> incoming = workspace.push()) {
    if (incoming->merge(workspace).outcome == bbg::MergeOutcome::conflict) return false;
    workspace = std::move(*incoming);
  }
  return true;
}

}  // namespace

int main() try {
  bbg::KeySeed seed;
  bbg::fill_random(seed.bytes);
  const bbg::Author author{bbg::SigningKey(seed), bbg::Clock()};
  bbg::Reporter silent;
  bbg::Repository repository(std::make_unique<bbg::MemoryStore>(), {1, silent});
  repository.found("books", author);

  bbg::Workspace fast(repository, "main", author);
  bbg::Workspace slow(repository, "main", author);
  commit_title(fast, "book-1", "Dune");
  commit_title(slow, "book-2", "Emma");
  if (!push_until_done(fast) || !push_until_done(slow)) return 1;

  const bbg::Answer answer = repository.get(slow.head(), bbg::Claim::parse({"facts", "_", "title", "_"}));
  for (const bbg::Row& row : answer.rows) std::cout << std::get<std::string>(row.at(2)) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
