#include "change_printer.h"

#include "bbg/base/sort.h"
#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_writer.h"
#include "bbg/formats/rdf/rdf_patch.h"
#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/changes/label_finders.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/touched_axons.h"
#include "bbg/trible/values/value.h"

namespace bbg::cli {
namespace {

using FactVisitor = std::function<void(const std::string& graph, const Fact& fact, bool is_added)>;

/// Visits the changes to each attribute of each entity, in order of their names.
void visit_by_name(const GraphEdit& edit, const LabelLookup& labels,
                   const std::function<void(const GraphEdit&)>& visit) {
  std::vector<std::pair<std::string_view, Id>> entities;
  for (const Tribles* facts : {&edit.removed, &edit.added}) {
    for (const Trible& fact : *facts) {
      if (!entities.empty() && entities.back().second == fact.entity) continue;
      const Label* label = labels(fact.entity);
      entities.emplace_back(label != nullptr ? std::string_view(label->name) : "", fact.entity);
    }
  }
  sort_distinct(entities);
  for (const auto& [name, entity] : entities) {
    std::map<AttributeName, GraphEdit> attributes;
    for (const auto side : {&GraphEdit::removed, &GraphEdit::added}) {
      for (const Trible& fact : facts_about(edit.*side, entity))
        (attributes[AttributeName::of(fact.attribute, labels)].*side).push_back(fact);
    }
    for (const auto& [attribute, values] : attributes) visit(values);
  }
}

/// In each graph the removals come first, as a patch needs them to.
void visit_facts(const Changes& changes, const FactNames& names, const FactVisitor& visit) {
  FactDecoder decoder(names.labels, names.blobs);
  for (const auto& entry : changes.facts) {
    Tribles added;
    visit_by_name(entry.second, names.labels, [&](const GraphEdit& values) {
      for (const Trible& fact : values.removed) visit(entry.first, decoder.decode(fact), false);
      added.insert(added.end(), values.added.begin(), values.added.end());
    });
    for (const Trible& fact : added) visit(entry.first, decoder.decode(fact), true);
  }
}

enum class AxonChange : std::uint8_t { added, removed, changed };
constexpr std::array<std::string_view, 3> change_names{"added", "removed", "changed"};

std::size_t change_of(const AxonWeights& axon) {
  if (axon.old_weight == 0) return static_cast<std::size_t>(AxonChange::added);
  return static_cast<std::size_t>(axon.weight == 0 ? AxonChange::removed : AxonChange::changed);
}

/// A commit with no bbg commit behind it has no links.
void with_state(Repository& repository, const std::optional<Commit>& commit,
                const std::function<void(ProvableState&)>& read) {
  if (commit) return repository.read_state(*commit, read);
  IndexedState empty = repository.index().empty_state(hash_suite(SuiteId::blake3));
  read(empty);
}

/// Equal for two commits whose axons and signals are, which spares reading their states.
std::vector<Digest> link_roots(BlobSource& blobs, const std::optional<Commit>& commit) {
  if (!commit) return {};
  const Checkpoint checkpoint = commit->read_checkpoint(blobs);
  if (checkpoint.is_empty(Tree::applied)) return {};
  return {checkpoint.tree_root(Tree::particles), checkpoint.tree_root(Tree::applied)};
}

}  // namespace

Changes Changes::between(Repository& repository, const std::optional<Commit>& before, const Commit& after) {
  Store& store = repository.store();
  Changes changes{FactHistory(repository, store).difference(before, after)};
  const std::optional<Commit> first = before ? last_state_of(store, *before) : std::nullopt;
  const std::optional<Commit> second = last_state_of(store, after);
  if (link_roots(store, first) == link_roots(store, second)) return changes;
  with_state(repository, first, [&](ProvableState& older) {
    with_state(repository, second, [&](ProvableState& newer) {
      changes.axons = changed_axons(older, newer);
      changes.skipped = newly_skipped(older, newer);
    });
  });
  return changes;
}

void Changes::keep_only_about(std::string_view name, const HashSuite& suite) {
  const Id id = id_of(Name::parse(name));
  const auto is_other = [&](const Trible& fact) { return fact.entity != id && fact.value != id_value(id); };
  for (auto& [graph, edit] : facts) {
    std::erase_if(edit.added, is_other);
    std::erase_if(edit.removed, is_other);
  }
  std::erase_if(facts, [](const auto& entry) { return entry.second.empty(); });
  const Cid cid = particle_named_like(name).id(suite);
  std::erase_if(axons, [&](const AxonWeights& axon) {
    return ParticleRef::parse(axon.from).id(suite) != cid && ParticleRef::parse(axon.to).id(suite) != cid;
  });
  skipped.clear();
}

std::string graph_suffix(std::string_view graph) {
  return graph.empty() ? "" : concat(" (graph ", printable(graph), ')');
}

void print_changes(Console& console, const Changes& changes, const FactNames& names) {
  FactDecoder decoder(names.labels, names.blobs);
  for (const auto& [graph, edit] : changes.facts) {
    const std::string suffix = graph_suffix(graph);
    visit_by_name(edit, names.labels, [&](const GraphEdit& values) {
      if (values.removed.size() == 1 && values.added.size() == 1) {
        const std::string old_fact = fact_line(decoder.decode(values.removed.front()));
        return console.line("~ ", old_fact, " to ", term_line(decoder.value_of(values.added.front())),
                            suffix);
      }
      for (const Trible& fact : values.removed) console.line("- ", fact_line(decoder.decode(fact)), suffix);
      for (const Trible& fact : values.added) console.line("+ ", fact_line(decoder.decode(fact)), suffix);
    });
  }
  constexpr std::string_view signs = "+-~";
  for (const AxonWeights& axon : changes.axons) {
    console.line(signs.at(change_of(axon)), ' ', printable(axon.from), " -> ", printable(axon.to),
                 ": weight ", axon.old_weight, " to ", axon.weight);
  }
  for (const SignalId& signal : changes.skipped) console.line("! skipped signal ", signal);
}

void write_changes(const Changes& changes, const FactNames& names,
                   const std::function<void(const std::function<void(JsonWriter&)>&)>& emit) {
  visit_facts(changes, names, [&](const std::string& graph, const Fact& fact, bool is_added) {
    emit([&](JsonWriter& json) {
      write_fact_fields(json.field("kind", "fact").field("change", is_added ? "added" : "removed"), fact);
      if (!graph.empty()) json.field("graph", graph);
    });
  });
  for (const AxonWeights& axon : changes.axons) {
    emit([&](JsonWriter& json) {
      json.field("kind", "axon").field("change", change_names.at(change_of(axon)));
      json.field("from", axon.from).field("to", axon.to);
      json.field("old_weight", axon.old_weight).field("weight", axon.weight);
    });
  }
  for (const SignalId& signal : changes.skipped)
    emit([&](JsonWriter& json) {
      json.field("kind", "signal").field("change", "skipped").field("signal", signal);
    });
}

void print_patch(Console& console, const Changes& changes, const FactNames& names) {
  if (!changes.axons.empty())
    console.warn(concat("a patch holds only facts, so it leaves out the changes to ",
                        counted(changes.axons.size(), "link")));
  PatchWriter patch(console.output());
  visit_facts(changes, names, [&](const std::string& graph, const Fact& fact, bool is_added) {
    patch.add({is_added, graph, fact});
  });
  patch.finish();
}

void print_totals(Context& context, const Changes& changes) {
  std::array<std::size_t, change_names.size()> axons{};
  for (const AxonWeights& axon : changes.axons) ++axons.at(change_of(axon));
  const FactCounts facts = FactCounts::of(changes.facts);
  if (!context.wants_json()) {
    for (const auto& [graph, edit] : changes.facts) {
      context.console().line(counted(edit.added.size(), "fact"), " added, ", edit.removed.size(), " removed",
                             graph_suffix(graph));
    }
    if (!changes.axons.empty())
      context.console().line(counted(axons[0], "link"), " added, ", axons[1], " removed, ", axons[2],
                             " changed");
    return;
  }
  context.print_object([&](JsonWriter& json) {
    json.field("kind", "totals").field("added", facts.added).field("removed", facts.removed);
    json.key("graphs").begin_array();
    for (const auto& [graph, edit] : changes.facts) {
      json.begin_object().field("graph", graph.empty() ? std::nullopt : std::optional(graph));
      json.field("added", edit.added.size()).field("removed", edit.removed.size()).end_object();
    }
    json.end_array().key("links").begin_object();
    for (std::size_t i = 0; i < axons.size(); ++i) json.field(change_names.at(i), axons.at(i));
    json.end_object();
  });
}

}  // namespace bbg::cli
