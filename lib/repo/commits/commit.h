// A commit as tribles defines it, plus the attributes that tie it to a state.
#pragma once

#include <set>

#include "bbg/repo/stores/store.h"
#include "bbg/state/checkpoint.h"
#include "bbg/state/signals/batch.h"
#include "bbg/trible/label.h"

namespace bbg {

/// The attributes that bbg adds to a tribles commit.
struct CommitStep {
  std::uint64_t t = 0;
  Handle checkpoint;
  std::optional<Handle> genesis;   ///< Only at `t` 0.
  std::optional<Handle> batch;     ///< zstd-compressed.
  std::optional<Handle> manifest;  ///< Blobs that a copy must have, such as attached files.
  RulesVersion rules = RulesVersion::first;
  /// Under rules 2, what it does to each graph. Without this, it adds its content to the unnamed graph.
  std::optional<Handle> graph_list;
};

struct Commit {
  Handle id;
  std::vector<Handle> parents;  ///< In a bbg commit, the first parent comes first.
  std::optional<Handle> content;
  std::optional<Handle> metadata;
  std::optional<Handle> message;
  std::string short_message;  ///< Older piles have this instead of `message`.
  std::optional<UnixTime> time;
  std::optional<PublicKey> author;
  std::optional<CommitStep> step;  ///< Unset in a commit made by the Rust crate.

  /// Reads a commit and checks its form, but not its signatures. Throws `damaged`, or `invalid_input` if it
  /// needs a newer bbg.
  [[nodiscard]] static Commit read(BlobSource& blobs, const Handle& id);

  /// Signs the commit, puts it in `blobs`, and sets `author` and `id`. `content` must be in `blobs`.
  void write(BlobBuffer& blobs, const SigningKey& key);

  [[nodiscard]] RulesVersion rules() const { return step ? step->rules : RulesVersion::first; }

  [[nodiscard]] std::string read_message(BlobSource& blobs) const;
  /// Throws `invalid_input` for a commit with no `step`.
  [[nodiscard]] Checkpoint read_checkpoint(BlobSource& blobs) const;
  [[nodiscard]] std::optional<Batch> read_batch(BlobSource& blobs, const HashSuite& suite) const;

  /// The tribles of the content or of the metadata, and the blob that holds them.
  struct Archive {
    Blob blob;
    std::span<const Trible> tribles;
  };
  [[nodiscard]] static Archive read_archive(BlobSource& blobs, const std::optional<Handle>& handle);

  /// Appends the labels that its metadata and its content state.
  void read_labels(BlobSource& blobs, LargeVector<LabelledId>& labels) const;

  /// Throws `damaged` unless every signature on the commit is valid.
  void check_signatures(BlobSource& blobs) const;
};

/// The blob for CommitStep::manifest.
[[nodiscard]] Bytes manifest_of(const std::set<Handle>& blobs);

}  // namespace bbg
