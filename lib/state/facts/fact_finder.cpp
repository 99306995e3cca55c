#include "bbg/state/facts/fact_finder.h"

#include "bbg/state/facts/fact_keys.h"
#include "bbg/state/facts/fact_update.h"
#include "bbg/trible/fact_decoder.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

Namespace namespace_of(const std::optional<Id>& entity, const std::optional<Id>& attribute,
                       const std::optional<Value>& value) {
  const Tree order = attribute && !entity  ? Tree::facts_ave
                     : value && !attribute ? Tree::facts_vea
                                           : Tree::facts_eav;
  const KeyBuffer key =
      fact_key(order, {entity.value_or(Id()), attribute.value_or(Id()), value.value_or(Value())});
  const std::size_t bound =
      (entity ? sizeof(Id) : 0) + (attribute ? sizeof(Id) : 0) + (value ? sizeof(Value) : 0);
  return {order, to_bytes(ByteView(key).first(bound))};
}

}  // namespace

Readings readings_of(std::string_view text) {
  Readings readings{string_value(text),
                    {schema_id::long_string_handle, handle_of(as_bytes(text)).as<Value>()}};
  if (!text.empty()) readings.emplace(schema_id::gen_id, id_value(id_of({text})));
  if (text.starts_with("id:") && !Name::parse(text).has_text()) {
    readings.emplace(schema_id::gen_id, id_value(Name::parse(text).id));
  }
  for (const auto& schema : SchemaRegistry::builtin().all()) {
    const Id id = schema->id();
    if (id == schema_id::gen_id) continue;
    const std::optional<Value> value = schema->from_text(text);
    if (value && schema->to_text(*value) == text) readings.emplace(id, *value);
  }
  return readings;
}

std::array<Namespace, 3> facts_using(const Id& id) {
  return {{{Tree::facts_eav, to_bytes(id)},
           {Tree::facts_ave, to_bytes(id)},
           {Tree::facts_vea, to_bytes(id_value(id))}}};
}

const Label* FactFinder::label_of(const Id& id) {
  const auto [entry, is_new] = labels_.try_emplace(id);
  if (is_new) entry->second = state_.leaf<Label>(Tree::labels, id);
  return entry->second ? &*entry->second : nullptr;
}

Id FactFinder::schema_read_by(const Trible& fact) {
  const ValueSchema& schema = schema_of(label_of(fact.attribute), SchemaRegistry::builtin());
  return schema.is_valid(fact.value) ? schema.id() : schema_id::unknown;
}

std::vector<Id> FactFinder::attributes_named(const Name& name) {
  if (!name.has_text()) return {name.id};
  std::vector<Id> ids;
  state_.scan(Tree::attributes, KeyRange::starting_with(attribute_namespace(suite_, name.text)),
              [&](ByteView key, ByteView leaf) {
                ByteReader(leaf).expect_end();
                ids.push_back(Id::load(&key[Digest::size()]));
              });
  std::erase_if(ids, [&](const Id& id) {
    const Label* label = label_of(id);
    return label == nullptr || label->name != name.text;
  });
  return ids;
}

std::vector<Namespace> FactFinder::locate(const std::optional<Id>& entity, const std::optional<Id>& attribute,
                                          const std::optional<Readings>& readings) {
  if (!readings) return {namespace_of(entity, attribute, std::nullopt)};
  std::set<Value> values;
  for (const auto& [schema, value] : *readings) {
    if (!attribute || schema_read_by({{}, *attribute, value}) == schema) values.insert(value);
  }
  std::vector<Namespace> places;
  places.reserve(values.size());
  for (const Value& value : values) places.push_back(namespace_of(entity, attribute, value));
  return places;
}

void FactFinder::visit(const Namespace& place, const std::function<void(const Trible&)>& visit_fact) {
  state_.scan(place.tree, place.range(), [&](ByteView key, ByteView leaf) {
    ByteReader(leaf).expect_end();
    visit_fact(trible_in(place.tree, key));
  });
}

}  // namespace bbg
