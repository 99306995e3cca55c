// Finds facts in the three fact trees by what people know of them: names, and values as text.
#pragma once

#include <map>
#include <set>

#include "bbg/state/state.h"
#include "bbg/trible/label.h"

namespace bbg {

/// Pairs of a schema and a value.
using Readings = std::set<std::pair<Id, Value>>;

/// Every schema and value that is shown as `text`. Text alone does not say whether it is a string, a number
/// or a name.
[[nodiscard]] Readings readings_of(std::string_view text);

/// Where the facts are that have `id` as their entity, their attribute or their value.
[[nodiscard]] std::array<Namespace, 3> facts_using(const Id& id);

class FactFinder {
 public:
  /// Keeps references to `state` and `suite`.
  FactFinder(StateReader& state, const HashSuite& suite) : state_(state), suite_(suite) {}

  /// The label of `id`, or null if it has none. It lasts as long as the FactFinder.
  [[nodiscard]] const Label* label_of(const Id& id);
  [[nodiscard]] Id schema_read_by(const Trible& fact);
  /// The ids of the attributes with this name, ascending.
  [[nodiscard]] std::vector<Id> attributes_named(const Name& name);

  /// The namespaces of the facts with this entity, this attribute and a value among `readings`; nullopt
  /// matches any. Without an attribute, they may also hold facts whose value has the same bytes under another
  /// schema.
  [[nodiscard]] std::vector<Namespace> locate(const std::optional<Id>& entity,
                                              const std::optional<Id>& attribute,
                                              const std::optional<Readings>& readings);
  void visit(const Namespace& place, const std::function<void(const Trible&)>& visit_fact);

 private:
  StateReader& state_;
  const HashSuite& suite_;
  std::map<Id, std::optional<Label>> labels_;
};

}  // namespace bbg
