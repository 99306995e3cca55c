#include "bbg/poly/multilinear.h"

#include <algorithm>
#include <numeric>

#include "bbg/base/parallel.h"

namespace bbg {
namespace {

constexpr std::size_t products_per_thread = 1 << 14;

/// Most weights come from the points of a code's domain. Those are in the base field, where a product takes a
/// third of the time.
[[gnu::always_inline]] inline Cubic times(const Cubic& value, const Cubic& weight) {
  return weight.is_base() ? value * weight.limbs[0] : value * weight;
}

Cubic times(Goldilocks value, const Cubic& weight) {
  return weight * value;
}

Multilinear values_of(std::span<const Weight::Factor> factors) {
  Multilinear values(std::size_t{1} << factors.size());
  values[0] = Cubic::one();
  for (std::size_t size = 1; size < values.size(); size *= 2, factors = factors.first(factors.size() - 1)) {
    for (std::size_t i = 0; i < size; ++i) {
      if (values[i] == Cubic()) continue;
      values[size + i] = times(values[i], factors.back()[1]);
      values[i] = times(values[i], factors.back()[0]);
    }
  }
  return values;
}

/// A weight as the outer product of two short tables, so that each of its values costs one multiplication.
struct Halves {
  explicit Halves(std::span<const Weight::Factor> factors)
      : high(values_of(factors.first(factors.size() / 2))),
        low(values_of(factors.subspan(factors.size() / 2))) {}

  /// Calls `work` with each index of `high` whose value is not zero. A corner has only one.
  template <class Work>
  void for_each_block(unsigned threads, const Work& work) const {
    std::vector<std::size_t> blocks;
    for (std::size_t i = 0; i < high.size(); ++i) {
      if (high[i] != Cubic()) blocks.push_back(i);
    }
    run_ranges(threads, blocks.size(), products_per_thread / low.size(),
               [&](std::size_t first, std::size_t end) {
                 for (std::size_t i = first; i < end; ++i) work(blocks[i]);
               });
  }

  Multilinear high;
  Multilinear low;
};

template <class Element>
Cubic weighted_sum(std::span<const Weight::Factor> factors, std::span<const Element> vector,
                   unsigned threads) {
  const Halves halves(factors);
  std::vector<Cubic> sums(halves.high.size());
  halves.for_each_block(threads, [&](std::size_t block) {
    const Element* values = &vector[block * halves.low.size()];
    Cubic sum;
    for (std::size_t i = 0; i < halves.low.size(); ++i) sum += times(values[i], halves.low[i]);
    sums[block] = times(sum, halves.high[block]);
  });
  return std::accumulate(sums.begin(), sums.end(), Cubic());
}

}  // namespace

void bind_first(Multilinear& values, const Cubic& x, unsigned threads) {
  const std::size_t half = values.size() / 2;
  run_ranges(threads, half, products_per_thread, [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) values[i] += (values[half + i] - values[i]) * x;
  });
  values.resize(half);
}

Cubic evaluate_at(Multilinear values, std::span<const Cubic> point) {
  for (const Cubic& x : point) bind_first(values, x);
  return values.front();
}

Point corner(std::uint64_t index, std::size_t variables) {
  Point point(variables);
  for (std::size_t i = 0; i < variables; ++i) point[i] = Goldilocks(index >> (variables - 1 - i) & 1);
  return point;
}

// An index is below `count` if it has a 0 at the first bit where the two differ.
Cubic is_below(std::uint64_t count, std::span<const Cubic> point) {
  if (count >> point.size() != 0) return Cubic::one();
  Cubic below;
  Cubic same = Cubic::one();
  for (std::size_t bit = point.size(); const Cubic& x : point) {
    const Cubic with_one = same * x;
    const bool is_set = (count >> --bit & 1) != 0;
    if (is_set) below += same - with_one;
    same = is_set ? with_one : same - with_one;
  }
  return below;
}

Weight Weight::at(std::span<const Cubic> point) {
  Weight weight;
  weight.factors_.reserve(point.size());
  for (const Cubic& x : point) weight.factors_.push_back({Cubic::one() - x, x});
  return weight;
}

Weight Weight::powers_of(Cubic z, std::size_t variables) {
  Weight weight;
  weight.factors_.resize(variables);
  for (std::size_t i = variables; i-- > 0; z = z * z) weight.factors_[i] = {Cubic::one(), z};
  return weight;
}

Cubic Weight::value_at(std::span<const Cubic> point) const {
  Cubic product = Cubic::one();
  for (std::size_t i = 0; i < factors_.size(); ++i)
    product = product * (factors_[i][0] + times(point[i], factors_[i][1] - factors_[i][0]));
  return product;
}

Multilinear Weight::values() const {
  return values_of(factors_);
}

Cubic Weight::sum_against(std::span<const Goldilocks> vector, unsigned threads) const {
  return weighted_sum(factors_, vector, threads);
}

Cubic Weight::sum_against(std::span<const Cubic> vector, unsigned threads) const {
  return weighted_sum(factors_, vector, threads);
}

void Weight::add_to(std::span<Cubic> sum, const Cubic& scale, unsigned threads) const {
  const Halves halves(factors_);
  halves.for_each_block(threads, [&](std::size_t block) {
    const Cubic factor = scale * halves.high[block];
    Cubic* target = &sum[block * halves.low.size()];
    for (const Cubic& value : halves.low) *target++ += times(factor, value);
  });
}

}  // namespace bbg
