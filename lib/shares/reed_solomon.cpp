#include "bbg/shares/reed_solomon.h"

#include <algorithm>

#include "bbg/base/error.h"

namespace bbg {

ReedSolomon::ReedSolomon(std::size_t k, InstructionSet set) : half_(k, set), whole_(2 * k, set) {
  for (std::size_t place = 0; place < k; ++place) shifts_.push_back(whole_.point(half_.reversed(place)));
  for (std::size_t place = 0; place < 2 * k; ++place) degrees_.emplace_back(whole_.reversed(place));
}

void ReedSolomon::extend(const Symbols& codeword) const {
  check_length(codeword.count);
  const Symbols parity = codeword.slice(half_.size(), half_.size());
  for (std::size_t i = 0; i < parity.count; ++i) std::ranges::copy(codeword[i], parity[i].begin());
  half_.interpolate(parity, shifts_);
  half_.evaluate(parity);
}

// Let Z be zero at just the lost points. Then all values of P Z are known, and its degree is below 2k. At
// a lost point, x (P Z)' is P x Z', which gives P.
bool ReedSolomon::recover(const Symbols& codeword, const std::vector<bool>& known) const {
  check_length(codeword.count);
  check_length(known.size());
  std::vector<std::size_t> lost;
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (!known[i]) lost.push_back(i);
  }
  if (lost.size() > half_.size()) return false;
  if (lost.empty()) return true;
  if (lost.front() >= half_.size()) {
    extend(codeword);
    return true;
  }

  const auto point_of = [this](std::size_t symbol) { return whole_.point(exponent_of(symbol)); };
  // Z at a known point, and Z' at a lost one.
  const auto locator = [&](std::size_t symbol) {
    Goldilocks product(1);
    for (const std::size_t other : lost) {
      if (other != symbol) product = product * (point_of(symbol) - point_of(other));
    }
    return product;
  };
  std::vector<Goldilocks> storage(codeword.count * codeword.width);
  const Symbols product{storage.data(), codeword.count, codeword.width};
  for (std::size_t i = 0; i < known.size(); ++i) {
    if (known[i]) whole_.scale(codeword[i], locator(i), product[exponent_of(i)]);
  }
  whole_.interpolate(product, degrees_);
  whole_.evaluate(product);
  for (const std::size_t i : lost)
    whole_.scale(product[exponent_of(i)], (point_of(i) * locator(i)).inverse(), codeword[i]);
  return true;
}

void ReedSolomon::check_length(std::size_t length) const {
  if (length != whole_.size())
    fail(ErrorKind::invalid_input, "a codeword has ", whole_.size(), " symbols, not ", length);
}

std::size_t ReedSolomon::exponent_of(std::size_t symbol) const {
  return symbol < half_.size() ? 2 * symbol : 2 * (symbol - half_.size()) + 1;
}

}  // namespace bbg
