// When a merge counts two equal links once, it spends one, whose leaf in `spent_public` then names the other,
// its twin. A later merge can spend that twin in turn. Taking back any link of such a chain takes back the
// last.
#pragma once

#include "bbg/state/commit/pending.h"

namespace bbg {

/// A leaf of `spent_public`. It is empty unless the record was spent as a twin.
struct SpentLeaf {
  std::optional<RecordPlace> twin;

  [[nodiscard]] static SpentLeaf decode(ByteView value);
  void encode(ByteWriter& out) const;
};

/// `first`, its twin, the twin of that, and so on. Only the last can be unspent.
[[nodiscard]] std::vector<RecordPlace> twin_chain(StateReader& state, const RecordPlace& first);

/// Whether a link of a marked signal is spent. Such links came under rules 2, so they have no bits.
[[nodiscard]] bool is_marked_link_spent(StateReader& state, std::uint64_t position);

}  // namespace bbg
