#include "bbg/repo/changes/fact_merge.h"

#include "bbg/base/sort.h"
#include "bbg/state/facts/fact_finder.h"
#include "bbg/state/facts/graphs.h"
#include "bbg/trible/fact_encoder.h"

namespace bbg {
namespace {

/// Three sorted sets of facts.
struct Sides {
  Tribles base;
  Tribles ours;
  Tribles theirs;

  [[nodiscard]] Tribles clean_merge() const { return merged(base, ours, theirs); }

  /// A fact is in the result if both sides have it, or if one side added it.
  [[nodiscard]] static Tribles merged(const Tribles& base, const Tribles& ours, const Tribles& theirs) {
    return union_of(intersection_of(ours, theirs), difference_of(union_of(ours, theirs), base));
  }

  [[nodiscard]] bool both_removed_one() const { return !difference_of(base, union_of(ours, theirs)).empty(); }

  [[nodiscard]] bool one_emptied_and_one_added() const {
    return !base.empty() && (ours.empty() || theirs.empty()) &&
           !std::ranges::includes(base, ours.empty() ? theirs : ours);
  }

  [[nodiscard]] bool both_only_added() const {
    return std::ranges::includes(ours, base) && std::ranges::includes(theirs, base) &&
           !std::ranges::includes(ours, theirs) && !std::ranges::includes(theirs, ours);
  }
};

/// The values of one attribute of one entity.
struct AttributeValues {
  Id entity;
  AttributeName attribute;
  Sides values;
};

/// The entities about which two versions differ, ascending.
std::vector<Id> entities_changed(const GraphEdit& from, const GraphEdit& to) {
  Tribles differing;
  std::ranges::set_symmetric_difference(from.added, to.added, std::back_inserter(differing));
  std::ranges::set_symmetric_difference(from.removed, to.removed, std::back_inserter(differing));
  std::vector<Id> entities;
  std::ranges::transform(differing, std::back_inserter(entities), &Trible::entity);
  sort_distinct(entities);
  return entities;
}

/// Merges one graph.
class GraphMerge {
 public:
  GraphMerge(const MergeGround& ground, const MergeOptions& options, const std::string& graph,
             FactVersions& versions, MergedFacts& result)
      : ground_(ground),
        options_(options),
        graph_(graph),
        base_(versions.base[graph]),
        ours_(versions.ours[graph]),
        theirs_(versions.theirs[graph]),
        result_(result),
        clean_{Sides::merged(base_.added, ours_.added, theirs_.added),
               Sides::merged(base_.removed, ours_.removed, theirs_.removed)},
        decoder_(ground.labels, ground.blobs),
        chosen_(ground.blobs) {}

  void run() {
    std::vector<Id> contested;
    std::ranges::set_intersection(entities_changed(base_, ours_), entities_changed(base_, theirs_),
                                  std::back_inserter(contested));
    for (const Id& entity : contested) compare(entity);
    for (const auto& [attribute, slots] : united_) check_united(attribute, slots);

    // Each settled slot is emptied, and then given its chosen values.
    sort_tribles(dropped_);
    sort_tribles(kept_);
    FactPatch patch{{{graph_, std::move(clean_)}}};
    patch.then({{{graph_, {{}, std::move(dropped_)}}}});
    patch.then({{{graph_, {std::move(kept_), {}}}}});
    patch.then(FactPatch::adding(chosen_.finish(), graph_));
    result_.patch.then(std::move(patch));
  }

 private:
  void compare(const Id& entity) {
    const Tribles held = facts_in_graph(ground_.state, graph_, entity);
    const auto facts_in = [&](const GraphEdit& version) {
      return union_of(difference_of(held, facts_about(version.removed, entity)),
                      facts_about(version.added, entity));
    };
    const Sides whole{facts_in(base_), facts_in(ours_), facts_in(theirs_)};
    std::map<AttributeName, Sides> attributes;
    for (const auto side : {&Sides::base, &Sides::ours, &Sides::theirs}) {
      for (const Trible& fact : whole.*side)
        (attributes[AttributeName::of(fact.attribute, ground_.labels)].*side).push_back(fact);
    }
    const bool entity_conflicts = whole.one_emptied_and_one_added();
    for (auto& [attribute, values] : attributes) {
      if (values.ours == values.theirs) continue;
      if (entity_conflicts || values.both_removed_one()) {
        settle({entity, attribute, std::move(values)});
      } else if (values.both_only_added()) {
        united_[attribute].push_back({entity, attribute, std::move(values)});
      }
    }
  }

