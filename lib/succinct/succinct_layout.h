// What the writer and the reader of a succinct archive share; see docs/reference/formats/succinct.md.
#pragma once

#include "bbg/crypto/hash_suite.h"
#include "bbg/succinct/checked_pages.h"

namespace bbg::succinct {

inline constexpr PageFormat format{"bbgsucc", 1};

/// The body starts with these counts, a word each.
enum Count : std::size_t { facts, values, blocks, names, count_kinds };

/// After the counts come the sizes of these parts, a word each, and then the parts themselves.
enum Part : std::size_t { eav, ave, vea, keys, places, block_ends, block_bytes, by_name, part_kinds };

/// Attributes are filed under this digest, whatever the suite of their repository.
[[nodiscard]] inline Digest digest_of_name(std::string_view name) {
  return hash_suite(SuiteId::blake3).hash(Domain::content, as_bytes(name));
}

/// An entry of `by_name`: the first 32 bits of the name's digest, then the number of the attribute's id.
[[nodiscard]] inline std::uint64_t name_entry(const Digest& name, std::uint32_t number) {
  return load_big_endian(name.data()) >> 32 << 32 | number;
}

}  // namespace bbg::succinct
