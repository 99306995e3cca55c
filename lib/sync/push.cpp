#include "bbg/repo/commits/history.h"
#include "bbg/sync/needed_blobs.h"
#include "bbg/sync/receive.h"
#include "bbg/sync/transfer.h"

namespace bbg {
namespace {

/// Notes where the remote's branch now is. If that fails, the next fetch does it.
void track(Repository& repository, std::string_view remote, const Branch& pushed, BlobBuffer& blobs,
           const Clock& clock) {
  const File turn = repository.take_turn();
  BlobOverlay all(blobs, repository.store());
  const Branch tracker = Branch::write_tracking(blobs, all, remote, pushed);
  blobs.put(all.get(pushed.metadata, "branch metadata"));
  const std::optional<Branch> old = repository.find_branch(tracker.name);
  if (old && old->metadata == tracker.metadata) return;
  const BranchSwap swap{tracker.id, old ? std::optional(old->metadata) : std::nullopt, tracker.metadata};
  std::ignore = repository.store().apply({{swap}, blobs.blobs(), {pushed.head.value()}, clock.unix_ms()});
}

}  // namespace

Pushed push(Repository& repository, Remote& remote, std::string_view name, const Branch& branch,
            const Author& author) {
  Store& store = repository.store();
  const Commit head = repository.head_of(branch);
  const Advertisement advertised = remote.advertise();
  const std::optional<GenesisId> genesis = genesis_of(store, head);
  const bool starts_over = advertised.accepts_any_history && genesis != advertised.genesis;
  if (!starts_over && genesis && advertised.genesis && genesis != advertised.genesis) refuse_unrelated();

  const auto found = std::ranges::find(advertised.branches, branch.name, &RemoteBranch::name);
  const RemoteBranch* theirs = found == advertised.branches.end() ? nullptr : &*found;
  if (theirs != nullptr && theirs->head && !starts_over) {
    if (theirs->head == head.id) {
      // An earlier push may have been cut off just after the branch moved.
      BlobBuffer written;
      if (theirs->metadata == branch.metadata) track(repository, name, branch, written, author.clock);
      remote.announce(branch, store, author.clock);
      return {PushOutcome::up_to_date};
    }
    if (!store.contains(*theirs->head) || !extends(store, head, Commit::read(store, *theirs->head)))
      return {PushOutcome::behind};
  }

  // The branch travels as it was signed, unless the remote knows it by another id.
  BlobBuffer written;
  const Branch pushed =
      theirs == nullptr || theirs->id == branch.id
          ? branch
          : Branch::write(written, store, theirs->id, branch.name, head, author.key, author.clock.now());
  BlobOverlay all(written, store);
  std::vector<Handle> known;
  for (const RemoteBranch& other : advertised.branches) {
    if (other.head) known.push_back(*other.head);
  }
  const BranchSwap swap{pushed.id, theirs != nullptr ? std::optional(theirs->metadata) : std::nullopt,
                        pushed.metadata};
  const std::vector<ListedFile> files =
      FileLister{store, &repository.index(), repository.runtime()}.listed_by({&head.id, 1}, known);
  // A merge can skip a reclaim whose content is already gone, and the receiver allows for that.
  const std::vector<bool> given_up = were_given_up(store, {&head.id, 1}, files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (given_up[i]) {
      repository.runtime().reporter.warn(
          concat("the branch lists file ", files[i].cid, ", whose content was reclaimed"));
    } else {
      expect_content(store, files[i]);
    }
  }
  const std::vector<Handle> needed = needed_blobs(all, known, {&head.id, 1}, {pushed.metadata}, files);
  const std::optional<Traffic> traffic = remote.upload(swap, needed, all, author.clock);
  if (!traffic) return {PushOutcome::behind};
  track(repository, name, pushed, written, author.clock);
  remote.announce(pushed, all, author.clock);
  return {PushOutcome::pushed, *traffic};
}

}  // namespace bbg
