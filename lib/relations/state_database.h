// A state as the stored relations of a query. It reads through a StateReader alone, so the same query runs on
// the index, while a proof is recorded, and on a proof's witness.
#pragma once

#include "bbg/relations/query.h"
#include "bbg/relations/state_relation.h"

namespace bbg::ask {

class StateDatabase final : public Database {
 public:
  /// If `options` has a plan, the database reads only what that plan needs.
  StateDatabase(const QuerySubject& subject, NameDictionary& names, const Options& options = {});

  [[nodiscard]] std::optional<Schema> schema_of(std::string_view name) override;
  [[nodiscard]] Relation& rows_of(const Projection& projection) override { return relation_of(projection); }
  [[nodiscard]] std::vector<std::string> relation_names() override;

  /// Treats an unknown attribute as an empty relation instead of an error.
  void allow_any_attribute() { allows_any_attribute_ = true; }
  [[nodiscard]] StateRelation& relation_of(const Projection& projection);
  /// The built-in relation of this name, or null for any other name, such as an attribute's.
  [[nodiscard]] const BuiltInRelation* built_in(std::string_view name) const;

 private:
  RowContext context_;
  Options options_;
  std::vector<BuiltInRelation> built_ins_;
  std::map<Projection, StateRelation> relations_;
  bool allows_any_attribute_ = false;
};

}  // namespace bbg::ask
