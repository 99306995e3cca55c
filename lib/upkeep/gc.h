// Garbage collection and archives: copies of a pile that hold only what its branches reach.
#pragma once

#include "bbg/files/file_list.h"
#include "bbg/repo/stores/pile_store.h"

namespace bbg {

struct Collection {
  std::uint64_t kept_blobs = 0;
  std::uint64_t dropped_blobs = 0;  ///< Repeated copies included.
  std::uint64_t old_size = 0;
  std::uint64_t new_size = 0;
  std::vector<ListedFile> kept_files;
};

/// Replaces the pile by one without unreachable blobs and old branch records. It is safe beside readers,
/// writers and a crash. Throws `damaged`, and changes nothing, if a branch lacks a commit or a kept blob
/// fails its hash. The content of a file is kept if a head lists it. With `index`, finding those files needs
/// no replay.
Collection collect_garbage(PileStore& store, bool dry_run, const StateIndex* index = nullptr);

/// Writes a self-contained pile with every branch but the tracking ones.
PileStore::Selection write_archive(PileStore& store, const Path& target, const StateIndex* index = nullptr);

}  // namespace bbg
