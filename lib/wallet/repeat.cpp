#include "bbg/wallet/repeat.h"

#include "bbg/repo/changes/commit_merge.h"
#include "bbg/repo/commits/history.h"
#include "bbg/wallet/batch_draft.h"

namespace bbg {
namespace {

/// What two links must share to count as the same: their ends, amount and valence, and being private.
using LinkKind = std::tuple<Cid, Cid, std::uint64_t, std::int64_t, bool>;
using LinkCounts = std::map<LinkKind, std::int64_t>;

LinkKind kind_of(const OwnedLink& owned) {
  const LinkFields& link = owned.unlink.link;
  return {link.from, link.to, link.amount, link.valence, owned.is_private()};
}

/// How many copies of a link to add, or if negative to take back. The three counts are as in a merge.
std::int64_t copies_to_add(std::int64_t base, std::int64_t ours, std::int64_t theirs) {
  const std::int64_t wanted = theirs - base;
  const std::int64_t done = ours - base;
  return wanted > 0 ? std::clamp<std::int64_t>(wanted - done, 0, wanted)
                    : std::clamp<std::int64_t>(wanted - done, wanted, 0);
}

class LinkRepeat {
 public:
  LinkRepeat(Repository& repository, Workspace& workspace, const SigningKey& key,
             const std::optional<NeuronId>& principal)
      : repository_(repository), workspace_(workspace), key_(key), principal_(principal) {}

  void draft(const std::optional<Commit>& from, const std::optional<Commit>& to, SignalDrafts& drafts) {
    const auto older = from ? last_state_of(workspace_, *from) : std::nullopt;
    const auto newer = to ? last_state_of(workspace_, *to) : std::nullopt;
    if (root_at(older, Tree::signals) == root_at(newer, Tree::signals)) return;
    if (principal_) drafts.open.act_for(*principal_);
    // Repeating a `--replace` is one too, so that a later merge counts its links once.
    if (root_at(older, Tree::marked) != root_at(newer, Tree::marked)) drafts.open.mark();
    LinkCounts base = counts_at(older);
    LinkCounts theirs = counts_at(newer);
    std::map<LinkKind, std::vector<OwnedLink>> ours;
    workspace_.read_state([&](StateReader& state) {
      ours.clear();
      const Wallet wallet(workspace_, workspace_.head(), state, key_, repository_.runtime().reporter,
                          principal_);
      for (const OwnedLink& link : wallet.links()) ours[kind_of(link)].push_back(link);
    });

    for (const auto& [kind, count] : base) theirs.try_emplace(kind);
    std::vector<LinkKind> wanted;
    for (const auto& [kind, count] : theirs) {
      std::vector<OwnedLink>& held = ours[kind];
      std::int64_t copies = copies_to_add(base[kind], std::ssize(held), count);
      for (; copies > 0; --copies) wanted.push_back(kind);
      for (; copies < 0 && !held.empty(); ++copies, held.pop_back()) drafts.unlink(held.back());
    }
    if (!wanted.empty()) add_links(newer.value(), wanted, drafts);
  }

 private:
  /// Nullopt for an empty tree.
  std::optional<Digest> root_at(const std::optional<Commit>& commit, Tree tree) {
    if (!commit) return std::nullopt;
    const Checkpoint checkpoint = commit->read_checkpoint(workspace_);
    return checkpoint.is_empty(tree) ? std::nullopt : std::optional(checkpoint.tree_root(tree));
  }

  LinkCounts counts_at(const std::optional<Commit>& commit) {
    LinkCounts counts;
    if (!commit) return counts;
    repository_.read_state(*commit, [&](StateReader& state) {
      counts.clear();
      const Wallet wallet(workspace_, *commit, state, key_, repository_.runtime().reporter, principal_);
      for (const OwnedLink& link : wallet.links()) ++counts[kind_of(link)];
    });
    return counts;
  }

  /// The texts of their ends come from `source`, since the head may no longer have them.
  void add_links(const Commit& source, std::span<const LinkKind> links, SignalDrafts& drafts) {
    std::map<Cid, std::string> texts;
    repository_.read_state(source, [&](StateReader& state) {
      for (const LinkKind& link : links) {
        for (const Cid& end : {std::get<0>(link), std::get<1>(link)}) {
          const auto leaf = state.leaf<ParticleLeaf>(Tree::particles, end);
          texts[end] = leaf && leaf->has_text ? state.text_of(end) : "";
        }
      }
    });
    for (const auto& [from, to, amount, valence, is_private] : links) {
      (is_private ? drafts.hidden : drafts.open)
          .add_link({texts.at(from), from}, {texts.at(to), to}, amount, static_cast<int>(valence));
    }
  }

  Repository& repository_;
  Workspace& workspace_;
  const SigningKey& key_;
  std::optional<NeuronId> principal_;
};

}  // namespace

Repeated repeat_change(Repository& repository, Workspace& workspace, const Author& author,
                       const std::optional<Commit>& from, const std::optional<Commit>& to,
                       const MergeOptions& options, const std::optional<NeuronId>& principal) {
  workspace.adopt();
  MergedFacts merged;
  workspace.read_state([&](StateReader& state) {
    merged = CommitMerge(repository, workspace, workspace.head(), state).repeat(from, to, options);
  });
  if (!merged.conflicts.empty()) return {std::move(merged.conflicts)};
  Reporter& reporter = repository.runtime().reporter;
  for (const std::string& warning : merged.warnings) reporter.warn(warning);

  BatchDraft batch(author, reporter);
  LinkRepeat(repository, workspace, author.key, principal).draft(from, to, batch.own());
  batch.sign_own(workspace.checkpoint(), Secrecy::none);
  const std::optional<FactCounts> facts =
      batch.signal_ids().empty() ? workspace.commit_patch(std::move(merged.patch), options.message)
                                 : batch.commit(workspace, options.message, std::move(merged.patch));
  if (!facts) return {};
  return {{}, CommittedCounts{*facts, batch.links_added(), batch.links_removed()}};
}

}  // namespace bbg
