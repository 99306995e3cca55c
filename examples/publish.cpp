// Commits a few packages, asks a question, proves the answer, and checks that proof with only the root.
//
//   publish_example NEW_FOLDER
#include <iostream>

#include "bbg/bbg.h"

int main(int count, char** words) try {
  if (count != 2) {
    std::cerr << "usage: publish_example NEW_FOLDER\n";
    return 2;
  }
  bbg::Database deps = bbg::Database::create(words[1]);
  deps.add_link("curl", "libssl3");
  deps.add_link("git", "curl");
  deps.add_fact("curl", "version", "7.88.1");
  deps.add_fact("git", "version", "2.39.5");
  const bbg::Root root = deps.commit("Two packages");

  const std::string question =
      "?[package, version] := path(package, 'axon+', 'libssl3'), *version[package, version]";
  for (const bbg::Row& row : deps.query(question).rows)
    std::cout << std::get<std::string>(row[0]) << ' ' << std::get<std::string>(row[1]) << '\n';

  const bbg::Bytes proof = deps.prove({"query", question});
  const bbg::Verdict verdict = bbg::verify(root, bbg::Claim::parse({"query", question}), proof);
  std::cout << (verdict ? bbg::to_json(*verdict.answer) : verdict.reason + '\n');
  return verdict ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
