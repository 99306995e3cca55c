#include "bbg/state/facts/graphs.h"

#include "bbg/base/sort.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/trible/label.h"

namespace bbg {
namespace {

void read_membership(ByteView value, GraphIds& graphs) {
  graphs.clear();
  for (ByteReader in(value); !in.at_end();) graphs.push_back(in.fixed<Id>());
  if (graphs.empty() || graphs.back() == Id() || !is_sorted_distinct(graphs))
    fail(ErrorKind::malformed, "the list of a fact's graphs is not valid");
}

/// The facts in `range` that have a leaf in `memberships`, and of which `graph` is, or is not, a holder.
void append_members(StateReader& state, const KeyRange& range, const Id& graph, bool is_member,
                    Tribles& facts) {
  GraphIds graphs;
  state.scan(Tree::memberships, range, [&](ByteView key, ByteView value) {
    read_membership(value, graphs);
    if (std::ranges::binary_search(graphs, graph) == is_member)
      facts.push_back(trible_in(Tree::facts_eav, key));
  });
}

Tribles unnamed_facts(StateReader& state, const KeyRange& range) {
  Tribles all;
  state.scan(Tree::facts_eav, range,
             [&](ByteView key, ByteView) { all.push_back(trible_in(Tree::facts_eav, key)); });
  Tribles elsewhere;
  append_members(state, range, Id(), false, elsewhere);
  return elsewhere.empty() ? std::move(all) : difference_of(all, elsewhere);
}

}  // namespace

void check_graph_name(std::string_view name, ErrorKind kind) {
  if (name.size() > max_graph_name_size || !is_utf8(name))
    fail(kind, "the name of a graph must be UTF-8 text of at most ", max_graph_name_size, " bytes");
}

Id graph_id(std::string_view name) {
  return id_of({name});
}

void find_graphs_with(StateReader& state, const Trible& fact, GraphIds& graphs) {
  const KeyRange key = KeyRange::starting_with(fact_key(Tree::facts_eav, fact));
  graphs.clear();
  state.scan(Tree::memberships, key, [&](ByteView, ByteView value) { read_membership(value, graphs); });
  if (graphs.empty()) state.scan(Tree::facts_eav, key, [&](ByteView, ByteView) { graphs.emplace_back(); });
}

std::vector<GraphLeaf> named_graphs(StateReader& state) {
  std::vector<GraphLeaf> graphs;
  state.scan(Tree::graphs, KeyRange::starting_with({}),
             [&](ByteView, ByteView value) { graphs.push_back(GraphLeaf::decode(value)); });
  std::ranges::sort(graphs, {}, &GraphLeaf::name);
  return graphs;
}

Tribles facts_in_graph(StateReader& state, std::string_view graph, const std::optional<Id>& entity) {
  const KeyRange range = KeyRange::starting_with(entity ? ByteView(*entity) : ByteView());
  if (graph.empty()) return unnamed_facts(state, range);
  const Id id = graph_id(graph);
  Tribles facts;
  if (entity) {
    append_members(state, range, id, true, facts);
    return facts;
  }
  state.scan(Tree::graph_entities, KeyRange::starting_with(id), [&](ByteView key, ByteView) {
    append_members(state, KeyRange::starting_with(key.subspan(Id::size())), id, true, facts);
  });
  return facts;
}

void drop_idle_edits(StateReader& state, GraphEdits& edits) {
  // Nothing is changed until all look-ups have succeeded, so that a caller can try again.
  std::vector<bool> holds;
  GraphIds graphs;
  for (const auto& [graph, edit] : edits) {
    const Id id = graph_id(graph);
    for (const Tribles* facts : {&edit.added, &edit.removed}) {
      for (const Trible& fact : *facts) {
        find_graphs_with(state, fact, graphs);
        holds.push_back(std::ranges::binary_search(graphs, id));
      }
    }
  }
  auto next = holds.cbegin();
  const auto keep_if_held_is = [&](bool wanted, Tribles& facts) {
    std::size_t kept = 0;
    for (const Trible& fact : facts) {
      if (*next++ == wanted) facts[kept++] = fact;
    }
    facts.resize(kept);
  };
  for (auto& [graph, edit] : edits) {
    keep_if_held_is(false, edit.added);
    keep_if_held_is(true, edit.removed);
  }
  std::erase_if(edits, [](const auto& entry) { return entry.second.empty(); });
}

}  // namespace bbg
