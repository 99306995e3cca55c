#include "bbg/relations/state_database.h"

#include "bbg/ask/costs.h"
#include "bbg/base/text.h"

namespace bbg::ask {

StateDatabase::StateDatabase(const QuerySubject& subject, NameDictionary& names, const Options& options)
    : Database(names),
      context_{subject.suite, subject.state, subject.strings, names},
      options_(options),
      built_ins_(leaf_relations()) {
  built_ins_.insert(built_ins_.end(), {axon_relation(), fact_relation()});
}

const BuiltInRelation* StateDatabase::built_in(std::string_view name) const {
  const auto found = std::ranges::find(built_ins_, name, &BuiltInRelation::name);
  return found == built_ins_.end() ? nullptr : &*found;
}

std::optional<Schema> StateDatabase::schema_of(std::string_view name) {
  if (const BuiltInRelation* relation = built_in(name)) return relation->schema;
  if (!Name::is_valid(name)) return std::nullopt;
  const std::size_t attributes = context_.facts.attributes_named(Name::parse(name)).size();
  budget.work_on(name.size() + attributes * bytes_of::label);
  return allows_any_attribute_ || attributes > 0 ? std::optional(attribute_schema()) : std::nullopt;
}

StateRelation& StateDatabase::relation_of(const Projection& projection) {
  if (const auto known = relations_.find(projection); known != relations_.end()) return known->second;
  Plan* const plan = options_.plan;
  const auto before_whole_read = [plan, projection, may_add = options_.extends_plan] {
    if (plan != nullptr && may_add) plan->read_whole.insert(projection);
    if (plan != nullptr && !plan->read_whole.contains(projection))
      fail(ErrorKind::malformed, "its plan does not say that all of ", quote(projection.relation),
           " is read");
  };
  using enum StateRelation::ReadAhead;
  const auto read_ahead = plan == nullptr         ? to_save_time
                          : options_.extends_plan ? if_a_proof_hardly_grows
                                                  : never;
  const BuiltInRelation* fixed = built_in(projection.relation);
  std::unique_ptr<RowSource> source =
      fixed != nullptr ? fixed->open(context_, projection) : open_attribute(context_, projection);
  const std::size_t key_columns =
      fixed != nullptr ? fixed->schema.key_columns : attribute_schema().key_columns;
  const auto added = relations_.try_emplace(projection, std::move(source), context_, projection.width(),
                                            key_columns, read_ahead, before_whole_read);
  StateRelation& relation = added.first->second;
  // Reading it first keeps what else is read from depending on when the join would have come to it.
  if (plan != nullptr && plan->read_whole.contains(projection)) relation.read_whole();
  return relation;
}

std::vector<std::string> StateDatabase::relation_names() {
  std::vector<std::string> names;
  names.reserve(built_ins_.size());
  for (const BuiltInRelation& relation : built_ins_) names.emplace_back(relation.name);
  std::vector<Id> attributes;
  context_.state.scan(Tree::attributes, KeyRange::starting_with({}),
                      [&](ByteView key, ByteView) { attributes.push_back(Id::load(&key[Digest::size()])); });
  for (const Id& id : attributes) {
    if (const Label* label = context_.facts.label_of(id)) names.push_back(label->name);
  }
  return names;
}

}  // namespace bbg::ask
