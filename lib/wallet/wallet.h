// Finds the links and coins that a key can still spend. No wallet is stored: the history and the key are
// enough to find them.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/repo/commits/commit.h"
#include "bbg/signing/signal_builder.h"
#include "bbg/state/commit/pending.h"

namespace bbg {

struct OwnedLink {
  Unlink unlink;  ///< The operation that spends it.
  RecordPlace place;

  [[nodiscard]] bool is_private() const { return unlink.blinding.has_value(); }
};

struct OwnedCoins {
  Cid coin;
  CoinInput input;
  std::uint64_t position = 0;
};

/// One neuron's next operations. Whatever touches a private link goes in `hidden`, a separate signal.
struct SignalDrafts {
  SignalBuilder open;
  SignalBuilder hidden;
  std::size_t unlinked = 0;

  void unlink(const OwnedLink& link) {
    (link.is_private() ? hidden : open).add(link.unlink);
    ++unlinked;
  }
};

class Wallet {
 public:
  /// Reads every batch in the history of `head`. `state` must be the state at `head`. With
  /// `principal`, finds the public records of that neuron instead of the key's own.
  Wallet(BlobSource& blobs, const Commit& head, StateReader& state, const SigningKey& key, Reporter& reporter,
         const std::optional<NeuronId>& principal = std::nullopt);

  [[nodiscard]] const NeuronId& neuron() const { return neuron_; }
  /// The unspent links and coins, each in order of position in the record list.
  [[nodiscard]] std::span<const OwnedLink> links() const { return links_; }
  [[nodiscard]] std::span<const OwnedCoins> coins() const { return coins_; }

  [[nodiscard]] Opening opening_of(const OwnedLink& link) const;
  [[nodiscard]] Opening opening_of(const OwnedCoins& coins) const;

  /// For each of `links`, the focus that spending it would give back.
  [[nodiscard]] std::vector<std::uint64_t> worth_of_links(StateReader& state) const;

  [[nodiscard]] std::uint64_t balance_of(const Cid& coin) const;

  /// Adds to `spend` the oldest records that cover its outputs and what it bridges, and pays back the change.
  /// Returns false if the balance is too low.
  [[nodiscard]] bool fund(SpendCoins& spend) const;

  /// Adds to `drafts` just the spends and links that make the neuron's links equal to those of `wanted`, and
  /// marks the public signal. A link that has decayed to nothing is made afresh. With `privately`, new links
  /// are private. Without it, private links are never spent, since a spend shows their ends. Returns how many
  /// were left for that reason.
  std::size_t replace_links(StateReader& state, const Signal& wanted, bool privately,
                            SignalDrafts& drafts) const;

  /// If the neuron has no links, finds a link of `wanted` whose ends other neurons' links join already.
  [[nodiscard]] std::optional<Link> first_link_kept_by_others(StateReader& state, const Signal& wanted) const;

 private:
  class Finder;

  const HashSuite* suite_;
  NeuronId neuron_;
  std::vector<OwnedLink> links_;
  std::vector<OwnedCoins> coins_;
};

}  // namespace bbg
