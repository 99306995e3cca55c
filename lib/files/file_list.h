// Which files a state lists. A pile has to hold the content of those that its branches' heads list, and of
// no others, so this is what `gc`, `fsck` and transfers go by.
#pragma once

#include "bbg/repo/commits/replay.h"
#include "bbg/shares/listed_file.h"

namespace bbg {

/// The files that `state` lists, in order of cid. Throws `damaged_index` if they do not match `checkpoint`.
[[nodiscard]] std::vector<ListedFile> files_in(StateReader& state, const Checkpoint& checkpoint);

/// The bbg commits among `heads`. A head that the Rust crate made has no state, so its nearest bbg ancestors
/// stand in for it.
[[nodiscard]] std::vector<Commit> states_behind(BlobSource& blobs, std::span<const Handle> heads);

/// Finds the files that commits list. Keeps references to the blobs, the index and the unsaved states.
struct FileLister {
  BlobSource& blobs;
  /// Where saved states are looked for. A state is replayed if the index lacks it, is null or is damaged.
  const StateIndex* index;
  Runtime runtime;
  /// States that are at hand but not saved, by commit.
  const std::map<Handle, IndexedState>* unsaved = nullptr;

  /// The files that any of `heads` lists, each once. Those that `known` commits list too are left out, as
  /// far as that can be told without a replay.
  [[nodiscard]] std::vector<ListedFile> listed_by(std::span<const Handle> heads,
                                                  std::span<const Handle> known = {}) const;
};

/// The handles of those blobs of `files` that are in `blobs`.
[[nodiscard]] std::vector<Handle> stored_blobs_of(BlobSource& blobs, std::span<const ListedFile> files);

/// Throws `damaged`, with advice on how to recover, unless every blob of the file is in `blobs`.
void expect_content(BlobSource& blobs, const ListedFile& file);

/// For each of `files`: whether its body is missing, and a signal in the history of `heads` reclaims it or
/// puts another commitment for it. Its content is then gone for good, although a branch may still list it.
[[nodiscard]] std::vector<bool> were_given_up(BlobSource& blobs, std::span<const Handle> heads,
                                              std::span<const ListedFile> files);

}  // namespace bbg
