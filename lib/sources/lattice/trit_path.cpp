#include "bbg/sources/lattice/trit_path.h"

#include "bbg/base/error.h"

namespace bbg::lattice {

TritPath TritPath::parse(std::string_view digits) {
  TritPath path;
  for (const char digit : digits) path = path.child(static_cast<unsigned>(digit - '0'));
  return path;
}

std::optional<TritPath> TritPath::of(Branch branch) {
  const std::optional<std::size_t> place = place_in_triple(branch);
  if (!place) return std::nullopt;
  return TritPath(static_cast<std::uint32_t>(*place + 1));
}

std::optional<Branch> TritPath::branch() const {
  if (bits_ == 0) return std::nullopt;
  return triple_branches.at(trit(0) - 1);
}

std::string TritPath::text() const {
  std::string digits;
  for (std::size_t i = 0; i < depth(); ++i) digits += static_cast<char>('0' + trit(i));
  return digits;
}

TritPath TritPath::first(std::size_t count) const {
  return TritPath(static_cast<std::uint32_t>(bits_ & ((std::uint64_t{1} << 2 * count) - 1)));
}

TritPath TritPath::child(unsigned digit) const {
  if (digit < 1 || digit > 3 || depth() == max_depth)
    fail(ErrorKind::invalid_input, "a trit path has at most ", max_depth, " digits, each 1, 2 or 3");
  return TritPath(bits_ | digit << 2 * depth());
}

TritPath TritPath::resolve(std::uint8_t multiplier) const {
  TritPath path = first(1);
  for (std::size_t i = 1; i < depth(); ++i) {
    for (unsigned copy = 0; copy < multiplier && path.depth() < max_depth; ++copy) path = path.child(trit(i));
  }
  return path;
}

TritPath TritPath::common_ancestor(TritPath other) const {
  return first(static_cast<std::size_t>(std::countr_zero(bits_ ^ other.bits_)) / 2);
}

std::size_t TritPath::distance(TritPath other) const {
  return depth() + other.depth() - 2 * common_ancestor(other).depth();
}

}  // namespace bbg::lattice
