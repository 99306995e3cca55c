#include "bbg/state/mutator_set.h"

#include "bbg/crypto/hash_queue.h"
#include "bbg/merkle/mmr.h"

namespace bbg {
namespace {

constexpr std::uint8_t link_record_kind = 1;
constexpr Digest focus_token{};

/// Yields the commitments of the links in order, hashing a group at a time.
class LinkCommitments {
 public:
  LinkCommitments(const HashSuite& suite, const LinkDelta& delta, std::uint64_t epoch)
      : suite_(suite),
        delta_(delta),
        epoch_(epoch),
        blinding_queue_(suite, Domain::blinding),
        record_queue_(suite, Domain::record) {}

  const Digest& next() {
    if (taken_ == commitments_.size()) hash_next_group();
    return commitments_[taken_++];
  }

 private:
  static constexpr std::size_t group_size = 1024;

  void hash_next_group() {
    if (position_ == delta_.signals[signal_]->links.size()) {
      ++signal_;
      position_ = 0;
    }
    const Signal& signal = *delta_.signals[signal_];
    const std::span<const Link> links = std::span(signal.links).subspan(position_);
    const LargeVector<std::uint32_t>& ranks = delta_.ranks[signal_];
    const std::size_t count = std::min(group_size, links.size());

    blindings_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(&delta_.cids[ranks[links[i].from]]);
      __builtin_prefetch(&delta_.cids[ranks[links[i].to]]);
      blinding_queue_.message().raw(signal.id);
      blinding_queue_.message().u64(position_ + i);
      blinding_queue_.submit(blindings_[i].data());
    }
    blinding_queue_.flush();

    const NeuronId neuron = neuron_id(suite_, signal.header.signer);
    commitments_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      ByteWriter& record = record_queue_.message();
      record.u8(link_record_kind);
      record.raw(neuron);
      record.raw(delta_.cids[ranks[links[i].from]]);
      record.raw(delta_.cids[ranks[links[i].to]]);
      record.raw(focus_token);
      record.u64(links[i].amount);
      record.u8(static_cast<std::uint8_t>(links[i].valence));
      record.u64(signal.header.time);
      record.u64(epoch_);
      record.raw(blindings_[i]);
      record_queue_.submit(commitments_[i].data());
    }
    record_queue_.flush();
    position_ += count;
    taken_ = 0;
  }

  const HashSuite& suite_;
  const LinkDelta& delta_;
  std::uint64_t epoch_;
  HashQueue blinding_queue_;
  HashQueue record_queue_;

  std::size_t signal_ = 0;
  std::size_t position_ = 0;  ///< Of the signal's first link that is not yet hashed.
  std::vector<Digest> blindings_;
  std::vector<Digest> commitments_;
  std::size_t taken_ = 0;
};

}  // namespace

void commit_links(StateStore& state, const HashSuite& suite, const LinkDelta& delta, std::uint64_t records,
                  std::uint64_t epoch) {
  LinkCommitments commitments(suite, delta, epoch);
  MmrAppend edits(records, delta.link_count,
                  [&](std::uint64_t, ByteWriter& item) { item.raw(commitments.next()); });
  state.update(Tree::cyberlinks, edits);
}

void slide_window(StateStore& state, std::uint64_t old_records, std::uint64_t new_records) {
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

}  // namespace bbg
