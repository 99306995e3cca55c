// RowSource: finds the rows of a stored relation in the state's trees, and decodes them. Also lists the
// built-in relations.
#pragma once

#include "bbg/ask/join/row_list.h"
#include "bbg/relations/name_dictionary.h"
#include "bbg/state/facts/fact_finder.h"

namespace bbg::ask {

/// What all sources of one database read from.
struct RowContext {
  const HashSuite& suite;
  StateReader& state;
  BlobSource& strings;
  NameDictionary& names;
  FactFinder facts{state, suite};
};

/// For each column of a projection, its term if that is known.
using Pattern = std::vector<std::optional<Term>>;

class RowSource {
 public:
  virtual ~RowSource() = default;

  [[nodiscard]] virtual std::vector<Namespace> everything() = 0;
  /// Namespaces that hold every row that fits `pattern`, and perhaps others; nullopt if the whole relation
  /// has to be read.
  [[nodiscard]] virtual std::optional<std::vector<Namespace>> locate(const Pattern& pattern) = 0;
  /// Appends the rows that are stored in `places`.
  virtual void read(std::span<const Namespace> places, RowList& rows) = 0;
  /// Namespaces that hold every row that only one of the two states has.
  [[nodiscard]] virtual std::vector<Namespace> differences(ProvableState& before, ProvableState& after) = 0;
};

/// A relation whose name no attribute can take.
struct BuiltInRelation {
  std::string_view name;
  Schema schema;
  std::function<std::unique_ptr<RowSource>(RowContext&, const Projection&)> open;
};

[[nodiscard]] BuiltInRelation axon_relation();
[[nodiscard]] BuiltInRelation fact_relation();
/// Particles, neurons, and what neurons own or claim.
[[nodiscard]] std::vector<BuiltInRelation> leaf_relations();

[[nodiscard]] Schema attribute_schema();
[[nodiscard]] std::unique_ptr<RowSource> open_attribute(RowContext& context, const Projection& projection);

/// An amount as a query's signed integer. Throws `malformed` if it does not fit, which happens only under a
/// dishonest root.
[[nodiscard]] inline Datum amount_of(std::uint64_t amount) {
  if (amount > max_amount) fail(ErrorKind::malformed, "an amount is too large");
  return static_cast<std::int64_t>(amount);
}

}  // namespace bbg::ask
