// The versions of the rules of a commit, and the rules for focus, decay and pruning, which a repository's
// founder fixes at `init`.
#pragma once

#include <array>
#include <cstdint>

namespace bbg {

/// A commit declares its version, which is never lower than a parent's.
enum class RulesVersion : std::uint8_t {
  first = 1,   ///< Facts are only added, and a merge unites them.
  second = 2,  ///< Facts are in graphs and can be removed, a merge records its result, and spends are exact.
};

/// Reads a version above the first, since that one is never stored. Throws `invalid_input` for one that only
/// a newer bbg knows, and otherwise `malformed`.
[[nodiscard]] RulesVersion stored_rules_version(std::uint64_t number);

struct Rules {
  static constexpr unsigned decay_decimals = 6;
  static constexpr std::uint64_t decay_scale = 1'000'000;

  bool staked = false;            ///< Focus is issued only by burning coins whose authority is the founder.
  std::uint64_t decay = 0;        ///< What a weight loses in an epoch, in millionths; below `decay_scale`.
  std::uint64_t prune_below = 0;  ///< An epoch removes the axons that it leaves lighter than this, or empty.

  /// `amount` after `epochs` of decay. Rounds down after each epoch, so a link's share never exceeds what its
  /// axon kept of it.
  [[nodiscard]] std::uint64_t decayed(std::uint64_t amount, std::uint64_t epochs = 1) const {
    const std::uint64_t kept = decay_scale - decay;
    for (; decay > 0 && epochs > 0 && amount > 0; --epochs)
      amount = amount / decay_scale * kept + amount % decay_scale * kept / decay_scale;
    return amount;
  }

  [[nodiscard]] bool prunes(std::uint64_t weight) const { return weight == 0 || weight < prune_below; }

  /// A rule as the genesis and the ledger store it. One whose value is 0 is left out of both.
  struct Entry {
    std::uint8_t key;
    std::uint64_t value;
  };
  static constexpr std::uint8_t staked_entry = 16;
  static constexpr std::uint8_t decay_entry = 17;
  static constexpr std::uint8_t prune_entry = 18;

  [[nodiscard]] std::array<Entry, 3> entries() const;
  /// Sets one rule. Throws `malformed` for an unknown key or a value out of range.
  void set(const Entry& entry);
};

}  // namespace bbg
