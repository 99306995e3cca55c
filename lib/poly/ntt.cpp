#include "bbg/poly/ntt.h"

#include <bit>

#include "bbg/base/error.h"
#include "bbg/base/parallel.h"
#include "bbg/poly/ntt_kernel.h"

namespace bbg {
namespace {

constexpr ntt::Kernel portable_kernel = ntt::Loops<OneWord>::kernel();

/// Calls `work(kernel, start, width)` for as many elements as fill vectors, and again for the rest.
template <class Work>
void split_lanes([[maybe_unused]] InstructionSet set, std::size_t width, const Work& work) {
  const ntt::Kernel* kernel = &portable_kernel;
#ifdef __x86_64__
  if (set == InstructionSet::avx2) kernel = &ntt::avx2_kernel;
  if (set == InstructionSet::avx512) kernel = &ntt::avx512_kernel;
#endif
  const std::size_t whole = width - width % kernel->lanes;
  if (whole > 0) work(*kernel, 0, whole);
  if (whole < width) work(portable_kernel, whole, width - whole);
}

/// Finishes each half before it joins them, so all but the last passes run in the cache, and halves can go to
/// different threads.
void forward(const ntt::Kernel& kernel, const ntt::Words& words, const std::uint64_t* points,
             unsigned threads) {
  constexpr std::size_t cached_words = std::size_t{32} << 10;
  if (words.count <= 2 || words.count * words.width <= cached_words) return kernel.forward(words, points);
  const std::size_t half = words.count / 2;
  run_ranges(threads, 2, 1, [&](std::size_t first, std::size_t end) {
    for (std::size_t side = first; side < end; ++side) {
      ntt::Words part = words;
      part.first += side * half * words.stride * sizeof(Goldilocks);
      part.count = half;
      forward(kernel, part, points, std::max(threads / 2, 1U));
    }
  });
  run_ranges(threads, half, cached_words / words.width,
             [&](std::size_t first, std::size_t end) { kernel.join(words, points, first, end); });
}

}  // namespace

Goldilocks power(Goldilocks base, std::uint64_t exponent) {
  Goldilocks result(1);
  for (; exponent > 0; exponent /= 2, base = base * base) {
    if (exponent % 2 == 1) result = result * base;
  }
  return result;
}

Goldilocks root_of_unity(std::uint64_t order) {
  constexpr std::uint64_t generator = 7;
  if (!std::has_single_bit(order) || (goldilocks_prime - 1) % order != 0)
    fail(ErrorKind::invalid_input, "a transform's size is a power of two up to 2^32, not ", order);
  return power(Goldilocks(generator), (goldilocks_prime - 1) / order);
}

Ntt::Ntt(std::size_t size, InstructionSet set)
    : size_(size), set_(set), inverse_size_(Goldilocks(size).inverse()) {
  const Goldilocks root = root_of_unity(size);
  points_.reserve(size);
  for (Goldilocks next(1); points_.size() < size; next = next * root) points_.push_back(next.value());
}

std::size_t Ntt::reversed(std::size_t place) const {
  std::size_t result = 0;
  for (std::size_t bit = 1; bit < size_; bit *= 2) result = result * 2 + ((place & bit) != 0 ? 1 : 0);
  return result;
}

void Ntt::evaluate(const Symbols& coefficients, unsigned threads) const {
  transform(coefficients, false, threads);
}

void Ntt::interpolate(const Symbols& values) const {
  transform(values, true);
  for (std::size_t i = 0; i < size_; ++i) scale(values[i], inverse_size_, values[i]);
}

void Ntt::interpolate(const Symbols& values, std::span<const Goldilocks> factors) const {
  transform(values, true);
  for (std::size_t i = 0; i < size_; ++i) scale(values[i], inverse_size_ * factors[i], values[i]);
}

void Ntt::scale(std::span<const Goldilocks> from, Goldilocks factor, std::span<Goldilocks> to) const {
  split_lanes(set_, from.size(), [&](const ntt::Kernel& kernel, std::size_t start, std::size_t width) {
    kernel.scale(std::as_bytes(from.subspan(start)).data(), factor.value(),
                 std::as_writable_bytes(to.subspan(start)).data(), width);
  });
}

void Ntt::transform(const Symbols& symbols, bool inverse, unsigned threads) const {
  if (symbols.count != size_)
    fail(ErrorKind::invalid_input, "a transform of size ", size_, " was given ", symbols.count, " symbols");
  split_lanes(set_, symbols.width, [&](const ntt::Kernel& kernel, std::size_t start, std::size_t width) {
    const ntt::Words words{std::as_writable_bytes(symbols[0].subspan(start)).data(), size_, width,
                           symbols.stride, size_};
    inverse ? kernel.backward(words, points_.data()) : forward(kernel, words, points_.data(), threads);
  });
}

}  // namespace bbg
