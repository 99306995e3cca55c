// Another repository, as far as fetching from it and pushing to it need. Nothing that it says is
// believed: its lists only decide what is asked for, and what arrives is checked.
#pragma once

#include "bbg/repo/repository.h"
#include "bbg/text/json_value.h"

namespace bbg {

struct RemoteBranch {
  Id id;
  Handle metadata;
  std::string name;
  std::optional<Handle> head;
};

struct Advertisement {
  std::vector<RemoteBranch> branches;  ///< With its tags, and without its tracking branches.
  std::string current_branch;
  std::optional<GenesisId> genesis;
  /// An empty bucket, or a bare repository with nothing but its genesis, takes on whichever history is
  /// pushed first.
  bool accepts_any_history = false;
};

/// The JSON forms that servers and buckets use. The `read_` functions throw `malformed`.
[[nodiscard]] Json json_of(const RemoteBranch& branch);
[[nodiscard]] Json json_of(const Advertisement& advertisement);
[[nodiscard]] RemoteBranch read_remote_branch(const Json& json);
[[nodiscard]] Advertisement read_advertisement(const Json& json);

/// What a receiver has already: the whole history of `heads`, and perhaps other blobs.
struct Holdings {
  BlobSource& blobs;
  std::vector<Handle> heads;
};

/// What one transfer moved, before compression.
struct Traffic {
  std::uint64_t blobs = 0;
  std::uint64_t bytes = 0;

  [[nodiscard]] static Traffic of(const BlobBuffer& buffer);
};

class Remote {
 public:
  virtual ~Remote() = default;

  [[nodiscard]] virtual Advertisement advertise() = 0;

  /// Gets at least the blobs that `wanted` branches reach and that are not held. If it is interrupted, the
  /// next one goes on from what had arrived.
  virtual void download(std::span<const RemoteBranch> wanted, const Holdings& held, BlobBuffer& into) = 0;
  /// Deletes what was kept for resuming a download.
  virtual void forget_downloads() {}

  /// Sends those of `needed` that the remote may lack, and has it move the branch once they are durable.
  /// `needed` is all that the branch reaches beyond the advertised heads. Returns nullopt if the remote's
  /// branch is not as `swap` expects.
  [[nodiscard]] virtual std::optional<Traffic> upload(const BranchSwap& swap, std::span<const Handle> needed,
                                                      BlobSource& blobs, const Clock& clock) = 0;
  /// Tells the remote's nameservice where a branch is. Only a remote that runs no code, such as a bucket,
  /// needs this.
  virtual void announce(const Branch& /*branch*/, BlobSource& /*blobs*/, const Clock& /*clock*/) {}
};

/// A remote that can look into its own blobs, so that only missing ones are moved.
class ListingRemote : public Remote {
 public:
  void download(std::span<const RemoteBranch> wanted, const Holdings& held, BlobBuffer& into) final;
  [[nodiscard]] std::optional<Traffic> upload(const BranchSwap& swap, std::span<const Handle> needed,
                                              BlobSource& blobs, const Clock& clock) final;

  /// The blobs that `wanted` branches reach, apart from the history of `known` commits, in order.
  [[nodiscard]] virtual std::vector<Handle> blobs_for(std::span<const RemoteBranch> wanted,
                                                      std::span<const Handle> known) = 0;
  virtual void get_blobs(std::span<const Handle> handles, BlobBuffer& into) = 0;

  /// Those of `handles` that the remote does not have.
  [[nodiscard]] virtual std::vector<Handle> lacking(std::span<const Handle> handles) = 0;

  /// Has the remote check `blobs`, store them and move the branch. Returns false if the branch is not as
  /// expected, or if the new head does not extend the old. Repeating a push that succeeded succeeds.
  [[nodiscard]] virtual bool push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) = 0;
};

}  // namespace bbg
