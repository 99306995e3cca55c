// A random Datalog program over pairs of a few nodes, and its meaning, found by trying every assignment until
// nothing changes. It shares no code with the evaluator.
#pragma once

#include <map>
#include <set>

#include "support/testing.h"

namespace bbg::test {

inline constexpr int node_count = 5;
using Pairs = std::set<std::pair<int, int>>;
using PairRelations = std::map<std::string, Pairs>;

/// "n", "nx", "nxx" and so on, so that they sort as their numbers do, and `++ 'x'` gives the next.
std::string node_name(int node);
Pairs random_pairs(Random& random);

class NaiveProgram {
 public:
  /// It reads the stored relations `axon` and `knows`, and defines p, q, r and s.
  NaiveProgram(Random& random, bool is_monotonic);

  /// The stored relations, by their names with a star, and what the rules make of them.
  [[nodiscard]] PairRelations evaluate(const Pairs& axon, const Pairs& knows) const;

  std::string text;

 private:
  using Values = std::array<int, 3>;
  using Test = std::function<bool(const Values&, const PairRelations&)>;

  Test goal(int depth, bool is_under_not);
  std::function<int(const Values&)> term();
  Test comparison();
  Test atom(const std::string& name);
  Test path();

  Random& random_;
  bool is_monotonic_;
  std::vector<std::string> readable_{"*axon", "*knows"};  ///< The last two are the stratum being written.
  std::vector<std::vector<std::pair<std::string, Test>>> strata_;
};

}  // namespace bbg::test
