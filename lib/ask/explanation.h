// Counts of what each join of a query did, to explain its order and its cost.
#pragma once

#include "bbg/ask/join/plan.h"
#include "bbg/ask/query_error.h"

namespace bbg::ask {

struct VariableCounts {
  std::uint64_t chosen = 0;
  std::uint64_t values = 0;  ///< How many values the variable took, over all the times it was chosen.
};

struct JoinCounts {
  std::string rule;
  Place place;
  std::string recent;                  ///< The relation of which it read only new rows, if any.
  std::vector<std::string> variables;  ///< By their numbers.
  std::uint64_t runs = 0;
  std::uint64_t matches = 0;
  /// For each depth of the search. More than one variable there means that the order followed the data.
  std::vector<std::map<Variable, VariableCounts>> depths;
};

using Explanation = std::map<JoinSite, JoinCounts>;

}  // namespace bbg::ask
