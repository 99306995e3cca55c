// A batch is applied whole or not at all. It is a list of signals, the private ones sealed in front of the
// others, or else the start of an epoch, or the order to update the EdgeSets.
#pragma once

#include "bbg/state/signals/sealed.h"
#include "bbg/state/signals/signal.h"

namespace bbg {

/// The most canonical bytes in one batch.
inline constexpr std::uint64_t max_batch_size = std::uint64_t{4} << 30;

/// Owns its canonical bytes, which its entries point into.
class Batch {
 public:
  /// Checks the form but not the signatures. Throws `malformed`.
  Batch(const HashSuite& suite, ByteWriter bytes);

  /// The batch of these encoded public signals, and of what `seal` gave, if anything. Throws `invalid_input`.
  [[nodiscard]] static Batch of(const HashSuite& suite, std::span<const ByteView> signals,
                                ByteView sealed = {});
  [[nodiscard]] static Batch of_epoch(const HashSuite& suite, std::uint64_t epoch);
  [[nodiscard]] static Batch of_edge_sets(const HashSuite& suite);

  [[nodiscard]] ByteView bytes() const { return bytes_.view(); }
  [[nodiscard]] const Digest& hash() const { return hash_; }
  [[nodiscard]] const std::optional<Sealed>& sealed() const { return sealed_; }
  [[nodiscard]] std::span<const Signal> signals() const { return signals_; }
  /// The epoch that it starts. It then holds nothing else.
  [[nodiscard]] std::optional<std::uint64_t> epoch() const { return epoch_; }
  /// It then holds nothing else either.
  [[nodiscard]] bool updates_edge_sets() const { return updates_edge_sets_; }
  /// Public and private.
  [[nodiscard]] std::size_t link_count() const { return link_count_; }

 private:
  void read_entry(const HashSuite& suite, ByteReader& in);

  ByteWriter bytes_;
  Digest hash_;
  std::optional<Sealed> sealed_;
  std::vector<Signal> signals_;
  std::optional<std::uint64_t> epoch_;
  bool updates_edge_sets_ = false;
  std::size_t link_count_ = 0;
};

}  // namespace bbg
