// The number-theoretic transform over Goldilocks, on one polynomial or on many side by side.
#pragma once

#include <span>

#include "bbg/crypto/goldilocks.h"
#include "bbg/crypto/instruction_set.h"

namespace bbg {

/// A view of `count` symbols of `width` elements each, which start `stride` elements apart. Element j of
/// every symbol belongs to polynomial j, so vector lanes run along a symbol.
struct Symbols {
  Goldilocks* first;
  std::size_t count;
  std::size_t width = 1;
  std::size_t stride = width;

  [[nodiscard]] std::span<Goldilocks> operator[](std::size_t index) const {
    return {first + index * stride, width};
  }
  [[nodiscard]] Symbols slice(std::size_t start, std::size_t size) const {
    return {first + start * stride, size, width, stride};
  }
};

[[nodiscard]] Goldilocks power(Goldilocks base, std::uint64_t exponent);

/// 7 to the power of (p - 1) / `order`. Throws `invalid_input` unless `order` is a power of two up to 2^32.
[[nodiscard]] Goldilocks root_of_unity(std::uint64_t order);

/// Transforms between the values at w^0, w^1, ..., where w is `root_of_unity(size)`, and the coefficients.
/// Coefficients are in bit-reversed order, which saves both directions a permutation. Immutable, so any
/// thread may use it. Symbols of another count than `size` are `invalid_input`.
class Ntt {
 public:
  explicit Ntt(std::size_t size, InstructionSet set = preferred_instruction_set());

  [[nodiscard]] std::size_t size() const { return size_; }
  /// w^`index`, for an index below `size`.
  [[nodiscard]] Goldilocks point(std::size_t index) const { return Goldilocks(points_[index]); }
  /// The degree of the coefficient at `place`, and equally the place of that degree.
  [[nodiscard]] std::size_t reversed(std::size_t place) const;

  void evaluate(const Symbols& coefficients, unsigned threads = 1) const;
  void interpolate(const Symbols& values) const;
  /// Interpolates, and multiplies each coefficient by the entry of `factors` at its place, at no extra cost.
  void interpolate(const Symbols& values, std::span<const Goldilocks> factors) const;

  /// Sets `to` to `from` times `factor`. They have one size, and may be the same.
  void scale(std::span<const Goldilocks> from, Goldilocks factor, std::span<Goldilocks> to) const;

 private:
  void transform(const Symbols& symbols, bool inverse, unsigned threads = 1) const;

  std::size_t size_;
  InstructionSet set_;
  Goldilocks inverse_size_;
  std::vector<std::uint64_t> points_;
};

}  // namespace bbg
