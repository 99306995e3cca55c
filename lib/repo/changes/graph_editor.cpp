#include "bbg/repo/changes/graph_editor.h"

#include "bbg/state/facts/graphs.h"
#include "bbg/trible/values/value.h"

namespace bbg {

GraphEditor::GraphEditor(StateReader& state, const HashSuite& suite, FactPatch& staged)
    : state_(state),
      staged_(staged),
      finder_(state, suite),
      labels_(staged.metadata, staged.blobs, [this](const Id& id) { return finder_.label_of(id); }) {}

Tribles GraphEditor::facts_in(std::string_view graph, const std::optional<Id>& entity) {
  Tribles facts = facts_in_graph(state_, graph, entity);
  const auto edit = staged_.graphs.find(graph);
  if (edit == staged_.graphs.end()) return facts;
  const auto& [added, removed] = edit->second;
  return entity ? union_of(difference_of(facts, facts_about(removed, *entity)), facts_about(added, *entity))
                : edit->second.applied_to(facts);
}

GraphEdit GraphEditor::update(std::string_view graph, FactChange& facts, std::span<const EmptyCell> empty) {
  PendingLabels all_labels(facts.metadata, facts.blobs, labels());
  std::map<Id, AttributeName> names;
  const auto name_of = [&](const Trible& fact) -> const AttributeName& {
    const auto [entry, is_new] = names.try_emplace(fact.attribute);
    if (is_new) entry->second = AttributeName::of(fact.attribute, all_labels.lookup());
    return entry->second;
  };
  std::map<Id, std::vector<const EmptyCell*>> entities;
  for (const Trible& fact : facts.content) entities.try_emplace(entities.end(), fact.entity);
  for (const EmptyCell& cell : empty) entities[cell.entity].push_back(&cell);

  GraphEdit edit;
  for (const auto& [entity, cells] : entities) {
    const std::span<const Trible> wanted = facts_about(facts.content, entity);
    const GraphEdit own = GraphEdit::between(facts_in(graph, entity), wanted);
    edit.added.insert(edit.added.end(), own.added.begin(), own.added.end());
    if (own.removed.empty()) continue;
    std::set<AttributeName> given;
    for (const Trible& fact : wanted) given.insert(name_of(fact));
    for (const EmptyCell* cell : cells) given.insert({cell->attribute, ""});
    std::ranges::copy_if(own.removed, std::back_inserter(edit.removed),
                         [&](const Trible& fact) { return given.contains(name_of(fact)); });
  }
  remove_orphans(graph, facts.content, edit.removed);
  return edit;
}

/// Whether the value is a blank node, or an object that was nested in the fact's entity.
bool GraphEditor::owns_value(const Trible& fact) {
  const Label* attribute = labels_.label_of(fact.attribute);
  const std::optional<Id> id = ValueCodec<Id>::decode(fact.value);
  if (attribute == nullptr || attribute->schema != schema_id::gen_id || !id) return false;
  const Label* value = labels_.label_of(*id);
  const Label* entity = labels_.label_of(fact.entity);
  return value != nullptr &&
         (value->name.starts_with("_:") ||
          (entity != nullptr && value->name.starts_with(concat(entity->name, '/', attribute->name, '/'))));
}

void GraphEditor::remove_orphans(std::string_view graph, const Tribles& wanted, Tribles& removed) {
  std::map<Id, std::uint64_t> lost_references;
  for (std::size_t i = 0; i < removed.size(); ++i) {
    if (!owns_value(removed[i])) continue;
    const Id node = read_id_value(removed[i].value);
    // One that is only staged has no reference in the state yet.
    const std::uint64_t references =
        std::max<std::uint64_t>(state_.count({Tree::facts_vea, to_bytes(id_value(node))}), 1);
    if (++lost_references[node] != references || !facts_about(wanted, node).empty()) continue;
    std::ranges::copy(facts_in(graph, node), std::back_inserter(removed));
  }
  sort_tribles(removed);
}

GraphEdits GraphEditor::removal_of(std::span<const Trible> facts, const std::optional<std::string>& graph) {
  std::map<Id, std::string> names{{Id(), ""}};
  for (GraphLeaf& leaf : named_graphs(state_)) names[graph_id(leaf.name)] = std::move(leaf.name);
  GraphEdits edits;
  GraphIds holders;
  for (const Trible& fact : facts) {
    find_graphs_with(state_, fact, holders);
    for (const Id& id : holders) edits[names.at(id)].removed.push_back(fact);
  }
  for (const auto& [name, staged] : staged_.graphs) {
    Tribles& removed = edits[name].removed;
    removed = union_of(difference_of(removed, staged.removed), intersection_of(staged.added, facts));
  }
  std::erase_if(edits,
                [&](const auto& entry) { return entry.second.empty() || (graph && entry.first != *graph); });
  return edits;
}

Tribles GraphEditor::find(const FactPattern& pattern) {
  const auto entity = pattern.entity ? std::optional(id_of(Name::parse(*pattern.entity))) : std::nullopt;
  const auto attribute = pattern.attribute ? std::optional(Name::parse(*pattern.attribute)) : std::nullopt;
  const auto readings = pattern.value ? std::optional(readings_of(*pattern.value)) : std::nullopt;

  Tribles facts;
  std::vector<std::optional<Id>> attributes(1);
  if (attribute) {
    const std::vector<Id> named = finder_.attributes_named(*attribute);
    attributes.assign(named.begin(), named.end());
  }
  for (const std::optional<Id>& id : attributes) {
    for (const Namespace& place : finder_.locate(entity, id, readings))
      finder_.visit(place, [&](const Trible& fact) { facts.push_back(fact); });
  }
  for (const auto& [graph, edit] : staged_.graphs)
    facts.insert(facts.end(), edit.added.begin(), edit.added.end());

  std::erase_if(facts, [&](const Trible& fact) {
    if (entity && fact.entity != *entity) return true;
    const Label* label = labels_.label_of(fact.attribute);
    if (attribute && (attribute->has_text() ? label == nullptr || label->name != attribute->text
                                            : fact.attribute != attribute->id))
      return true;
    const ValueSchema& schema = schema_of(label, SchemaRegistry::builtin());
    return readings &&
           !readings->contains({schema.is_valid(fact.value) ? schema.id() : schema_id::unknown, fact.value});
  });
  sort_tribles(facts);
  return facts;
}

}  // namespace bbg
