#include "bbg/state/links/link_commitments.h"

#include "bbg/base/prefetch.h"

namespace bbg {

void LinkCommitments::hash_next_group() {
  constexpr std::size_t group_size = 1024;
  while (position_ == delta_.signals[signal_]->links.size()) {
    ++signal_;
    position_ = 0;
  }
  const Signal& signal = *delta_.signals[signal_];
  const std::span<const Link> links = std::span(signal.links).subspan(position_);
  const LargeVector<std::uint32_t>& ranks = delta_.ranks[signal_];
  const std::size_t count = std::min(group_size, links.size());

  blindings_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    write_blinding_message(blinding_queue_.message(), signal.id, position_ + i);
    blinding_queue_.submit(blindings_[i].data());
  }
  blinding_queue_.flush();

  const NeuronId neuron = signal.neuron(suite_);
  commitments_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    prefetch_ahead(
        i, count, [&](std::size_t soon) { return &delta_.cids[ranks[links[soon].from]]; },
        [&](std::size_t soon) { return &delta_.cids[ranks[links[soon].to]]; });
    const LinkFields link{delta_.cids[ranks[links[i].from]], delta_.cids[ranks[links[i].to]], links[i].amount,
                          links[i].valence, signal.header.time};
    write_link_message(record_queue_.message(), neuron, link, epoch_, blindings_[i]);
    record_queue_.submit(commitments_[i].data());
  }
  record_queue_.flush();
  position_ += count;
  taken_ = 0;
}

}  // namespace bbg
