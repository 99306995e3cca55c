// The mutator set: `cyberlinks` lists a commitment to every record, `balance` is a sliding Bloom window
// in which spent records set bits, and `spent` archives the chunks that the window has left behind.
//
// A chunk is the ascending u16 offsets of its set bits. `balance` has a leaf for each chunk of the
// window that has any; `spent` has one for every archived chunk. Rules 2 freeze both.
#pragma once

#include <bitset>
#include <unordered_map>

#include "bbg/state/leaves.h"
#include "bbg/state/records/record.h"

namespace bbg {

/// The bits that spending one record sets, ascending. Some may be equal.
using Removal = std::vector<std::uint64_t>;

/// The positions from `first` up to, but without, `end`.
struct Positions {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  auto operator<=>(const Positions&) const = default;
};

/// The sizes of the sliding Bloom window. A repository always has these defaults, which are those of
/// Neptune's mutator set. Each size is a power of two.
struct Window {
  static constexpr std::size_t max_chunk_bits = 1 << 12;

  std::uint64_t bits = 1 << 20;
  std::uint64_t chunk_bits = max_chunk_bits;
  std::uint64_t records_per_chunk = 8;  ///< The window moves on by one chunk after so many.
  std::size_t trials = 45;

  [[nodiscard]] std::uint64_t archived_chunks(std::uint64_t records) const {
    return records == 0 ? 0 : (records - 1) / records_per_chunk;
  }

  /// The bits that spending `record` sets. They all lie in the window as it stood when the record was added.
  [[nodiscard]] Removal removal_of(const HashSuite& suite, const Opening& record,
                                   std::uint64_t position) const;

  /// The positions, in a list of length `records`, that the record spent by `removal` could have.
  [[nodiscard]] Positions candidates(const Removal& removal, std::uint64_t records) const;

  /// Archives the chunks that the window passes as the list grows from `old_records` to `new_records`.
  void slide(MutableState& state, std::uint64_t old_records, std::uint64_t new_records) const;
};

/// The hash of all records that any of `removals` could belong to. While it stays the same, they spend
/// the same records.
[[nodiscard]] Digest hash_candidates(StateReader& state, const HashSuite& suite,
                                     std::span<const Removal> removals, std::uint64_t records);

/// The window and its archive as one array of bits. It reads each chunk once, and holds back its changes.
class SpentBits {
 public:
  /// Keeps a reference to `state`. `records` is its ledger's `windowed_records`.
  SpentBits(StateReader& state, std::uint64_t records, const Window& window = {})
      : state_(state), window_(window), archived_(window.archived_chunks(records)) {}

  /// Whether all bits of `removal` are set. Reads no further than the first that is clear.
  [[nodiscard]] bool is_spent(const Removal& removal);
  /// Sets the bits of `removal`. Returns false if all were set already, which means a double spend.
  [[nodiscard]] bool spend(const Removal& removal);

  /// `keep` makes the spends so far final. `undo` takes back those since the last `keep`.
  void keep() { unsettled_.clear(); }
  void undo();

  /// Writes the changed chunks. Call it before `Window::slide`.
  void write_to(MutableState& state) const;

 private:
  using Bits = std::bitset<Window::max_chunk_bits>;
  struct Chunk {
    Bits bits;
    bool changed = false;
  };

  [[nodiscard]] Chunk& chunk_of(std::uint64_t bit);
  [[nodiscard]] Tree tree_of(std::uint64_t chunk) const {
    return chunk < archived_ ? Tree::spent : Tree::balance;
  }

  StateReader& state_;
  Window window_;
  std::uint64_t archived_;
  std::unordered_map<std::uint64_t, Chunk> chunks_;
  std::vector<std::uint64_t> unsettled_;
};

/// The record at `position` in `cyberlinks`, or a leaf of zeros if there is none.
[[nodiscard]] RecordLeaf record_at(StateReader& state, std::uint64_t position);

/// Whether a signal's records are private. One branch may have sealed what another took in the open.
[[nodiscard]] bool was_sealed(StateReader& state, const AppliedLeaf& applied);

}  // namespace bbg
