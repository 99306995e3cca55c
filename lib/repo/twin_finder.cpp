#include "bbg/repo/twin_finder.h"

#include "bbg/repo/commits/history.h"
#include "bbg/state/links/twin_chain.h"

namespace bbg {
namespace {

struct MarkedLink {
  NeuronId neuron;
  RecordName record;
  LinkFields link;
  std::uint64_t position = 0;

  /// What twins have in common.
  [[nodiscard]] auto content() const {
    return std::tie(neuron, link.from, link.to, link.amount, link.valence);
  }
};

/// What the commits that only one side of a merge has did with marked signals.
class MarkedSide {
 public:
  MarkedSide(BlobSource& blobs, const Commit& head, const Commit& other_head, const HashSuite& suite,
             StateReader& merged) {
    for (const Commit& commit : commits_between(blobs, {&other_head.id, 1}, {&head.id, 1})) {
      const std::optional<Batch> batch = commit.read_batch(blobs, suite);
      if (!batch) continue;
      for (const Signal& signal : batch->signals()) {
        if (merged.value(Tree::marked, signal.id) && signals.insert(signal.id).second)
          add_unspent_links(signal, suite, merged);
      }
      for (const Twins& pair : batch->twins()) note_shared_link(pair, merged);
    }
  }

  std::set<SignalId> signals;
  std::vector<MarkedLink> links;
  std::set<std::uint64_t> shared;  ///< The positions of links that stand for one that both sides have.

 private:
  void add_unspent_links(const Signal& signal, const HashSuite& suite, StateReader& merged) {
    const std::uint64_t first = merged.leaf<AppliedLeaf>(Tree::applied, signal.id).value().first_record;
    const LargeVector<Cid> cids = cids_of(suite, signal.particles);
    const NeuronId neuron = signal.neuron(suite);
    for (std::uint64_t number = 0; number < signal.links.size(); ++number) {
      if (is_marked_link_spent(merged, first + number)) continue;
      const Link& link = signal.links[number];
      const LinkFields fields{cids[link.from], cids[link.to], link.amount, link.valence, signal.header.time};
      links.push_back({neuron, {signal.id, number}, fields, first + number});
    }
  }

  void note_shared_link(const Twins& pair, StateReader& merged) {
    if (signals.contains(pair.newer.signal) && signals.contains(pair.older.signal)) return;
    if (const std::optional<RecordPlace> place = place_of(merged, pair.newer))
      shared.insert(twin_chain(merged, *place).back().position);
  }
};

/// Both lists are sorted by record within equal links, so a merge in the other direction makes the same
/// pairs.
std::vector<Twins> pair_up(std::vector<MarkedLink> ours, std::vector<MarkedLink> theirs) {
  const auto in_order = [](const MarkedLink& a, const MarkedLink& b) {
    const auto order = a.content() <=> b.content();
    return std::is_eq(order) ? a.record < b.record : std::is_lt(order);
  };
  std::ranges::sort(ours, in_order);
  std::ranges::sort(theirs, in_order);
  std::vector<Twins> pairs;
  auto older = ours.begin();
  for (const MarkedLink& newer : theirs) {
    while (older != ours.end() && older->content() < newer.content()) ++older;
    if (older == ours.end() || older->content() != newer.content()) continue;
    pairs.push_back({newer.neuron, newer.record, newer.link, older->record, older->link.time});
    ++older;
  }
  // The rules then read the records in order of position.
  std::ranges::sort(pairs, {}, &Twins::newer);
  return pairs;
}

}  // namespace

bool may_have_twins(BlobSource& blobs, const Commit& first, const Commit& other) {
  if (first.rules() == RulesVersion::first || other.rules() == RulesVersion::first) return false;
  const Checkpoint ours = first.read_checkpoint(blobs);
  const Checkpoint theirs = other.read_checkpoint(blobs);
  return !ours.is_empty(Tree::marked) && !theirs.is_empty(Tree::marked) &&
         ours.tree_root(Tree::marked) != theirs.tree_root(Tree::marked);
}

std::vector<Twins> find_twins(BlobSource& blobs, const Commit& first, const Commit& other,
                              std::uint64_t first_records, StateReader& merged) {
  const HashSuite& suite = first.read_checkpoint(blobs).suite();
  MarkedSide theirs(blobs, other, first, suite, merged);
  std::erase_if(theirs.links, [&](const MarkedLink& link) { return link.position < first_records; });
  if (theirs.links.empty()) return {};

  MarkedSide ours(blobs, first, other, suite, merged);
  const auto is_shared = [&](const MarkedLink& link) {
    return ours.shared.contains(link.position) || theirs.shared.contains(link.position);
  };
  std::erase_if(theirs.links, is_shared);
  std::erase_if(ours.links, [&](const MarkedLink& link) {
    return is_shared(link) || theirs.signals.contains(link.record.signal);
  });
  return pair_up(std::move(ours.links), std::move(theirs.links));
}

}  // namespace bbg
