// What some links between the same two particles add up to.
#pragma once

#include <cstdint>
#include <tuple>

namespace bbg {

struct LinkTotals {
  std::uint64_t weight;
  std::uint64_t stake_yes;
  std::uint64_t stake_no;
  std::int64_t meta_score;

  [[nodiscard]] static LinkTotals of(std::uint64_t amount, std::int64_t valence) {
    return {amount, valence > 0 ? amount : 0, valence < 0 ? amount : 0, valence};
  }

  void add(const LinkTotals& other) {
    weight += other.weight;
    stake_yes += other.stake_yes;
    stake_no += other.stake_no;
    // A verifier adds to the leaves of a root that may be dishonest, so overflow must wrap.
    __builtin_add_overflow(meta_score, other.meta_score, &meta_score);
  }

  /// Subtracts `other`, whose weight must not be greater. The stakes stop at zero.
  void take(const LinkTotals& other) {
    weight -= other.weight;
    stake_yes -= stake_yes < other.stake_yes ? stake_yes : other.stake_yes;
    stake_no -= stake_no < other.stake_no ? stake_no : other.stake_no;
    __builtin_sub_overflow(meta_score, other.meta_score, &meta_score);
  }

  static auto fields(auto& self) {
    return std::tie(self.weight, self.stake_yes, self.stake_no, self.meta_score);
  }
};

}  // namespace bbg
