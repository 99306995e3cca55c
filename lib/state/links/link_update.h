// Adds a LinkDelta to `particles`, `axons_out`, `axons_in` and `backing`.
#pragma once

#include "bbg/state/links/link_delta.h"
#include "bbg/state/state.h"

namespace bbg {

class LinkUpdate {
 public:
  /// Keeps references to `state`, `suite` and `delta`.
  LinkUpdate(MutableState& state, const HashSuite& suite, const LinkDelta& delta, std::uint64_t epoch);

  /// The four `update_` functions may run at the same time, and each must run once.
  void update_particles();
  void update_axons_out();
  void update_axons_in();
  void update_backing();

  /// Runs last. A particle that was known only by its cid may just have gained a text, and the leaves
  /// of its older axons have to say so too.
  void mark_new_texts();

 private:
  class ParticleEdits;
  class EdgeEdits;

  MutableState& state_;
  const HashSuite& suite_;
  const LinkDelta& delta_;
  std::uint64_t epoch_;
  std::vector<bool> has_text_;  ///< By rank, once the batch is in.
  std::vector<Cid> newly_named_;
};

}  // namespace bbg
