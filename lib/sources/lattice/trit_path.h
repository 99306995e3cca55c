// A short address in a lattice: up to 16 digits, each 1, 2 or 3. The first picks the noun, verb or modifier
// branch, and each pair after it picks one of a node's nine children.
#pragma once

#include "bbg/sources/lattice/key.h"

namespace bbg::lattice {

class TritPath {
 public:
  static constexpr std::size_t max_depth = 16;

  /// The empty path, which is above every branch.
  TritPath() = default;
  /// From its digits, such as "132". Throws `invalid_input`.
  [[nodiscard]] static TritPath parse(std::string_view digits);
  /// Nothing for the five branches that have no digit.
  [[nodiscard]] static std::optional<TritPath> of(Branch branch);

  [[nodiscard]] std::size_t depth() const {
    return (static_cast<std::size_t>(std::bit_width(bits_)) + 1) / 2;
  }
  /// 0 past the end.
  [[nodiscard]] unsigned trit(std::size_t index) const {
    return index < max_depth ? bits_ >> 2 * index & 3U : 0;
  }
  [[nodiscard]] std::optional<Branch> branch() const;
  /// Two bits a digit, the first in the lowest.
  [[nodiscard]] std::uint32_t bits() const { return bits_; }
  [[nodiscard]] std::string text() const;

  /// The empty path is its own parent.
  [[nodiscard]] TritPath parent() const { return first(depth() == 0 ? 0 : depth() - 1); }
  /// Throws `invalid_input` for another digit than 1, 2 or 3, or a seventeenth.
  [[nodiscard]] TritPath child(unsigned digit) const;
  /// With each digit after the first repeated `multiplier` times, as far as there is room.
  [[nodiscard]] TritPath resolve(std::uint8_t multiplier) const;

  [[nodiscard]] TritPath common_ancestor(TritPath other) const;
  /// In digits, up to the common ancestor and down again.
  [[nodiscard]] std::size_t distance(TritPath other) const;

  bool operator==(const TritPath&) const = default;

 private:
  explicit TritPath(std::uint32_t bits) : bits_(bits) {}
  [[nodiscard]] TritPath first(std::size_t count) const;

  std::uint32_t bits_ = 0;
};

}  // namespace bbg::lattice
