// The edge store: the edges and axons that the commitments of EdgeSets were made from. It is outside the
// trees, as texts are, since those commitments authenticate it. So no hash depends on its layout, and a
// witness has none of it.
#pragma once

#include "bbg/state/edgesets/edge.h"

namespace bbg {

/// The edges of `owner`'s set, in the set's order.
[[nodiscard]] LargeVector<LiveLink> stored_edges(StateReader& state, const EdgeOwner& owner);

/// Adds the first `added` of `edges` to their sets in `tree`, and then takes out the others. Returns the
/// owners of those sets, ascending.
LargeVector<Digest> store_edges(MutableState& state, Tree tree, std::span<const LiveLink> edges,
                                std::size_t added);

/// The keys of `axons_out` when the EdgeSets were last brought up to date.
[[nodiscard]] LargeVector<CidPair> stored_axons(StateReader& state);
/// Replaces the stored axons by `axons`, which must ascend. Returns whether they differ from the old ones.
bool store_axons(MutableState& state, std::span<const CidPair> axons);

}  // namespace bbg
