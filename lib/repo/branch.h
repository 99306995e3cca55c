// Branch metadata: the blob that a branch record points at.
#pragma once

#include "bbg/repo/commit.h"
#include "bbg/state/signed_head.h"

namespace bbg {

inline constexpr std::string_view default_branch = "main";

struct Branch {
  Id id;
  Handle metadata;
  std::string name;
  std::optional<Handle> head;             ///< The Rust crate allows a branch with no commit.
  std::optional<SignedHead> signed_head;  ///< Not yet checked.

  /// Branch records have no checksum, so this also checks that the metadata is for `pointer`'s id.
  /// Throws `damaged`.
  [[nodiscard]] static Branch read(BlobSource& blobs, const BranchPointer& pointer);

  /// Puts signed metadata for `head` in `out`. `blobs` must hold the commit and its checkpoint.
  [[nodiscard]] static Branch write(BlobBuffer& out, BlobSource& blobs, const Id& id, std::string name,
                                    const Commit& head, const SigningKey& key, UnixTime time);

  /// Throws `damaged` unless every signature on it is valid.
  void check_signatures(BlobSource& blobs) const;
};

/// The id for a new branch. Deriving it from the name lets one compare-and-set decide between two
/// processes that create the same branch.
[[nodiscard]] Id branch_id(std::string_view name);

}  // namespace bbg
