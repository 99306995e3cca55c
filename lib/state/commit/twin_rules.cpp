#include "bbg/state/commit/twin_rules.h"

#include <set>

#include "bbg/merkle/mmr.h"
#include "bbg/state/commit/operation_rules.h"
#include "bbg/state/links/twin_chain.h"

namespace bbg {
namespace {

/// Where the link is, if its signal is marked and it is as described.
std::optional<RecordPlace> find_marked_link(Pending& pending, const Twins& pair, const RecordName& name,
                                            UnixTime time) {
  LinkFields link = pair.link;
  link.time = time;
  const auto open = [&](std::uint64_t epoch) {
    return open_public_link(pending.suite, pair.neuron, link, epoch, name);
  };
  OpenedRecord record;
  if (!pending.state.value(Tree::marked, name.signal) || pending.find(name, open, record))
    return std::nullopt;
  return record.place;
}

void spend_as_twin(Pending& pending, const Twins& pair, const RecordPlace& spent, const RecordPlace& twin) {
  pending.state.put(Tree::spent_public, mmr_key(spent.position), SpentLeaf{twin});
  const SpentLink result{.withdrawal = pending.withdraw(pair.link, spent.epoch)};
  NeuronLeaf neuron = pending.state.leaf<NeuronLeaf>(Tree::neurons, pair.neuron).value_or(NeuronLeaf());
  release_public_link(pending.state, pair.neuron, neuron, pair.link, result.refund());
  pending.state.put(Tree::neurons, pair.neuron, neuron);
  pending.keep();
}

}  // namespace

std::optional<Rejection> admit_twins(Pending& pending, const TwinList& list, std::uint64_t first_brought) {
  std::set<std::uint64_t> kept;
  for (const Twins& pair : list.pairs) {
    const auto refusal = [&](std::string_view why) {
      return Rejection{pair.newer.signal,
                       concat("its link ", pair.newer.number, " and that link's twin ", why)};
    };
    const auto newer = find_marked_link(pending, pair, pair.newer, pair.link.time);
    const auto older = find_marked_link(pending, pair, pair.older, pair.older_time);
    if (!newer || !older) return refusal("are not equal links of one neuron's marked signals");
    if (newer->position < first_brought || older->position >= first_brought)
      return refusal("do not come from the two sides of a merge");
    if (is_marked_link_spent(pending.state, newer->position) ||
        is_marked_link_spent(pending.state, older->position) || !kept.insert(older->position).second)
      return refusal("are not both unspent and listed once");
    spend_as_twin(pending, pair, *newer, *older);
  }
  return std::nullopt;
}

void merge_twins(Pending& pending, const TwinList& list, std::uint64_t first_brought) {
  for (const Twins& pair : list.pairs) {
    const auto newer = find_marked_link(pending, pair, pair.newer, pair.link.time);
    const auto older = find_marked_link(pending, pair, pair.older, pair.older_time);
    // If this branch had both links already, its own history has settled whether they are one.
    if (!newer || !older || std::max(newer->position, older->position) < first_brought) continue;
    const RecordPlace first = twin_chain(pending.state, *newer).back();
    const RecordPlace second = twin_chain(pending.state, *older).back();
    if (first.position == second.position) continue;
    if (!is_marked_link_spent(pending.state, first.position)) {
      spend_as_twin(pending, pair, first, second);
    } else if (!is_marked_link_spent(pending.state, second.position)) {
      spend_as_twin(pending, pair, second, first);
    }
  }
}

}  // namespace bbg
