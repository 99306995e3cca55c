// Which records are spent. All that rules 1 and 2 do differently about a spend is here.
//
// Under rules 1 a spend sets bits of the mutator set, and the bits of many spends can happen to cover a
// record that no one spent. Under rules 2 those bits are frozen, and each spend gets a leaf: a public record
// in `spent_public`, by its position, and a private one in `spent_private`, by the hash of its removal.
#pragma once

#include "bbg/state/ledger.h"
#include "bbg/state/overlay.h"
#include "bbg/state/records/mutator_set.h"

namespace bbg {

class SpentRecords {
 public:
  /// Keeps references to all four. `bits` are those of `state`, made for `ledger.windowed_records()`.
  SpentRecords(StateReader& state, SpentBits& bits, const HashSuite& suite, const Ledger& ledger)
      : state_(state), bits_(bits), suite_(suite), ledger_(ledger) {}

  [[nodiscard]] bool has(const Opening& record, std::uint64_t position);

  /// These spend a record, or return false if it is spent already. `state` must be the one that is read.
  [[nodiscard]] bool add_public(Overlay& state, const Opening& record, std::uint64_t position);
  [[nodiscard]] bool add_private(Overlay& state, const Removal& removal);

 private:
  [[nodiscard]] bool is_exact() const { return ledger_.version >= RulesVersion::second; }
  [[nodiscard]] bool has_public(const Opening& record, std::uint64_t position);
  [[nodiscard]] bool has_private(const Removal& removal);

  StateReader& state_;
  SpentBits& bits_;
  const HashSuite& suite_;
  const Ledger& ledger_;
};

}  // namespace bbg
