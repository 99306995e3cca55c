// A batch is a list of signals that is applied whole or not at all.
#pragma once

#include "bbg/state/signal.h"

namespace bbg {

/// The most canonical bytes in one batch.
inline constexpr std::uint64_t max_batch_size = std::uint64_t{4} << 30;

/// Owns its canonical bytes, which its signals point into.
class Batch {
 public:
  /// Checks the form but not the signatures. Throws `malformed`.
  Batch(const HashSuite& suite, ByteWriter bytes);

  /// The batch of these encoded signals.
  [[nodiscard]] static Batch of(const HashSuite& suite, std::span<const ByteView> signals);

  [[nodiscard]] ByteView bytes() const { return bytes_.view(); }
  [[nodiscard]] const Digest& hash() const { return hash_; }
  [[nodiscard]] std::span<const Signal> signals() const { return signals_; }
  [[nodiscard]] std::size_t link_count() const { return link_count_; }

 private:
  ByteWriter bytes_;
  Digest hash_;
  std::vector<Signal> signals_;
  std::size_t link_count_ = 0;
};

}  // namespace bbg
