// Finds the equal links that both sides of a merge added in marked signals, so that they can count once. The
// merge lists them in its own batch, since replay and proofs do not know where its two sides parted.
#pragma once

#include "bbg/repo/commits/commit.h"

namespace bbg {

/// A quick test that reads only checkpoints. False if merging these two commits can find no twins.
[[nodiscard]] bool may_have_twins(BlobSource& blobs, const Commit& first, const Commit& other);

/// `merged` is the state after merging `other` into `first`, whose `cyberlinks` had `first_records` records.
[[nodiscard]] std::vector<Twins> find_twins(BlobSource& blobs, const Commit& first, const Commit& other,
                                            std::uint64_t first_records, StateReader& merged);

}  // namespace bbg
