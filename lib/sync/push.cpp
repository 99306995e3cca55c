#include "bbg/base/text.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/tag_name.h"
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

/// The blobs that `pushed` reaches beyond the heads that the remote advertised.
std::vector<Handle> blobs_to_push(Repository& repository, BlobSource& blobs, const Branch& pushed,
                                  const Advertisement& advertised) {
  Store& store = repository.store();
  const std::array head{pushed.head.value()};
  std::vector<Handle> known;
  for (const RemoteBranch& other : advertised.branches) {
    if (other.head) known.push_back(*other.head);
  }
  const std::vector<ListedFile> files =
      FileLister{store, &repository.index(), repository.runtime()}.listed_by(head, known);
  // A merge can skip a reclaim whose content is already gone, and the receiver allows for that.
  const std::vector<bool> given_up = were_given_up(store, head, files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (given_up[i]) {
      repository.runtime().reporter.warn(
          concat("the branch lists file ", files[i].cid, ", whose content was reclaimed"));
    } else {
      expect_content(store, files[i]);
    }
  }
  return needed_blobs(blobs, known, head, {pushed.metadata}, files);
}

const RemoteBranch* find_listed(const Advertisement& advertised, std::string_view name) {
  const auto found = std::ranges::find(advertised.branches, name, &RemoteBranch::name);
  return found == advertised.branches.end() ? nullptr : &*found;
}

/// The tags of `head` and its ancestors, apart from those that the remote has for the same commit.
std::vector<Branch> tags_to_push(Repository& repository, const Handle& head,
                                 const Advertisement& advertised) {
  std::map<std::string_view, std::optional<Handle>> listed;
  for (const RemoteBranch& theirs : advertised.branches) listed.emplace(theirs.name, theirs.head);
  std::vector<Branch> tags = repository.tags();
  std::erase_if(tags, [&](const Branch& tag) {
    return !tag.head || (listed.contains(tag.name) && listed.at(tag.name) == tag.head);
  });
  if (tags.empty()) return tags;

  std::vector<Handle> tagged;
  std::ranges::transform(tags, std::back_inserter(tagged),
                         [](const Branch& tag) { return tag.head.value(); });
  std::set<Handle> elsewhere;
  for (const Commit& commit : commits_between(repository.store(), {&head, 1}, tagged))
    elsewhere.insert(commit.id);
  std::erase_if(tags, [&](const Branch& tag) { return elsewhere.contains(tag.head.value()); });
  return tags;
}

/// Adds what it sends, and any tag that another push took meanwhile, to `result`.
void push_tag(Repository& repository, Remote& remote, const Branch& tag, const Clock& clock, Pushed& result) {
  Store& store = repository.store();
  // A bucket does not check what it is sent, and every later fetch would refuse a damaged tag.
  tag.check_signatures(store);
  const std::vector<Handle> needed = blobs_to_push(repository, store, tag, remote.advertise());
  if (const auto traffic = remote.upload({tag.id, std::nullopt, tag.metadata}, needed, store, clock)) {
    result.outcome = PushOutcome::pushed;
    result.traffic = {result.traffic.blobs + traffic->blobs, result.traffic.bytes + traffic->bytes};
    result.tags.added.push_back(tag_in(tag.name));
    return;
  }
  const Advertisement advertised = remote.advertise();
  const RemoteBranch* theirs = find_listed(advertised, tag.name);
  if (theirs == nullptr)
    fail(ErrorKind::io, "the remote did not take tag ", quote(tag_in(tag.name)), "; push again");
  if (theirs->head != tag.head) result.tags.clashing.push_back(tag_in(tag.name));
}

Pushed push_head(Repository& repository, Remote& remote, std::string_view name, const Branch& branch,
                 const Author& author, const Advertisement& advertised, bool starts_over) {
  Store& store = repository.store();
  const Commit head = repository.head_of(branch);
  const RemoteBranch* theirs = find_listed(advertised, branch.name);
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
  const BranchSwap swap{pushed.id, theirs != nullptr ? std::optional(theirs->metadata) : std::nullopt,
                        pushed.metadata};
  const std::optional<Traffic> traffic =
      remote.upload(swap, blobs_to_push(repository, all, pushed, advertised), all, author.clock);
  if (!traffic) return {PushOutcome::behind};
  track(repository, name, pushed, written, author.clock);
  remote.announce(pushed, all, author.clock);
  return {PushOutcome::pushed, *traffic};
}

}  // namespace

Pushed push(Repository& repository, Remote& remote, std::string_view name, const Branch& branch,
            const Author& author) {
  const Commit head = repository.head_of(branch);
  const Advertisement advertised = remote.advertise();
  const std::optional<GenesisId> genesis = genesis_of(repository.store(), head);
  const bool starts_over = advertised.accepts_any_history && genesis != advertised.genesis;
  if (!starts_over && genesis && advertised.genesis && genesis != advertised.genesis) refuse_unrelated();
  const bool is_tag = names_tag(branch.name);
  if (is_tag && (starts_over || advertised.branches.empty()))
    fail(ErrorKind::invalid_input, "the remote has no branch of this history yet; push one before a tag");

  const std::vector<Branch> tags = tags_to_push(repository, head.id, advertised);
  Pushed refused{PushOutcome::behind};
  for (const Branch& tag : tags) {
    if (find_listed(advertised, tag.name) != nullptr) refused.tags.clashing.push_back(tag_in(tag.name));
  }
  if (!refused.tags.clashing.empty()) return refused;

  Pushed result = is_tag ? Pushed{PushOutcome::up_to_date}
                         : push_head(repository, remote, name, branch, author, advertised, starts_over);
  if (result.outcome == PushOutcome::behind) return result;
  for (const Branch& tag : tags) push_tag(repository, remote, tag, author.clock, result);
  return result;
}

}  // namespace bbg
