// Branch metadata: the blob that a branch record points at.
#pragma once

#include "bbg/repo/commits/commit.h"
#include "bbg/state/signed_head.h"

namespace bbg {

inline constexpr std::string_view default_branch = "main";

/// A branch named "remotes/origin/main" tracks where "main" was when it was last seen on "origin".
inline constexpr std::string_view tracking_prefix = "remotes/";

struct Branch {
  Id id;
  Handle metadata;
  std::string name;
  std::optional<Handle> head;             ///< The Rust crate allows a branch with no commit.
  std::optional<SignedHead> signed_head;  ///< Unverified until `check_signatures` is called.
  std::optional<Handle> upstream;         ///< In a tracking branch: the metadata of the one that it tracks.

  [[nodiscard]] BranchPointer pointer() const { return {id, metadata}; }

  /// Branch records have no checksum, so this also checks that the metadata is for `pointer`'s id.
  /// Throws `damaged`.
  [[nodiscard]] static Branch read(BlobSource& blobs, const BranchPointer& pointer);

  /// Puts signed metadata for `head` in `out`. `blobs` must hold the commit and its checkpoint.
  [[nodiscard]] static Branch write(BlobBuffer& out, BlobSource& blobs, const Id& id, std::string name,
                                    const Commit& head, const SigningKey& key, UnixTime time);

  /// Puts metadata in `out` for a branch that tracks `tracked`. It needs no key of its own: it repeats
  /// the signature on the head.
  [[nodiscard]] static Branch write_tracking(BlobBuffer& out, BlobSource& blobs, std::string_view remote,
                                             const Branch& tracked);

  /// The branch that this one tracks, as it was last seen.
  [[nodiscard]] std::optional<Branch> read_upstream(BlobSource& blobs) const;

  /// Throws `damaged` unless every signature in the branch's metadata is valid.
  void check_signatures(BlobSource& blobs) const;
};

[[nodiscard]] inline std::string tracking_name(std::string_view remote, std::string_view branch) {
  return concat(tracking_prefix, remote, '/', branch);
}

/// The id of the branch that `metadata` describes. Throws `damaged`.
[[nodiscard]] Id branch_id_in(BlobSource& blobs, const Handle& metadata);

/// Whether a selector could spell `name`, and it is not reserved.
[[nodiscard]] bool is_branch_name(std::string_view name);
/// Throws `invalid_input` unless `is_branch_name`.
void check_branch_name(std::string_view name);

/// The id for a new branch. Deriving it from the name lets one compare-and-set decide between two
/// processes that create the same branch.
[[nodiscard]] Id branch_id(std::string_view name);

}  // namespace bbg
