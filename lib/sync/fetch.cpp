#include "bbg/base/text.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/tag.h"
#include "bbg/sync/receive.h"
#include "bbg/sync/transfer.h"

namespace bbg {
namespace {

/// The branches that track `remote`, by the name that the remote has for each.
std::map<std::string, Branch> tracking_branches(Repository& repository, std::string_view remote) {
  const std::string prefix = tracking_name(remote, "");
  std::map<std::string, Branch> found;
  for (Branch& branch : repository.branches()) {
    if (branch.upstream && branch.name.starts_with(prefix))
      found.emplace(branch.name.substr(prefix.size()), branch);
  }
  return found;
}

/// Moves the tags out of `advertised`, and returns those that the repository lacks.
std::vector<RemoteBranch> take_new_tags(Repository& repository, std::vector<RemoteBranch>& advertised,
                                        TagTransfer& tags) {
  std::map<std::string, std::optional<Handle>> commits;
  for (const Branch& own : repository.tags()) commits.emplace(own.name, own.head);
  std::vector<RemoteBranch> lacking;
  for (const RemoteBranch& theirs : advertised) {
    if (!names_tag(theirs.name)) continue;
    const std::string name = tag_in(theirs.name);
    if (!is_tag_name(name)) {
      repository.runtime().reporter.warn(
          concat("skipped the remote's tag ", quote(name), ", whose name is not valid"));
    } else if (const auto [own, is_new] = commits.emplace(theirs.name, theirs.head); is_new) {
      lacking.push_back(theirs);
      tags.added.push_back(name);
    } else if (own->second != theirs.head) {
      tags.clashing.push_back(name);
    }
  }
  std::erase_if(advertised, [](const RemoteBranch& listed) { return names_tag(listed.name); });
  return lacking;
}

std::vector<Branch> download(Repository& repository, Remote& remote, std::span<const RemoteBranch> wanted,
                             BlobBuffer& blobs) {
  if (!wanted.empty()) remote.download(wanted, {repository.store(), repository.heads()}, blobs);
  BlobOverlay all(blobs, repository.store());
  std::vector<Branch> branches;
  for (const RemoteBranch& listed : wanted) {
    branches.push_back(Branch::read(all, {listed.id, listed.metadata, "the remote"}));
    if (branches.back().name != listed.name || branches.back().upstream) {
      fail(ErrorKind::damaged, "the remote's branch ", quote(listed.name), " is not what it lists");
    }
  }
  return branches;
}

/// Warns if the new head does not extend the old, since proofs for the old head can then not be tied to it.
void warn_if_rewritten(Repository& repository, const BranchChange& change) {
  Store& store = repository.store();
  if (!change.old_head || !change.head ||
      extends(store, Commit::read(store, *change.head), Commit::read(store, *change.old_head)))
    return;
  repository.runtime().reporter.warn(concat("the remote's branch ", quote(change.name),
                                            " does not continue from commit ", *change.old_head,
                                            ", which it published before"));
}

}  // namespace

std::optional<Fetched> fetch(Repository& repository, Remote& remote, std::string_view name,
                             const Clock& clock, bool also_local) {
  Advertisement advertised = remote.advertise();
  const std::optional<GenesisId> genesis = repository.genesis();
  if (genesis && advertised.genesis && genesis != advertised.genesis) {
    if (!advertised.accepts_any_history) refuse_unrelated();
    advertised.branches.clear();
  }

  std::map<std::string, Branch> tracking = tracking_branches(repository, name);
  std::set<std::string> listed;
  Fetched fetched{.current_branch = advertised.current_branch};
  std::vector<RemoteBranch> wanted = take_new_tags(repository, advertised.branches, fetched.tags);
  for (const RemoteBranch& branch : advertised.branches) {
    if (branch.name.empty() || branch.name.starts_with(tracking_prefix) ||
        !listed.insert(branch.name).second) {
      repository.runtime().reporter.warn(
          concat("skipped the remote's branch ", quote(branch.name), ", whose name is taken"));
    } else if (!tracking.contains(branch.name) || tracking.at(branch.name).upstream != branch.metadata) {
      wanted.push_back(branch);
    }
  }

  BlobBuffer blobs;
  const std::vector<Branch> branches = download(repository, remote, wanted, blobs);
  fetched.traffic = Traffic::of(blobs);
  Arrival arrival(repository, blobs, branches);

  BlobOverlay all(blobs, repository.store());
  std::vector<BranchSwap> swaps;
  for (const Branch& branch : branches) {
    if (names_tag(branch.name)) {
      swaps.push_back({branch.id, std::nullopt, branch.metadata});
      continue;
    }
    const Branch tracker = Branch::write_tracking(blobs, all, name, branch);
    const Branch* old = tracking.contains(branch.name) ? &tracking.at(branch.name) : nullptr;
    swaps.push_back(
        {tracker.id, old != nullptr ? std::optional(old->metadata) : std::nullopt, tracker.metadata});
    if (also_local) swaps.push_back({branch.id, std::nullopt, branch.metadata});
    fetched.changes.push_back({branch.name, old != nullptr ? old->head : std::nullopt, branch.head});
  }
  for (const auto& [branch, tracker] : tracking) {
    if (listed.contains(branch)) continue;
    swaps.push_back({tracker.id, tracker.metadata, std::nullopt});
    // The first release tracked a tag as it would a branch.
    if (!names_tag(branch)) fetched.changes.push_back({branch, tracker.head, std::nullopt});
  }
  if (!swaps.empty() && !arrival.store(std::move(swaps), clock)) return std::nullopt;
  remote.forget_downloads();
  for (const BranchChange& change : fetched.changes) warn_if_rewritten(repository, change);
  return fetched;
}

}  // namespace bbg
