// Multilinear polynomials, given by their values on the hypercube. The first variable is the highest bit of
// an index.
#pragma once

#include <span>

#include "bbg/base/memory.h"
#include "bbg/poly/cubic.h"

namespace bbg {

/// A polynomial's values on the hypercube. Their number is a power of two.
using Multilinear = LargeVector<Cubic>;
using Point = std::vector<Cubic>;

/// Fixes the first variable, which halves `values`.
void bind_first(Multilinear& values, const Cubic& x, unsigned threads = 1);

/// Evaluates at `point` the polynomial with these `values`, of which there are 2^`point.size()`.
[[nodiscard]] Cubic evaluate_at(Multilinear values, std::span<const Cubic> point);

/// The corner of the hypercube with this index.
[[nodiscard]] Point corner(std::uint64_t index, std::size_t variables);

/// At `point`, the polynomial that is 1 at the indexes below `count` and 0 at the others.
[[nodiscard]] Cubic is_below(std::uint64_t count, std::span<const Cubic> point);

/// A multilinear polynomial that is a product of one factor for each variable. Summing a vector against one
/// evaluates that vector, as a multilinear polynomial or as the coefficients of a univariate one.
class Weight {
 public:
  /// A factor's values at 0 and at 1.
  using Factor = std::array<Cubic, 2>;

  /// The weight eq(`point`, x). Summing a vector against it gives its multilinear value at `point`.
  [[nodiscard]] static Weight at(std::span<const Cubic> point);
  /// The weight 1, z, z^2, ... Summing a vector against it gives its univariate value at `z`.
  [[nodiscard]] static Weight powers_of(Cubic z, std::size_t variables);

  [[nodiscard]] std::span<const Factor> factors() const { return factors_; }

  /// The points and vectors passed to the functions below must have as many variables as the weight.
  [[nodiscard]] Cubic value_at(std::span<const Cubic> point) const;
  [[nodiscard]] Multilinear values() const;
  [[nodiscard]] Cubic sum_against(std::span<const Goldilocks> vector, unsigned threads = 1) const;
  [[nodiscard]] Cubic sum_against(std::span<const Cubic> vector, unsigned threads = 1) const;
  /// Adds `scale` times the weight's values to `sum`.
  void add_to(std::span<Cubic> sum, const Cubic& scale, unsigned threads = 1) const;

 private:
  std::vector<Factor> factors_;
};

}  // namespace bbg
