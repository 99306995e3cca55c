// The graph algorithms that a rule can call with `<~`, such as PageRank. Each numbers its nodes in the order
// of their values and adds floats in that order, so a result has the same bits on any machine, however its
// input was found.
#pragma once

#include <memory>

#include "bbg/ask/database.h"
#include "bbg/ask/join/term_table.h"
#include "bbg/ask/syntax/program.h"

namespace bbg::ask {

/// A call whose name, options and numbers of inputs and columns have been checked.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  /// Checks `call`, and throws `invalid_input` at its place if it is wrong. The result keeps a reference to
  /// `call`.
  [[nodiscard]] static std::unique_ptr<Algorithm> called_by(const AlgorithmCall& call,
                                                            std::size_t head_columns);

  /// How many leading columns of input number `input` the algorithm uses. `run` is given no more.
  [[nodiscard]] virtual std::size_t columns_used(std::size_t input) const = 0;

  /// Throws `invalid_input` for an input with too few columns, or a weight that is not from 0 to 1e200.
  [[nodiscard]] virtual TermTable run(std::span<const TermTable> inputs, Database& database) const = 0;
};

}  // namespace bbg::ask
