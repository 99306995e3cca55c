#include "bbg/files/file_list.h"

#include "bbg/files/file_body.h"
#include "bbg/merkle/tree_hasher.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/assets/asset_leaves.h"

namespace bbg {
namespace {

std::vector<ListedFile> replayed_files(const FileLister& lister, const Commit& commit,
                                       const Checkpoint& checkpoint) {
  const auto through = [&](const StateIndex& index) {
    IndexedState state = lister.unsaved != nullptr && lister.unsaved->contains(commit.id)
                             ? lister.unsaved->at(commit.id)
                             : replay_to(lister.blobs, commit, index, lister.runtime);
    return files_in(state, checkpoint);
  };
  try {
    if (lister.index != nullptr) return through(*lister.index);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
  }
  const TemporaryFolder scratch;
  return through(StateIndex(scratch.path()));
}

std::vector<ListedFile> saved_files(const StateIndex* index, const Checkpoint& checkpoint) {
  try {
    if (auto state = index != nullptr ? index->load(checkpoint) : std::nullopt)
      return files_in(*state, checkpoint);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
  }
  return {};
}

auto identity_of(const ListedFile& file) {
  return std::tuple(file.cid, file.commitment.size, file.commitment.shares_root, file.commitment.body);
}

/// Tracks which listed files lack their bodies, and which of those a signal read so far reclaimed or
/// replaced.
class MissingFiles {
 public:
  MissingFiles(BlobSource& blobs, std::span<const ListedFile> files)
      : files_(files), given_up_(files.size()) {
    for (std::size_t i = 0; i < files.size(); ++i) {
      if (!blobs.contains(files[i].commitment.body)) unexplained_.emplace(files[i].cid, i);
    }
  }

  [[nodiscard]] bool are_explained() const { return unexplained_.empty(); }
  [[nodiscard]] const std::vector<bool>& given_up() const { return given_up_; }

  void read(const Signal& signal) {
    for (const Operation& operation : signal.operations) {
      if (const auto* put = std::get_if<PutFile>(&operation)) give_up(put->file, &put->commitment);
      if (const auto* reclaim = std::get_if<ReclaimFile>(&operation)) give_up(reclaim->file, nullptr);
    }
  }

 private:
  void give_up(const Cid& cid, const FileCommitment* kept) {
    auto [entry, end] = unexplained_.equal_range(cid);
    while (entry != end) {
      if (kept != nullptr && *kept == files_[entry->second].commitment) {
        ++entry;
      } else {
        given_up_[entry->second] = true;
        entry = unexplained_.erase(entry);
      }
    }
  }

  std::span<const ListedFile> files_;
  std::vector<bool> given_up_;
  std::multimap<Cid, std::size_t> unexplained_;  ///< Places in `files_`.
};

}  // namespace

// Content is deleted on the strength of this list, so it is checked against the root.
std::vector<ListedFile> files_in(StateReader& state, const Checkpoint& checkpoint) {
  std::vector<ListedFile> files;
  TreeHasher hasher(shape_of(checkpoint.suite(), Tree::files));
  state.scan(Tree::files, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    hasher.add_leaf(key.data(), value);
    const FileLeaf leaf = FileLeaf::decode(value);
    files.push_back({&checkpoint.suite(), Cid::load(key.data()), leaf.commitment, leaf.publisher});
  });
  hasher.end_tree();
  if (hasher.roots().front().hash != checkpoint.tree_root(Tree::files))
    fail(ErrorKind::damaged_index, "the index's list of files does not match its root");
  return files;
}

std::vector<Commit> states_behind(BlobSource& blobs, std::span<const Handle> heads) {
  std::vector<Commit> states;
  std::set<Handle> seen;
  for (std::vector<Handle> unread(heads.begin(), heads.end()); !unread.empty();) {
    const Handle id = unread.back();
    unread.pop_back();
    if (!seen.insert(id).second) continue;
    Commit commit = Commit::read(blobs, id);
    if (commit.step) {
      states.push_back(std::move(commit));
    } else {
      unread.insert(unread.end(), commit.parents.begin(), commit.parents.end());
    }
  }
  return states;
}

std::vector<ListedFile> FileLister::listed_by(std::span<const Handle> heads,
                                              std::span<const Handle> known) const {
  std::map<Digest, std::pair<Commit, Checkpoint>> lists;
  for (const Commit& commit : states_behind(blobs, heads)) {
    const Checkpoint checkpoint = commit.read_checkpoint(blobs);
    if (!checkpoint.is_empty(Tree::files))
      lists.try_emplace(checkpoint.tree_root(Tree::files), commit, checkpoint);
  }
  if (lists.empty()) return {};

  std::vector<Handle> shared;
  std::ranges::copy_if(known, std::back_inserter(shared),
                       [this](const Handle& commit) { return blobs.contains(commit); });
  std::vector<Checkpoint> held;
  for (const Commit& commit : states_behind(blobs, shared))
    lists.erase(held.emplace_back(commit.read_checkpoint(blobs)).tree_root(Tree::files));
  if (lists.empty()) return {};

  std::set<decltype(identity_of({}))> seen;
  for (const Checkpoint& checkpoint : held) {
    for (const ListedFile& file : saved_files(index, checkpoint)) seen.insert(identity_of(file));
  }
  std::vector<ListedFile> files;
  for (const auto& [root, state] : lists) {
    std::ranges::copy_if(replayed_files(*this, state.first, state.second), std::back_inserter(files),
                         [&](const ListedFile& file) { return seen.insert(identity_of(file)).second; });
  }
  return files;
}

std::vector<Handle> stored_blobs_of(BlobSource& blobs, std::span<const ListedFile> files) {
  std::vector<Handle> handles;
  for (const ListedFile& file : files) {
    std::ranges::copy_if(blobs_of_file(blobs, file.commitment), std::back_inserter(handles),
                         [&](const Handle& handle) { return blobs.contains(handle); });
  }
  return handles;
}

void expect_content(BlobSource& blobs, const ListedFile& file) {
  for (const Handle& handle : blobs_of_file(blobs, file.commitment)) {
    if (blobs.contains(handle)) continue;
    fail(ErrorKind::damaged, "file ", file.cid, " is listed, but its blob ", handle,
         " is missing; restore it with 'bbg file repair' or 'bbg file put', or reclaim it on every branch");
  }
}

std::vector<bool> were_given_up(BlobSource& blobs, std::span<const Handle> heads,
                                std::span<const ListedFile> files) {
  MissingFiles missing(blobs, files);
  if (missing.are_explained()) return missing.given_up();
  for (const Commit& commit : history_of(blobs, heads)) {
    if (!commit.step) continue;
    const std::optional<Batch> batch = commit.read_batch(blobs, commit.read_checkpoint(blobs).suite());
    if (!batch) continue;
    for (const Signal& signal : batch->signals()) missing.read(signal);
    if (missing.are_explained()) break;
  }
  return missing.given_up();
}

}  // namespace bbg
