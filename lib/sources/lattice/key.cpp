#include "bbg/sources/lattice/key.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/crypto/sodium_calls.h"

namespace bbg::lattice {
namespace {

using KeyBytes = std::array<std::byte, sizeof(Key)>;

constexpr std::string_view seed = "bbg lattice keys";
static_assert(seed.size() == crypto_shorthash_siphashx24_KEYBYTES);

constexpr std::array<std::string_view, branch_count> axis_names{
    "semantic", "grammatical", "cooccurrence", "morphology", "pragmatic", "phonology", "valency", "register"};
constexpr std::array<std::string_view, 3> role_names{"noun", "verb", "modifier"};

}  // namespace

std::optional<std::size_t> place_in_triple(Branch branch) {
  const auto* const found = std::ranges::find(triple_branches, branch);
  if (found == triple_branches.end()) return std::nullopt;
  return found - triple_branches.begin();
}

std::string_view name_of(Branch branch) {
  const std::optional<std::size_t> place = place_in_triple(branch);
  return place ? role_names.at(*place) : axis_names.at(index_of(branch));
}

Branch branch_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Branch branch : all_branches) {
    if (name == name_of(branch) || name == axis_names.at(index_of(branch))) return branch;
    names.push_back(name_of(branch));
  }
  fail(ErrorKind::invalid_input, "a lattice has no branch ", quote(name), "; it has ", join(names, ", "));
}

std::string Key::hex() const {
  KeyBytes bytes{};
  store_big_endian(high, bytes.data());
  store_big_endian(low, bytes.data() + 8);
  return to_hex(bytes);
}

Key hash_key(std::string_view text) {
  start_sodium();
  KeyBytes digest{};
  ::crypto_shorthash_siphashx24(unsigned_chars(digest.data()), unsigned_chars(as_bytes(text).data()),
                                text.size(), unsigned_chars(as_bytes(seed).data()));
  return {load_big_endian(digest.data()), load_big_endian(digest.data() + 8)};
}

}  // namespace bbg::lattice
