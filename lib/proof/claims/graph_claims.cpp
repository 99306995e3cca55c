// Claims about particles, axons and neurons, and their totals.
#include "bbg/base/fixed_point.h"
#include "bbg/base/sort.h"
#include "bbg/proof/claims/question.h"
#include "bbg/state/leaves.h"
#include "bbg/state/ledger.h"
#include "bbg/state/links/axon_ids.h"

namespace bbg {
namespace {

/// An axon as `axons_out` or `axons_in` lists it.
struct ListedAxon {
  Cid from;
  Cid to;
  EdgeLeaf leaf;
};

std::vector<ListedAxon> axons_listed_in(const Question& question, Tree tree, ByteView key_start) {
  std::vector<ListedAxon> listed;
  question.state.scan(tree, KeyRange::starting_with(key_start), [&](ByteView key, ByteView value) {
    ListedAxon axon{Cid::load(key.data()), second_of(key), EdgeLeaf::decode(value)};
    if (tree == Tree::axons_in) std::swap(axon.from, axon.to);
    listed.push_back(axon);
  });
  return listed;
}

Rows describe_axons(const Question& question, Tree tree, ByteView key_start) {
  const std::vector<ListedAxon> listed = axons_listed_in(question, tree, key_start);
  const LargeVector<Cid> ids = axon_ids(question.suite(), listed.size(),
                                        [&](std::size_t i) { return pair_of(listed[i].from, listed[i].to); });

  Rows result{{{"from"}, {"to"}, {"from_cid", true}, {"to_cid", true}, {"axon", true}}};
  const bool with_weights = !question.claim.edges_only();
  if (with_weights) {
    result.columns.insert(result.columns.end(),
                          {{"weight"}, {"yes", true}, {"no", true}, {"meta_score", true}});
  }
  RowBudget budget(question);
  result.rows.resize(listed.size());
  for (std::size_t i = 0; i < listed.size(); ++i) {
    Row& row = result.rows[i];
    row.reserve(result.columns.size());
    row.emplace_back(question.state.name_of(listed[i].from, listed[i].leaf.from_has_text));
    row.emplace_back(question.state.name_of(listed[i].to, listed[i].leaf.to_has_text));
    for (const Cid& cid : {listed[i].from, listed[i].to, ids[i]}) row.emplace_back(cid.hex());
    budget.hold(row);
  }
  if (with_weights) {
    for (const std::uint32_t i : order_of<Cid>(ids)) {
      const Axon axon = axon_in(question.state, ids[i]);
      result.rows[i].insert(result.rows[i].end(),
                            {axon.weight, axon.stake_yes, axon.stake_no, axon.meta_score});
    }
  }
  std::sort(result.rows.begin(), result.rows.end());
  return result;
}

Rows axons_out(const Question& question) {
  return describe_axons(question, Tree::axons_out, question.particle(0));
}

Rows axons_in(const Question& question) {
  return describe_axons(question, Tree::axons_in, question.particle(0));
}

Rows one_axon(const Question& question) {
  return describe_axons(question, Tree::axons_out, pair_of(question.particle(0), question.particle(1)));
}

Rows particle(const Question& question) {
  Rows result{{{"name"}, {"cid", true}, {"energy"}, {"rank"}}};
  const Cid cid = question.particle(0);
  if (const auto leaf = question.state.leaf<ParticleLeaf>(Tree::particles, cid)) {
    result.rows.push_back({question.state.name_of(cid, leaf->has_text), cid.hex(), leaf->energy, leaf->rank});
  }
  return result;
}

Rows neuron(const Question& question) {
  Rows result{{{"neuron"}, {"focus"}, {"karma"}, {"stake"}}};
  if (const auto leaf = question.state.leaf<NeuronLeaf>(Tree::neurons, question.hash(0))) {
    result.rows.push_back({question.hash(0).hex(), leaf->focus, leaf->karma, leaf->stake});
  }
  return result;
}

Rows delegates(const Question& question) {
  Rows result{{{"neuron", true}, {"public_key"}}};
  const Digest id = question.hash(0);
  question.state.scan(Tree::delegates, KeyRange::starting_with(id), [&](ByteView key, ByteView) {
    result.rows.push_back({id.hex(), second_of(key).hex()});
  });
  return result;
}

Rows ledger(const Question& question) {
  const Ledger totals = Ledger::read(question.state);
  const Rules& rules = totals.rules;
  const auto kept = static_cast<std::int64_t>(Rules::decay_scale - rules.decay);
  return {{{"epoch"}, {"issued_focus"}, {"decay_pool"}, {"records"}, {"staked"}, {"decay"}, {"prune_below"}},
          {{totals.epoch, totals.issued_focus, totals.decay_pool, totals.records, rules.staked,
            Number{fixed_point_text(kept, Rules::decay_decimals)}, rules.prune_below}}};
}

}  // namespace

std::span<const ClaimKind> graph_claims() {
  static const auto kinds = std::to_array<ClaimKind>({
      {.name = "out",
       .usage = "P",
       .meaning = "everything that P links to",
       .parameters = {Parameter::particle},
       .evaluate = axons_out,
       .has_weights = true},
      {.name = "in",
       .usage = "P",
       .meaning = "everything that links to P",
       .parameters = {Parameter::particle},
       .evaluate = axons_in,
       .has_weights = true},
      {.name = "axon",
       .usage = "P Q",
       .meaning = "the links from P to Q",
       .parameters = {Parameter::particle, Parameter::particle},
       .evaluate = one_axon,
       .has_weights = true},
      {"particle", "P", "the totals of the node P", {Parameter::particle}, particle},
      {"neuron", "N", "the totals of the author N", {Parameter::hash}, neuron},
      {"delegates", "N", "the keys that may sign links for the author N", {Parameter::hash}, delegates},
      {"ledger", "", "the epoch, all focus, and the repository's rules", {}, ledger},
  });
  return kinds;
}

}  // namespace bbg
