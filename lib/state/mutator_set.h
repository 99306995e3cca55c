// The mutator set, with Neptune's parameters: `cyberlinks` lists a commitment to every record,
// `balance` is a sliding Bloom window in which spent records set bits, and `spent` archives the
// chunks that the window has left behind.
//
// A chunk is the ascending u16 offsets of its set bits. `balance` has a leaf for each chunk of the
// window that has any; `spent` has one for every archived chunk.
#pragma once

#include "bbg/state/link_delta.h"
#include "bbg/state/state.h"

namespace bbg {

/// The window moves on by one chunk after this many records.
inline constexpr std::uint64_t records_per_chunk = 8;

[[nodiscard]] constexpr std::uint64_t archived_chunks(std::uint64_t records) {
  return records == 0 ? 0 : (records - 1) / records_per_chunk;
}

/// Appends a commitment for each link of `delta` to a list of `records`.
void commit_links(StateStore& state, const HashSuite& suite, const LinkDelta& delta, std::uint64_t records,
                  std::uint64_t epoch);

/// Archives the chunks that the window passes as the list grows from `old_records` to `new_records`.
void slide_window(StateStore& state, std::uint64_t old_records, std::uint64_t new_records);

}  // namespace bbg
