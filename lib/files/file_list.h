// Which files a state lists. A pile has to hold the content of those that its branches' heads list, and of
// no others, so this is what `gc`, `fsck` and transfers go by.
#pragma once

#include "bbg/repo/commits/replay.h"
#include "bbg/shares/listed_file.h"

namespace bbg {

/// In order of cid. `state` is the one that `checkpoint` names; throws `damaged_index` if it is not.
[[nodiscard]] std::vector<ListedFile> files_in(StateReader& state, const Checkpoint& checkpoint);

/// The bbg commits among `heads`, and the nearest ones behind those that the Rust crate made.
[[nodiscard]] std::vector<Commit> states_behind(BlobSource& blobs, std::span<const Handle> heads);

/// What it refers to must outlive it.
struct FileLister {
  BlobSource& blobs;
  /// Where states are looked for. Those that it lacks, or all if it is null or damaged, are replayed.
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

/// Throws `damaged`, naming the ways out, unless every blob of the file is there.
void expect_content(BlobSource& blobs, const ListedFile& file);

/// For each of `files`: whether its body is missing, and a signal in the history of `heads` reclaims it or
/// puts another commitment for it. Its content is then gone for good, although a branch may still list it.
[[nodiscard]] std::vector<bool> were_given_up(BlobSource& blobs, std::span<const Handle> heads,
                                              std::span<const ListedFile> files);

}  // namespace bbg
