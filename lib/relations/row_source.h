// Where the rows of a stored relation are in the trees, and how they read. Internal.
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
  /// Where all rows that fit are, among others. Nothing if that is everywhere.
  [[nodiscard]] virtual std::optional<std::vector<Namespace>> locate(const Pattern& pattern) = 0;
  /// Appends the rows there.
  virtual void read(std::span<const Namespace> places, RowList& rows) = 0;
  /// Where a row could be that only one of two states has.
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

/// A query's integers have a sign, and only a liar's root holds an amount that does not fit. Throws
/// `malformed`.
[[nodiscard]] inline Datum amount_of(std::uint64_t amount) {
  if (amount > max_amount) fail(ErrorKind::malformed, "an amount is too large");
  return static_cast<std::int64_t>(amount);
}

}  // namespace bbg::ask
