#include "bbg/sync/receive.h"

#include "bbg/files/file_content.h"
#include "bbg/repo/commits/check.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/tag_name.h"
#include "bbg/sync/needed_blobs.h"

namespace bbg {

void refuse_unrelated() {
  fail(ErrorKind::invalid_input,
       "the two repositories have unrelated histories; to share one, start from a clone");
}

Arrival::Arrival(Repository& repository, BlobBuffer& blobs, const std::vector<Branch>& branches,
                 History history)
    : repository_(repository), blobs_(blobs), all_(blobs, repository.store()) {
  std::vector<Handle> heads;
  std::set<Handle> branch_heads;
  std::vector<Handle> metadata;
  for (const Branch& branch : branches) {
    branch.check_signatures(all_);
    metadata.push_back(branch.metadata);
    if (branch.head) heads.push_back(*branch.head);
    if (branch.head && !names_tag(branch.name)) branch_heads.insert(*branch.head);
  }
  // Only what a branch reaches has been checked before. Other blobs may be left over from anything.
  const std::vector<Handle> known = repository.heads();
  const std::vector<Commit> commits = commits_between(all_, known, heads);
  check_related(commits, heads, history);
  repository.check_signers(commits);
  for (const Branch& branch : branches) repository.check_signer(branch);
  for (const Commit& commit : commits) {
    check_blobs(all_, commit);
    if (!commit.step) commit.check_signatures(all_);
  }
  repository.healing_index(
      [&] { states_ = replay_all(all_, commits, heads, repository.index(), repository.runtime()); });
  const std::vector<ListedFile> files =
      FileLister{all_, &repository.index(), repository.runtime(), &states_}.listed_by(heads, known);
  check_files(files, heads);
  // The index does not keep the states of tags.
  std::erase_if(states_, [&](const auto& state) { return !branch_heads.contains(state.first); });

  // What was sent for no reason is dropped, and what was not sent must still be there at the swap.
  BlobBuffer reached;
  needs_ = boundary_of(commits);
  for (const Handle& handle : needed_blobs(all_, known, heads, std::move(metadata), files)) {
    if (std::optional<Blob> blob = blobs_.find(handle)) {
      reached.put(std::move(*blob));
    } else {
      needs_.push_back(handle);
    }
  }
  blobs_ = std::move(reached);
  std::ranges::copy_if(heads, std::back_inserter(needs_),
                       [this](const Handle& head) { return !blobs_.contains(head); });
}

void Arrival::check_related(std::span<const Commit> commits, std::span<const Handle> heads, History history) {
  std::optional<GenesisId> genesis = history == History::own ? repository_.genesis() : std::nullopt;
  std::set<Handle> known_heads(heads.begin(), heads.end());
  for (const Commit& commit : commits) {
    known_heads.erase(commit.id);
    if (!commit.step) continue;
    const GenesisId theirs = commit.read_checkpoint(all_).genesis();
    if (std::exchange(genesis, theirs).value_or(theirs) != theirs) refuse_unrelated();
  }
  // Commits of the Rust crate name no genesis, so they count as related if they build on ours.
  const bool connected = commits.empty() || !known_heads.empty() || !boundary_of(commits).empty();
  if (history == History::own && !connected && !repository_.heads().empty()) refuse_unrelated();
}

void Arrival::check_files(std::span<const ListedFile> files, std::span<const Handle> heads) {
  std::vector<Handle> all_heads = repository_.heads();
  all_heads.insert(all_heads.end(), heads.begin(), heads.end());
  const std::vector<bool> given_up = were_given_up(all_, all_heads, files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (given_up[i]) {
      repository_.runtime().reporter.warn(
          concat("a branch lists file ", files[i].cid, ", whose content was reclaimed and did not arrive"));
    } else {
      check_content(all_, files[i]);
    }
  }
}

bool Arrival::store(std::vector<BranchSwap> swaps, const Clock& clock) {
  if (!repository_.store().apply({std::move(swaps), blobs_.blobs(), needs_, clock.unix_ms()})) return false;
  for (const auto& [commit, state] : states_) {
    repository_.save_state(Commit::read(all_, commit).read_checkpoint(all_), state);
  }
  repository_.update_names();
  return true;
}

}  // namespace bbg
