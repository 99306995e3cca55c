// The effects of a batch's entries, held back until all of them are known to be good. Links are not among
// them: those join the graph together, afterwards.
#pragma once

#include "bbg/state/checkpoint.h"
#include "bbg/state/links/withdrawal.h"
#include "bbg/state/records/mutator_set.h"
#include "bbg/state/signals/signal.h"

namespace bbg {

/// Why an operation was refused, or nullopt if it succeeded.
using Objection = std::optional<std::string>;

/// Where a record is: its position in the `cyberlinks` tree, and its epoch.
struct RecordPlace {
  std::uint64_t position = 0;
  std::uint64_t epoch = 0;  ///< The epoch in which the record arrived.
};

[[nodiscard]] std::optional<RecordPlace> place_of(StateReader& state, const RecordName& name);

struct OpenedRecord {
  RecordPlace place;
  Opening opening;
};

struct SpentLink {
  Removal removal;
  std::optional<Withdrawal> withdrawal;
  bool was_gone = false;  ///< A merged signal took back a link that is not here, so nothing was spent.

  [[nodiscard]] std::uint64_t refund() const { return withdrawal ? withdrawal->totals.weight : 0; }
};

/// The state with a batch's changes so far. A call that returns an objection may leave partial changes:
/// `undo` takes back all since the last `keep`.
class Pending {
 public:
  /// Keeps a reference to `base`, a state that has grown from `parent` and whose ledger is now `before`.
  Pending(StateReader& base, const Checkpoint& parent, const Ledger& before)
      : suite(parent.suite()),
        state(base),
        spent(base, before.windowed_records()),
        ledger(before),
        genesis_(parent.genesis()),
        settled_(before) {}

  /// Whether the signal has been applied or skipped.
  [[nodiscard]] bool knows(const SignalId& id) { return state.value(Tree::applied, id).has_value(); }
  /// Checks that the signal is for this repository, and validly signed.
  [[nodiscard]] Objection authenticate(const Signal& signal) const;

  /// Finds the record `name`, and checks it against the opening that `open` gives from its epoch.
  [[nodiscard]] Objection find(const RecordName& name,
                               const std::function<Opening(std::uint64_t epoch)>& open, OpenedRecord& result);
  /// Finds a record and spends it. `removal` receives the removal of a private record.
  [[nodiscard]] Objection spend(const RecordName& name,
                                const std::function<Opening(std::uint64_t epoch)>& open, Removal& removal);
  /// Spends a link, public or private, or the twin that stands for it, and withdraws it.
  [[nodiscard]] Objection unlink(const NeuronId& owner, const Unlink& unlink, SpentLink& result);
  /// Takes off its axon the decayed amount of a link that arrived in `epoch`.
  [[nodiscard]] std::optional<Withdrawal> withdraw(const LinkFields& link, std::uint64_t epoch);

  /// Gives the next position to a record that is not a public link.
  void append(const RecordLeaf& leaf) { records.emplace_back(ledger.records++, leaf); }

  void keep();
  void undo();

  const HashSuite& suite;
  Overlay state;
  SpentBits spent;
  Ledger ledger;
  std::vector<std::pair<std::uint64_t, RecordLeaf>> records;  ///< By position.
  bool is_merging = false;                                    ///< The batch comes from another branch.

 private:
  /// Returns false if the record is spent already.
  [[nodiscard]] bool mark_spent(const OpenedRecord& record, Removal& removal);

  GenesisId genesis_;
  Ledger settled_;
};

}  // namespace bbg
