// A batch is what one commit does to links, coins and the rest of the state except facts. It is applied whole
// or not at all.
#pragma once

#include <variant>

#include "bbg/state/signals/sealed.h"
#include "bbg/state/signals/signal.h"

namespace bbg {

/// The most canonical bytes in one batch.
inline constexpr std::uint64_t max_batch_size = std::uint64_t{4} << 30;

/// Signals, with the private ones sealed in front of the public ones.
struct SignalList {
  std::optional<Sealed> sealed;
  std::vector<Signal> signals;
};

/// A batch that says to decay, prune and rank the graph. Epochs are numbered from 1.
struct EpochStart {
  std::uint64_t number = 0;
};

/// A batch that says to bring the EdgeSets up to date.
struct EdgeSetOrder {};

/// Two equal links of one neuron's marked signals, which the two sides of a merge each added.
struct Twins {
  NeuronId neuron;
  RecordName newer;  ///< The one that the merge brings, and spends.
  LinkFields link;   ///< With the time of `newer`.
  RecordName older;
  UnixTime older_time = 0;

  static auto fields(auto& self) {
    return std::tie(self.neuron, self.newer, self.link, self.older, self.older_time);
  }
};

/// A merge commit's own batch, which makes each of these pairs count once.
struct TwinList {
  std::vector<Twins> pairs;
};

using BatchContent = std::variant<SignalList, EpochStart, EdgeSetOrder, TwinList>;

/// A decoded batch. It owns its canonical bytes, which its entries point into.
class Batch {
 public:
  /// Checks the form but not the signatures. Throws `malformed`.
  Batch(const HashSuite& suite, ByteWriter bytes);

  /// The batch of these encoded public signals, and of what `seal` gave, if anything. Throws `invalid_input`.
  [[nodiscard]] static Batch of(const HashSuite& suite, std::span<const ByteView> signals,
                                ByteView sealed = {});
  [[nodiscard]] static Batch of_epoch(const HashSuite& suite, std::uint64_t epoch);
  [[nodiscard]] static Batch of_edge_sets(const HashSuite& suite);
  /// Throws `invalid_input` if there are too many.
  [[nodiscard]] static Batch of_twins(const HashSuite& suite, const std::vector<Twins>& pairs);

  [[nodiscard]] ByteView bytes() const { return bytes_.view(); }
  [[nodiscard]] const Digest& hash() const { return hash_; }
  [[nodiscard]] const BatchContent& content() const { return content_; }

  /// Shortcuts into `content`. Each is empty, nullopt or false for a batch of another kind.
  [[nodiscard]] const std::optional<Sealed>& sealed() const { return signal_list().sealed; }
  [[nodiscard]] std::span<const Signal> signals() const { return signal_list().signals; }
  [[nodiscard]] std::optional<std::uint64_t> epoch() const;
  [[nodiscard]] std::span<const Twins> twins() const;
  [[nodiscard]] bool updates_edge_sets() const { return std::holds_alternative<EdgeSetOrder>(content_); }

  /// How many links it adds, public and private.
  [[nodiscard]] std::size_t link_count() const;

  /// The rules that bbg declares for a commit of it. Rules 1 allow a spend, but are not exact about it.
  [[nodiscard]] RulesVersion rules_needed() const;

 private:
  [[nodiscard]] const SignalList& signal_list() const;

  ByteWriter bytes_;
  Digest hash_;
  BatchContent content_;
};

}  // namespace bbg
