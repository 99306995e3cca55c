// Where an entry of a lattice is filed: a branch, and a key within it.
#pragma once

#include "bbg/base/bytes.h"

namespace bbg::lattice {

enum class Branch : std::uint8_t {
  semantic,
  grammatical,
  cooccurrence,
  morphology,
  pragmatic,
  phonology,
  valency,
  social_register,

  noun = grammatical,
  verb = morphology,
  modifier = pragmatic,
};

inline constexpr std::size_t branch_count = 8;
inline constexpr std::array<Branch, branch_count> all_branches{
    Branch::semantic,  Branch::grammatical, Branch::cooccurrence, Branch::morphology,
    Branch::pragmatic, Branch::phonology,   Branch::valency,      Branch::social_register};
inline constexpr std::array triple_branches{Branch::noun, Branch::verb, Branch::modifier};

[[nodiscard]] constexpr std::size_t index_of(Branch branch) {
  return static_cast<std::size_t>(branch);
}

/// 0 for the noun, 1 for the verb, 2 for the modifier, and nothing for the other five.
[[nodiscard]] std::optional<std::size_t> place_in_triple(Branch branch);

/// The three branches of a triple go by their roles.
[[nodiscard]] std::string_view name_of(Branch branch);
/// Takes the name of an axis or of a role. Throws `invalid_input`.
[[nodiscard]] Branch branch_named(std::string_view name);

struct Key {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  [[nodiscard]] std::string hex() const;

  friend auto operator<=>(const Key&, const Key&) = default;
};

inline constexpr Key last_key{UINT64_MAX, UINT64_MAX};

/// SipHash-2-4 with 128 bits of output, under a fixed and public seed.
[[nodiscard]] Key hash_key(std::string_view text);

}  // namespace bbg::lattice
