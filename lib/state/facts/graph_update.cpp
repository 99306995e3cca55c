#include "bbg/state/facts/graph_update.h"

#include "bbg/base/text.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/trible/simple_archive.h"

namespace bbg {
namespace {

/// One fact joins or leaves one graph.
struct Move {
  const Trible* fact;
  Id graph;
  bool joins;
};

/// In order of fact.
LargeVector<Move> moves_in(std::span<const GraphChange> changes) {
  LargeVector<Move> moves;
  for (const GraphChange& change : changes) {
    const Id graph = graph_id(change.graph);
    for (const Trible& fact : change.added) moves.push_back({&fact, graph, true});
    for (const Trible& fact : change.removed) moves.push_back({&fact, graph, false});
  }
  const auto fact_of = [](const Move& move) -> const Trible& { return *move.fact; };
  if (!std::ranges::is_sorted(moves, {}, fact_of)) std::ranges::stable_sort(moves, {}, fact_of);
  return moves;
}

void carry_out(const Move& move, const GraphIds& before, GraphIds& after) {
  const auto place = std::ranges::lower_bound(after, move.graph);
  const bool holds = place != after.end() && *place == move.graph;
  if (holds == move.joins || holds != std::ranges::binary_search(before, move.graph)) {
    fail(ErrorKind::malformed, "it ",
         move.joins ? "adds a fact that its graph has" : "removes a fact that its graph lacks",
         ", about id:", move.fact->entity);
  }
  move.joins ? after.insert(place, move.graph) : after.erase(place);
}

bool has_named(const GraphIds& graphs) {
  return !graphs.empty() && graphs.back() != Id();
}

/// New leaves of `memberships`, in order of fact. Many facts share each list of graphs.
class MembershipEdits final : public Edits {
 public:
  /// Keeps a reference to `fact`.
  void set(const Trible& fact, const GraphIds& graphs) {
    leaves_.emplace_back(&fact, &*lists_.insert(graphs).first);
  }
  [[nodiscard]] bool empty() const { return leaves_.empty(); }

  bool next(KeyBuffer& key) override {
    if (done_ < leaves_.size()) key = fact_key(Tree::facts_eav, *leaves_[done_].first);
    return done_ < leaves_.size();
  }

  bool edit(std::optional<ByteView> /*old_value*/, ByteWriter& value) override {
    const GraphIds& graphs = *leaves_[done_++].second;
    value.raw(std::as_bytes(std::span(graphs)));
    return has_named(graphs);
  }

 private:
  std::set<GraphIds> lists_;
  LargeVector<std::pair<const Trible*, const GraphIds*>> leaves_;
  std::size_t done_ = 0;
};

std::uint64_t changed_count(std::uint64_t count, std::size_t added, std::size_t removed) {
  if (count > max_amount || count + added < removed)
    fail(ErrorKind::malformed, "the count of a graph's facts is wrong");
  return count + added - removed;
}

/// Counts the facts of each entity in each named graph.
class EntityCountEdits final : public Edits {
 public:
  explicit EntityCountEdits(std::map<Id, GraphChange> changes) : left_(std::move(changes)) {}

  bool next(KeyBuffer& key) override {
    while (!left_.empty() && change().added.empty() && change().removed.empty()) left_.erase(left_.begin());
    if (left_.empty()) return false;
    const auto& [name, added, removed] = change();
    entity_ =
        removed.empty() || (!added.empty() && added[0] < removed[0]) ? added[0].entity : removed[0].entity;
    std::ranges::copy(entity_.bytes, std::ranges::copy(left_.begin()->first.bytes, key.begin()).out);
    return true;
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    const std::uint64_t count = changed_count(old_value ? decode_fields<std::uint64_t>(*old_value) : 0,
                                              take_entity(change().added), take_entity(change().removed));
    value.varint(count);
    return count > 0;
  }

 private:
  [[nodiscard]] GraphChange& change() { return left_.begin()->second; }

  std::size_t take_entity(std::span<const Trible>& facts) const {
    std::size_t count = 0;
    while (count < facts.size() && facts[count].entity == entity_) ++count;
    facts = facts.subspan(count);
    return count;
  }

  std::map<Id, GraphChange> left_;
  Id entity_;
};

}  // namespace

std::vector<GraphChange> changes_in(const GraphEdits& edits) {
  std::vector<GraphChange> changes;
  for (const auto& [graph, edit] : edits) changes.push_back({graph, edit.added, edit.removed});
  return changes;
}

void write_graph_edits(ByteWriter& out, const GraphEdits& edits) {
  out.varint(static_cast<std::uint64_t>(
      std::ranges::count_if(edits, [](const auto& entry) { return !entry.second.empty(); })));
  for (const auto& [graph, edit] : edits) {
    if (edit.empty()) continue;
    out.text(graph);
    for (const Tribles* facts : {&edit.added, &edit.removed}) out.sized(std::as_bytes(std::span(*facts)));
  }
}

GraphEdits read_graph_edits(ByteReader& in) {
  GraphEdits edits;
  for (std::size_t left = in.count(3); left > 0; --left) {
    const std::string_view graph = in.text();
    check_graph_name(graph, ErrorKind::malformed);
    if (edits.lower_bound(graph) != edits.end()) fail(ErrorKind::malformed, "its graphs are out of order");
    GraphEdit& edit = edits[std::string(graph)];
    for (Tribles* facts : {&edit.added, &edit.removed}) {
      const std::span<const Trible> archive = read_simple_archive(in.sized());
      facts->assign(archive.begin(), archive.end());
    }
    if (edit.empty()) fail(ErrorKind::malformed, "it lists a graph that does not change");
  }
  return edits;
}

GraphEdit change_memberships(MutableState& state, std::span<const GraphChange> changes) {
  GraphEdit of_union;
  MembershipEdits edits;
  GraphIds before;
  GraphIds after;
  const LargeVector<Move> moves = moves_in(changes);
  for (auto move = moves.begin(); move != moves.end();) {
    const Trible& fact = *move->fact;
    find_graphs_with(state, fact, before);
    for (after = before; move != moves.end() && *move->fact == fact; ++move) carry_out(*move, before, after);
    if (has_named(before) || has_named(after)) edits.set(fact, after);
    if (before.empty()) of_union.added.push_back(fact);
    if (after.empty()) of_union.removed.push_back(fact);
  }
  if (!edits.empty()) state.update(Tree::memberships, edits);
  return of_union;
}

void change_graph_sizes(MutableState& state, std::span<const GraphChange> changes) {
  std::map<Id, GraphChange> named;
  EditList sizes;
  for (const GraphChange& change : changes) {
    if (change.graph.empty()) continue;
    const Id id = graph_id(change.graph);
    GraphLeaf leaf = state.leaf<GraphLeaf>(Tree::graphs, id).value_or(GraphLeaf{change.graph});
    if (leaf.name != change.graph || !named.emplace(id, change).second)
      fail(ErrorKind::malformed, "graph ", quote(change.graph), " has the id of another");
    leaf.facts = changed_count(leaf.facts, change.added.size(), change.removed.size());
    leaf.facts > 0 ? sizes.put(id, encoded(leaf)) : sizes.erase(id);
  }
  if (named.empty()) return;
  state.update(Tree::graphs, sizes);
  EntityCountEdits counts(std::move(named));
  state.update(Tree::graph_entities, counts);
}

}  // namespace bbg
