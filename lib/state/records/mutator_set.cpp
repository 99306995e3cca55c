#include "bbg/state/records/mutator_set.h"

#include "bbg/crypto/hash_queue.h"
#include "bbg/merkle/mmr.h"

namespace bbg {

Removal Window::removal_of(const HashSuite& suite, const Opening& record, std::uint64_t position) const {
  // The low 60 bits of a word are as good as uniform under either suite.
  constexpr std::size_t draws_per_word = 3;
  constexpr std::size_t draw_bits = 20;
  constexpr std::size_t draws_per_digest = draws_per_word * Digest::size() / sizeof(std::uint64_t);

  std::vector<Digest> digests((trials + draws_per_digest - 1) / draws_per_digest);
  HashQueue queue(suite, Domain::removal);
  for (std::size_t i = 0; i < digests.size(); ++i) {
    queue.message().raw(record.digest);
    queue.message().u64(position);
    queue.message().u8(static_cast<std::uint8_t>(i));
    queue.submit(digests[i].data());
  }
  queue.flush();

  Removal removal(trials);
  ByteReader words(std::as_bytes(std::span(digests)));
  std::uint64_t word = 0;
  for (std::size_t i = 0; i < trials; ++i, word >>= draw_bits) {
    if (i % draws_per_word == 0) word = words.u64();
    removal[i] = position / records_per_chunk * chunk_bits + (word & (bits - 1));
  }
  std::ranges::sort(removal);
  return removal;
}

Positions Window::candidates(const Removal& removal, std::uint64_t records) const {
  const std::uint64_t first_chunk = removal.back() < bits ? 0 : (removal.back() - bits) / chunk_bits + 1;
  const std::uint64_t end = std::min(records, (removal.front() / chunk_bits + 1) * records_per_chunk);
  return {std::min(first_chunk * records_per_chunk, end), end};
}

void Window::slide(MutableState& state, std::uint64_t old_records, std::uint64_t new_records) const {
  const std::uint64_t first = archived_chunks(old_records);
  const std::uint64_t count = archived_chunks(new_records) - first;
  if (count == 0) return;

  std::map<std::uint64_t, Bytes> leaving;
  EditList window_edits;
  state.scan(Tree::balance, KeyRange::between(mmr_key(first), mmr_key(first + count - 1)),
             [&](ByteView key, ByteView chunk) {
               leaving[mmr_position(key) - first] = to_bytes(chunk);
               window_edits.erase(key);
             });
  state.update(Tree::balance, window_edits);

  MmrAppend archive_edits(first, count, [&](std::uint64_t index, ByteWriter& item) {
    if (const auto chunk = leaving.find(index); chunk != leaving.end()) item.raw(chunk->second);
  });
  state.update(Tree::spent, archive_edits);
}

Digest hash_candidates(StateReader& state, const HashSuite& suite, std::span<const Removal> removals,
                       std::uint64_t records) {
  std::vector<Positions> ranges;
  for (const Removal& removal : removals) ranges.push_back(Window().candidates(removal, records));
  std::ranges::sort(ranges);

  ByteWriter listed;
  std::uint64_t done = 0;
  for (const auto& [first, end] : ranges) {
    if (std::max(first, done) >= end) continue;
    state.scan(Tree::cyberlinks, KeyRange::between(mmr_key(std::max(first, done)), mmr_key(end - 1)),
               [&](ByteView, ByteView value) { listed.sized(value); });
    done = end;
  }
  return suite.hash_long(Domain::candidates, listed.view());
}

bool SpentBits::is_spent(const Removal& removal) {
  return std::ranges::all_of(
      removal, [&](std::uint64_t bit) { return chunk_of(bit).bits.test(to_size(bit % window_.chunk_bits)); });
}

bool SpentBits::spend(const Removal& removal) {
  const std::size_t before = unsettled_.size();
  for (const std::uint64_t bit : removal) {
    Chunk& chunk = chunk_of(bit);
    if (chunk.bits.test(to_size(bit % window_.chunk_bits))) continue;
    chunk.bits.set(to_size(bit % window_.chunk_bits));
    chunk.changed = true;
    unsettled_.push_back(bit);
  }
  return unsettled_.size() > before;
}

void SpentBits::undo() {
  for (const std::uint64_t bit : std::exchange(unsettled_, {}))
    chunk_of(bit).bits.reset(to_size(bit % window_.chunk_bits));
}

SpentBits::Chunk& SpentBits::chunk_of(std::uint64_t bit) {
  const std::uint64_t number = bit / window_.chunk_bits;
  const auto [entry, is_new] = chunks_.try_emplace(number);
  if (!is_new) return entry->second;
  const Bytes value = state_.value(tree_of(number), mmr_key(number)).value_or(Bytes());
  std::uint64_t least = 0;
  for (ByteReader in(value); !in.at_end();) {
    const std::uint64_t low = in.u8();
    const std::uint64_t offset = low | std::uint64_t{in.u8()} << 8;
    if (offset < least || offset >= window_.chunk_bits)
      fail(ErrorKind::malformed, "a chunk of the mutator set is not valid");
    entry->second.bits.set(to_size(offset));
    least = offset + 1;
  }
  return entry->second;
}

void SpentBits::write_to(MutableState& state) const {
  std::map<Tree, EditList> edits;
  ByteWriter value;
  for (const auto& [number, chunk] : chunks_) {
    if (!chunk.changed || chunk.bits.none()) continue;
    value.clear();
    for (std::size_t offset = 0; offset < window_.chunk_bits; ++offset) {
      if (!chunk.bits[offset]) continue;
      value.u8(static_cast<std::uint8_t>(offset));
      value.u8(static_cast<std::uint8_t>(offset >> 8));
    }
    edits[tree_of(number)].put(mmr_key(number), value.view());
  }
  for (auto& [tree, list] : edits) state.update(tree, list);
}

RecordLeaf record_at(StateReader& state, std::uint64_t position) {
  return state.leaf<RecordLeaf>(Tree::cyberlinks, mmr_key(position)).value_or(RecordLeaf());
}

bool was_sealed(StateReader& state, const AppliedLeaf& applied) {
  return applied.records > 0 && record_at(state, applied.first_record).is_private;
}

}  // namespace bbg
