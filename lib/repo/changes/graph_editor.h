// Works out what `add --update`, `add --replace` and `rm` have to stage. It sees the graphs as they will be
// once all that is already staged is committed.
#pragma once

#include "bbg/repo/changes/label_finders.h"
#include "bbg/state/facts/fact_finder.h"

namespace bbg {

/// An attribute of an entity for which a file gives no value, as with an empty cell.
struct EmptyCell {
  Id entity;
  std::string attribute;  ///< As it is spelled.
};

/// Words as the claim `facts` takes them, with nullopt for `_`.
struct FactPattern {
  std::optional<std::string> entity;
  std::optional<std::string> attribute;
  std::optional<std::string> value;
};

class GraphEditor {
 public:
  /// Keeps references to all three.
  GraphEditor(StateReader& state, const HashSuite& suite, FactPatch& staged);

  [[nodiscard]] Tribles facts_in(std::string_view graph, const std::optional<Id>& entity = std::nullopt);
  /// The result refers to this.
  [[nodiscard]] LabelLookup labels() { return labels_.lookup(); }

  /// Adds `facts`, and removes the other values of each entity and attribute among them or in `empty`. A
  /// blank node or a nested object that only such a value pointed at goes too.
  [[nodiscard]] GraphEdit update(std::string_view graph, FactChange& facts, std::span<const EmptyCell> empty);

  /// Removes those of `facts` that hold, from one graph or from all.
  [[nodiscard]] GraphEdits removal_of(std::span<const Trible> facts, const std::optional<std::string>& graph);
  /// The facts that match, in any graph. Some may be staged for removal already.
  [[nodiscard]] Tribles find(const FactPattern& pattern);

 private:
  [[nodiscard]] bool owns_value(const Trible& fact);
  void remove_orphans(std::string_view graph, const Tribles& wanted, Tribles& removed);

  StateReader& state_;
  FactPatch& staged_;
  FactFinder finder_;
  PendingLabels labels_;
};

}  // namespace bbg
