// Prints everything that links to a name, if the proof on standard input shows that the list is complete.
// It links only bbg::verify.
//
//   verify_example ROOT NAME < users.proof
#include <iostream>
#include <iterator>

#include "bbg/bbg.h"

int main(int count, char** words) try {
  const auto root = count == 3 ? bbg::Root::from_hex(words[1]) : std::nullopt;
  if (!root) {
    std::cerr << "usage: verify_example ROOT NAME < PROOF\n";
    return 2;
  }
  const std::string proof(std::istreambuf_iterator<char>(std::cin), {});

  const bbg::Verdict verdict = bbg::verify(*root, bbg::Claim::parse({"in", words[2]}), bbg::as_bytes(proof));
  if (!verdict.answer) {
    std::cerr << "refused: " << verdict.reason << '\n';
    return 1;
  }
  for (const bbg::Row& row : verdict.answer->rows) std::cout << std::get<std::string>(row.front()) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
