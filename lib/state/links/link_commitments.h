// Yields the commitments of a LinkDelta's public links in order, hashing a group at a time.
#pragma once

#include "bbg/crypto/hash_queue.h"
#include "bbg/state/links/link_delta.h"

namespace bbg {

class LinkCommitments {
 public:
  /// Keeps references to `suite` and `delta`.
  LinkCommitments(const HashSuite& suite, const LinkDelta& delta, std::uint64_t epoch)
      : suite_(suite),
        delta_(delta),
        epoch_(epoch),
        blinding_queue_(suite, Domain::blinding),
        record_queue_(suite, Domain::record) {}

  /// The next link's commitment. Call it once for each link.
  const Digest& next() {
    if (taken_ == commitments_.size()) hash_next_group();
    return commitments_[taken_++];
  }

 private:
  void hash_next_group();

  const HashSuite& suite_;
  const LinkDelta& delta_;
  std::uint64_t epoch_;
  HashQueue blinding_queue_;
  HashQueue record_queue_;

  std::size_t signal_ = 0;
  std::size_t position_ = 0;  ///< Of the signal's first link that is not yet hashed.
  std::vector<Digest> blindings_;
  std::vector<Digest> commitments_;
  std::size_t taken_ = 0;
};

}  // namespace bbg
