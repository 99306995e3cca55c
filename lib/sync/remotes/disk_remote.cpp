#include "bbg/sync/remotes/disk_remote.h"

#include "bbg/base/text.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/tag.h"
#include "bbg/sync/needed_blobs.h"
#include "bbg/sync/receive.h"

namespace bbg {

Advertisement DiskRemote::advertise() {
  repository_.store().refresh();
  Advertisement advertisement{.genesis = repository_.genesis(), .accepts_any_history = is_unborn()};
  for (const Branch& branch : repository_.branches_and_tags()) {
    if (!branch.upstream)
      advertisement.branches.push_back({branch.id, branch.metadata, branch.name, branch.head});
  }
  advertisement.current_branch = repository_.settings().branch().value_or(std::string(default_branch));
  return advertisement;
}

std::vector<Handle> DiskRemote::blobs_for(std::span<const RemoteBranch> wanted,
                                          std::span<const Handle> known) {
  std::vector<Handle> heads;
  std::vector<Handle> metadata;
  for (const RemoteBranch& branch : wanted) {
    metadata.push_back(branch.metadata);
    if (branch.head) heads.push_back(*branch.head);
  }
  Store& store = repository_.store();
  const std::vector<ListedFile> files =
      FileLister{store, &repository_.index(), repository_.runtime()}.listed_by(heads, known);
  return needed_blobs(store, known, heads, std::move(metadata), files);
}

void DiskRemote::get_blobs(std::span<const Handle> handles, BlobBuffer& into) {
  for (const Handle& handle : handles) into.put(repository_.store().get(handle, "blob"));
}

std::vector<Handle> DiskRemote::lacking(std::span<const Handle> handles) {
  std::vector<Handle> missing;
  std::ranges::remove_copy_if(handles, std::back_inserter(missing),
                              [this](const Handle& handle) { return repository_.store().contains(handle); });
  return missing;
}

bool DiskRemote::push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) {
  const File turn = repository_.take_turn();
  BlobOverlay all(blobs, repository_.store());
  const Branch pushed = Branch::read(all, {swap.id, swap.desired.value(), "the sender"});
  const bool is_tag = names_tag(pushed.name);
  if (pushed.upstream || !pushed.head || pushed.name.starts_with(tracking_prefix) ||
      (is_tag && !is_tag_name(tag_in(pushed.name)))) {
    fail(ErrorKind::invalid_input, "branch ", quote(pushed.name), " cannot be pushed");
  }
  const std::optional<Branch> old =
      is_tag ? repository_.find_tag(tag_in(pushed.name)) : repository_.find_branch(pushed.name);
  if (old && old->metadata == pushed.metadata) return true;
  if (old && is_tag) return false;
  if (old ? old->id != swap.id || old->metadata != swap.expected : swap.expected.has_value()) return false;

  std::vector<BranchSwap> swaps{swap};
  const Commit head = Commit::read(all, *pushed.head);
  const bool starts_over = !is_tag && is_unborn() && genesis_of(all, head) != repository_.genesis();
  if (starts_over && !old) {
    const Branch unborn = repository_.branches().front();
    swaps.push_back({unborn.id, unborn.metadata, std::nullopt});
  }
  Arrival arrival(repository_, blobs, {pushed},
                  starts_over ? Arrival::History::new_one : Arrival::History::own);
  if (!starts_over && old && old->head && !extends(all, head, repository_.head_of(*old))) return false;
  return arrival.store(std::move(swaps), clock);
}

bool DiskRemote::is_unborn() {
  const std::vector<Branch> branches = repository_.branches_and_tags();
  if (!bare_ || branches.size() != 1 || !branches.front().head || names_tag(branches.front().name))
    return false;
  const std::optional<CommitStep> step = repository_.head_of(branches.front()).step;
  return step && step->t == 0;
}

}  // namespace bbg