  void check_united(const AttributeName& attribute, std::span<const AttributeValues> slots) {
    if (!has_one_value_elsewhere(attribute, slots)) return;
    if (options_.strict) {
      for (const AttributeValues& slot : slots) settle(slot);
      return;
    }
    result_.warnings.push_back(concat(
        "both sides added a value for ", quote(attribute.spelling), " of ", quote(name_of(slots.front())),
        slots.size() > 1 ? concat(" and of ", slots.size() - 1, " more") : "",
        ", which has one value everywhere else; all are kept, and --strict makes this a conflict"));
  }

  bool has_one_value_elsewhere(const AttributeName& attribute, std::span<const AttributeValues> slots) {
    const auto is_it = [&](const Id& id) { return AttributeName::of(id, ground_.labels) == attribute; };
    std::vector<Id> entities;
    for (const Trible& fact : clean_.added) {
      if (is_it(fact.attribute)) entities.push_back(fact.entity);
    }
    FactFinder finder(ground_.state, ground_.suite);
    Tribles held;
    for (const Id& id : finder.attributes_named(Name::parse(attribute.spelling))) {
      if (is_it(id))
        finder.visit({Tree::facts_ave, to_bytes(id)}, [&](const Trible& fact) { held.push_back(fact); });
    }
    sort_tribles(held);
    const Id graph = graph_id(graph_);
    GraphIds holders;
    for (const Trible& fact : difference_of(held, clean_.removed)) {
      find_graphs_with(ground_.state, fact, holders);
      if (std::ranges::binary_search(holders, graph)) entities.push_back(fact.entity);
    }
    std::erase_if(entities, [&](const Id& id) {
      return std::ranges::binary_search(slots, id, {}, &AttributeValues::entity);
    });
    std::ranges::sort(entities);
    return is_sorted_distinct(entities);
  }

  void settle(const AttributeValues& slot) {
    const auto& [base, ours, theirs] = slot.values;
    FactConflict conflict{graph_,          name_of(slot),   slot.attribute.spelling, slot.attribute.language,
                          values_of(base), values_of(ours), values_of(theirs)};
    const std::optional<Settlement> settlement = options_.settle ? options_.settle(conflict) : std::nullopt;
    if (!settlement) {
      result_.conflicts.push_back(std::move(conflict));
      return;
    }
    result_.settled_any = true;
    std::ranges::copy(slot.values.clean_merge(), std::back_inserter(dropped_));
    if (const auto* values = std::get_if<std::vector<KeptTerm>>(&*settlement)) {
      for (const KeptTerm& value : *values)
        chosen_.add({Name::parse(conflict.entity), Name::parse(conflict.attribute), value.term()});
      return;
    }
    const Take take = std::get<Take>(*settlement);
    if (take != Take::theirs) kept_.insert(kept_.end(), ours.begin(), ours.end());
    if (take != Take::ours) kept_.insert(kept_.end(), theirs.begin(), theirs.end());
  }

  std::string name_of(const AttributeValues& slot) const {
    const Label* label = ground_.labels(slot.entity);
    const bool is_named = label != nullptr && label->names_entity();
    return Name{is_named ? std::string_view(label->name) : "", slot.entity}.spelling();
  }

  std::vector<KeptTerm> values_of(const Tribles& facts) {
    std::vector<KeptTerm> values;
    for (const Trible& fact : facts) values.push_back(KeptTerm::of(decoder_.value_of(fact)));
    std::ranges::stable_sort(values, {}, &KeptTerm::text);
    return values;
  }

  const MergeGround& ground_;
  const MergeOptions& options_;
  const std::string& graph_;
  const GraphEdit& base_;
  const GraphEdit& ours_;
  const GraphEdit& theirs_;
  MergedFacts& result_;

  GraphEdit clean_;  ///< The result if nothing conflicted.
  std::map<AttributeName, std::vector<AttributeValues>> united_;
  FactDecoder decoder_;
  Tribles dropped_;
  Tribles kept_;
  FactEncoder chosen_;
};

}  // namespace

MergedFacts merge_facts(const MergeGround& ground, FactVersions versions, const MergeOptions& options) {
  std::set<std::string> graphs;
  for (const GraphEdits* version : {&versions.base, &versions.ours, &versions.theirs}) {
    for (const auto& [graph, edit] : *version) graphs.insert(graph);
  }
  MergedFacts result;
  for (const std::string& graph : graphs) GraphMerge(ground, options, graph, versions, result).run();
  if (result.settled_any) drop_idle_edits(ground.state, result.patch.graphs);
  std::erase_if(result.patch.graphs, [](const auto& entry) { return entry.second.empty(); });
  std::ranges::sort(result.conflicts, {}, [](const FactConflict& conflict) {
    return std::tie(conflict.graph, conflict.entity, conflict.attribute, conflict.language);
  });
  return result;
}

}  // namespace bbg
