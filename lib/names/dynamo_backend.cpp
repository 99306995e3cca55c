#include "bbg/names/dynamo_backend.h"

namespace bbg {
namespace {

constexpr std::string_view meta_item = "meta";
constexpr std::string_view kind_index = "gsi1-kind";
constexpr std::string_view stamps_key = "writes";

constexpr std::string_view table_definition = R"({
  "BillingMode": "PAY_PER_REQUEST",
  "AttributeDefinitions": [{"AttributeName": "pk", "AttributeType": "S"},
                           {"AttributeName": "sk", "AttributeType": "S"},
                           {"AttributeName": "kind", "AttributeType": "S"}],
  "KeySchema": [{"AttributeName": "pk", "KeyType": "HASH"}, {"AttributeName": "sk", "KeyType": "RANGE"}],
  "GlobalSecondaryIndexes": [{
    "IndexName": "gsi1-kind",
    "KeySchema": [{"AttributeName": "kind", "KeyType": "HASH"}, {"AttributeName": "pk", "KeyType": "RANGE"}],
    "Projection": {"ProjectionType": "INCLUDE",
                   "NonKeyAttributes": ["name", "branch", "source_type", "dependencies", "retracted"]}}]
})";

Json key_of(std::string_view address, std::string_view part) {
  return Json().set("pk", address).set("sk", part);
}

Json fields_of(Concern concern, const Slot& slot) {
  const ConcernInfo& info = info_of(concern);
  Json fields = Json().set(info.watermark_key, slot.value.v).set(info.payload_key, slot.value.payload);
  if (concern == Concern::status) fields.set("status_state", slot.value.payload["state"]);
  return fields.set("generation", slot.generation);
}

Slot slot_in(const Json& item, Concern concern) {
  const ConcernInfo& info = info_of(concern);
  if (item[info.watermark_key].is_null()) return {ConcernValue::unborn(concern)};
  return {{item.whole_at(info.watermark_key), item[info.payload_key]}, item.whole_at("generation", 0)};
}

std::vector<StoredRecord> records_in(std::span<const Json> items) {
  std::map<std::string, Json> parts;
  for (const Json& item : items) parts[item.string_at("pk")].set(item.string_at("sk"), item);
  std::vector<StoredRecord> records;
  for (const auto& [address, part] : parts) {
    if (part[meta_item].is_null()) continue;
    StoredRecord& record = records.emplace_back(read_meta(part[meta_item]));
    for (const ConcernInfo& info : all_concerns)
      record.slots[info.concern] = slot_in(part[info.name], info.concern);
  }
  return records;
}

}  // namespace

template <class Work>
auto DynamoBackend::blaming_table(const Work& work) {
  return blame_malformed(ErrorKind::io, concat("cannot read ", table_.url()), work);
}

std::optional<StoredRecord> DynamoBackend::read(const Address& address) {
  std::vector<StoredRecord> found = blaming_table(
      [&] { return records_in(items_where("pk", address.text(), Json().set("ConsistentRead", true))); });
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<StoredRecord> DynamoBackend::read_all(std::optional<Kind> kind) {
  return blaming_table([&] {
    std::set<std::string> addresses;
    for (const Kind listed : {Kind::ledger, Kind::graph_source}) {
      if (listed != kind.value_or(listed)) continue;
      for (const Json& item : items_where("kind", name_of(listed), Json().set("IndexName", kind_index)))
        addresses.insert(item.string_at("pk"));
    }
    std::vector<Json> keys;
    for (const std::string& address : addresses) {
      keys.push_back(key_of(address, meta_item));
      for (const ConcernInfo& info : all_concerns) keys.push_back(key_of(address, info.name));
    }
    return records_in(table_.get_all(keys));
  });
}

bool DynamoBackend::insert(const Meta& meta) {
  return blaming_table([&] {
    table_.ensure_exists(Json::parse(table_definition));
    if (!replace(key_of(meta.address.text(), meta_item), {}, json_of(meta), "updated_at_ms")) return false;
    // These only spell out what a missing item reads as, so it does not matter who writes them first.
    for (const ConcernInfo& info : concerns_of(meta.kind())) {
      std::ignore =
          replace(key_of(meta.address.text(), info.name), {},
                  fields_of(info.concern, {ConcernValue::unborn(info.concern)}), info.watermark_key);
    }
    return true;
  });
}

bool DynamoBackend::swap_meta(const Meta& expected, const Meta& next) {
  return blaming_table([&] {
    const Json key = key_of(next.address.text(), meta_item);
    const Json seen = get(key);
    return !seen.is_null() && read_meta(seen) == expected &&
           replace(key, seen, json_of(next), "updated_at_ms");
  });
}

bool DynamoBackend::swap_slot(const Meta& meta, Concern concern, const Slot& expected, const Slot& next) {
  return blaming_table([&] {
    const Json key = key_of(meta.address.text(), info_of(concern).name);
    const Json seen = get(key);
    return slot_in(seen, concern) == expected &&
           replace(key, seen, fields_of(concern, next), info_of(concern).watermark_key);
  });
}

std::vector<Json> DynamoBackend::items_where(std::string_view key, std::string_view value, Json request) {
  request.set("KeyConditionExpression", "#key = :value").set("Limit", page_size_);
  request.set("ExpressionAttributeNames", Json().set("#key", key));
  return table_.query(
      request.set("ExpressionAttributeValues", DynamoTable::attributes_of(Json().set(":value", value))));
}

Json DynamoBackend::get(const Json& key) {
  const std::vector<Json> items = table_.get_all({&key, 1});
  return items.empty() ? Json() : items.front();
}

// The condition is on scalars, since not every implementation compares maps. The stamps change with each of
// bbg's writes, and the watermark with those of other programs.
bool DynamoBackend::replace(const Json& key, const Json& seen, const Json& fields,
                            std::string_view watermark_key) {
  Json request;
  Json names;
  Json values;
  std::string condition;
  for (const std::string_view guarded : {stamps_key, watermark_key}) {
    const std::string name = concat('#', guarded);
    names.set(name, guarded);
    if (!seen[guarded].is_null()) values.set(concat(':', guarded), seen[guarded]);
    condition += concat(condition.empty() ? "" : " AND ", seen[guarded].is_null()
                                                              ? concat("attribute_not_exists(", name, ')')
                                                              : concat(name, " = :", guarded));
  }
  request.set("ConditionExpression", condition).set("ExpressionAttributeNames", names);
  if (!values.is_null()) request.set("ExpressionAttributeValues", DynamoTable::attributes_of(values));

  Json item = seen.is_null() ? key : seen;
  for (const auto& [name, value] : *fields.get_if<Json::Object>()) item.set(name, value);
  item.set("schema", names_schema);
  // The key of a secondary index may be missing, but not null.
  if (item["source_type"].is_null()) item.erase("source_type");
  const auto write = [&](const std::string& stamps) {
    return table_.put_if(request.set("Item", DynamoTable::attributes_of(item.set(stamps_key, stamps))));
  };
  return write_once(concat("an item of ", table_.url()), seen.find_string(stamps_key).value_or(""), write,
                    [&] { return get(key).find_string(stamps_key).value_or(""); });
}

}  // namespace bbg
