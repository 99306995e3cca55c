#include "bbg/proof/claims/changes_claim.h"

#include "bbg/proof/claims/fact_claims.h"
#include "bbg/state/facts/fact_finder.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/state/facts/graph_update.h"
#include "bbg/state/overlay.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {
namespace {

void check_ancestor(const Question& question, const ChangeList& list) {
  const auto leaf = question.state.leaf<PastLeaf>(Tree::accumulator, list.position);
  if (!leaf || leaf->hash != question.hash(0) || list.old.root().as<Digest>() != leaf->hash)
    fail(ErrorKind::malformed, "the old root is not where it says");
}

void undo_facts(Overlay& state, const GraphEdits& facts) {
  std::vector<GraphChange> undoing = changes_in(facts);
  for (GraphChange& change : undoing) std::swap(change.added, change.removed);
  const GraphEdit of_union = change_memberships(state, undoing);
  EditList edits;
  for (const Trible& fact : of_union.added) edits.put(fact_key(Tree::facts_eav, fact), {});
  for (const Trible& fact : of_union.removed) edits.erase(fact_key(Tree::facts_eav, fact));
  state.update(Tree::facts_eav, edits);
}

void undo_links(Overlay& state, Tree tree, const ChangeList& list) {
  EditList edits;
  for (const auto& [key, value] : list.old_leaves) {
    if (state.value(tree, key) == value) fail(ErrorKind::malformed, "it lists a leaf that has not changed");
    value ? edits.put(key, *value) : edits.erase(key);
  }
  state.update(tree, edits);
}

void expect_old_tree(const Question& question, const Overlay& old, Tree tree, const Checkpoint& wanted) {
  ChangeEdits edits(old.changes(tree));
  const Digest root =
      old.changes(tree).empty() ? question.checkpoint.tree_root(tree) : question.root_after(tree, edits);
  if (root != wanted.tree_root(tree))
    fail(ErrorKind::malformed, "its changes to ", info_of(tree).name, " are not all that there are");
}

/// Collects rows whose columns are `change`, `graph`, those of a fact, and those of an axon.
class ChangeRows {
 public:
  explicit ChangeRows(const Question& question) : question_(question), budget_(question) {
    result_.columns = fact_columns();
    result_.columns.insert(result_.columns.begin(), {{"change"}, {"graph"}});
    first_axon_column_ = result_.columns.size();
    result_.columns.insert(result_.columns.end(), {{"from"}, {"to"}});
    if (!question.claim.edges_only())
      result_.columns.insert(result_.columns.end(), {{"old_weight"}, {"weight"}});
  }

  void add_facts(const GraphEdits& edits) {
    FactFinder finder(question_.state, question_.suite());
    FactDecoder decoder([&](const Id& id) { return finder.label_of(id); }, question_.strings);
    for (const auto& [graph, edit] : edits) {
      for (const Tribles* facts : {&edit.added, &edit.removed}) {
        for (const Trible& fact : *facts) {
          Row row = fact_row(decoder.decode(fact));
          row.insert(row.begin(), graph.empty() ? Cell(std::monostate()) : Cell(graph));
          add(facts == &edit.added ? "added" : "removed", 1, std::move(row));
        }
      }
    }
  }

  void add_edge(ByteView key, const std::optional<Bytes>& old_value) {
    const std::optional<Bytes> value = question_.state.value(Tree::axons_out, key);
    if (value && old_value) return;
    const EdgeLeaf leaf = EdgeLeaf::decode(value ? *value : old_value.value());
    add(value ? "added" : "removed", first_axon_column_,
        {question_.state.name_of(Cid::load(key.data()), leaf.from_has_text),
         question_.state.name_of(second_of(key), leaf.to_has_text)});
  }

  void add_axon(ByteView key, StateReader& old) {
    const std::optional<Axon> before = particle_in(old, key).axon;
    const std::optional<Axon> after = particle_in(question_.state, key).axon;
    const std::uint64_t old_weight = before ? before->weight : 0;
    const std::uint64_t weight = after ? after->weight : 0;
    if (weight == old_weight) return;
    const auto name_of = [&](const Cid& end) {
      const bool has_text = particle_in(question_.state, end).has_text;
      return question_.state.name_of(end, has_text || particle_in(old, end).has_text);
    };
    const Axon& axon = after ? *after : before.value();
    const std::string_view change = weight == 0 ? "removed" : "changed";
    add(old_weight == 0 ? "added" : change, first_axon_column_,
        {name_of(axon.from), name_of(axon.to), old_weight, weight});
  }

  /// A cell that is left out sorts last, so facts come before axons.
  Rows finish() {
    std::ranges::sort(result_.rows, [](const Row& a, const Row& b) {
      const auto [in_a, in_b] = std::mismatch(a.begin() + 1, a.end(), b.begin() + 1);
      return in_a == a.end() ? a.front() < b.front() : *in_a < *in_b;
    });
    return std::move(result_);
  }

 private:
  static ParticleLeaf particle_in(StateReader& state, ByteView cid) {
    return state.leaf<ParticleLeaf>(Tree::particles, cid).value_or(ParticleLeaf());
  }

  void add(std::string_view change, std::size_t first_column, Row cells) {
    Row& row = result_.rows.emplace_back(result_.columns.size(), std::monostate());
    row.front() = std::string(change);
    std::ranges::move(cells, std::span(row).subspan(first_column).begin());
    budget_.hold(row);
  }

  const Question& question_;
  RowBudget budget_;
  Rows result_;
  std::size_t first_axon_column_ = 0;
};

}  // namespace

ChangeList ChangeList::decode(ByteView bytes, Tree link_tree) {
  ByteReader in(bytes);
  MmrKey position{};
  std::ranges::copy(in.raw(position.size()), position.begin());
  ChangeList list{position, Checkpoint::decode(in.sized()), read_graph_edits(in)};
  while (!in.at_end()) {
    Bytes key = to_bytes(in.raw(info_of(link_tree).key_size));
    if (!list.old_leaves.empty() && !std::is_lt(compare(list.old_leaves.back().first, key)))
      fail(ErrorKind::malformed, "its leaves are out of order");
    list.old_leaves.emplace_back(std::move(key),
                                 in.flag() ? std::optional(to_bytes(in.sized())) : std::nullopt);
  }
  return list;
}

Bytes ChangeList::encode() const {
  ByteWriter out;
  out.raw(position);
  out.sized(old.encode());
  write_graph_edits(out, facts);
  for (const auto& [key, value] : old_leaves) {
    out.raw(key);
    out.u8(value ? 1 : 0);
    if (value) out.sized(*value);
  }
  return out.copy();
}

Rows changes_since(const Question& question) {
  ChangeRows rows(question);
  if (question.hint.empty() && question.hash(0).as<Root>() == question.checkpoint.root())
    return rows.finish();
  const Tree link_tree = link_tree_of(question.claim);
  const ChangeList list = ChangeList::decode(question.hint, link_tree);
  check_ancestor(question, list);

  Overlay old(question.state);
  undo_facts(old, list.facts);
  undo_links(old, link_tree, list);
  for (const Tree tree : {Tree::facts_eav, Tree::memberships, link_tree}) {
    if (question.root_after) expect_old_tree(question, old, tree, list.old);
  }

  rows.add_facts(list.facts);
  for (const auto& [key, value] : list.old_leaves)
    question.claim.edges_only() ? rows.add_edge(key, value) : rows.add_axon(key, old);
  return rows.finish();
}

}  // namespace bbg
