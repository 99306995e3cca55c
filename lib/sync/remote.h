// Another repository, as far as fetching from it and pushing to it need. Nothing that it says is
// believed: its lists only decide what is asked for, and what arrives is checked.
#pragma once

#include "bbg/repo/repository.h"

namespace bbg {

struct RemoteBranch {
  Id id;
  Handle metadata;
  std::string name;
  std::optional<Handle> head;
};

struct Advertisement {
  std::vector<RemoteBranch> branches;  ///< Without its tracking branches.
  std::string current_branch;
  std::optional<GenesisId> genesis;
  /// A bare repository with nothing but its genesis takes on whichever history is pushed first.
  bool accepts_any_history = false;
};

class Remote {
 public:
  virtual ~Remote() = default;

  [[nodiscard]] virtual Advertisement advertise() = 0;

  /// The blobs that `wanted` branches reach, apart from the history of `known` commits.
  [[nodiscard]] virtual std::vector<Handle> blobs_for(std::span<const RemoteBranch> wanted,
                                                      std::span<const Handle> known) = 0;
  virtual void download(std::span<const Handle> handles, BlobBuffer& into) = 0;

  /// Those of `handles` that it does not have.
  [[nodiscard]] virtual std::vector<Handle> lacking(std::span<const Handle> handles) = 0;

  /// Has it check `blobs`, store them and make the swap. False if the branch is not as expected, or if
  /// the new head does not extend the old.
  [[nodiscard]] virtual bool push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) = 0;
};

/// `url` is a repository's folder or a pile file, with or without "file://". Throws `invalid_input`.
[[nodiscard]] std::unique_ptr<Remote> open_remote(std::string_view url, const Runtime& runtime);

/// `url` in a form that means the same from any folder. Throws `invalid_input` for an unknown scheme.
[[nodiscard]] std::string absolute_url(std::string_view url);

/// What one transfer moved.
struct Traffic {
  std::uint64_t blobs = 0;
  std::uint64_t bytes = 0;

  [[nodiscard]] static Traffic of(const BlobBuffer& buffer);
};

/// The blobs that branch `metadata` with these `heads` reach, apart from the history of `known`
/// commits. Those of `known` that `blobs` lacks are ignored.
[[nodiscard]] std::vector<Handle> blobs_between(BlobSource& blobs, std::span<const Handle> known,
                                                std::span<const Handle> heads, std::vector<Handle> metadata);

}  // namespace bbg
