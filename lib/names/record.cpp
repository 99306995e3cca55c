#include "bbg/names/record.h"

#include "bbg/base/text.h"

namespace bbg {

Kind kind_named(std::string_view name) {
  for (const Kind kind : {Kind::ledger, Kind::graph_source}) {
    if (name == name_of(kind)) return kind;
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a kind; use ledger or graph_source");
}

Concern concern_named(std::string_view name) {
  for (const ConcernInfo& info : all_concerns) {
    if (name == info.name) return info.concern;
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a concern; use head, index, status or config");
}

ConcernValue ConcernValue::unborn(Concern concern) {
  return concern == Concern::status ? ConcernValue{1, Json().set("state", ready_state)} : ConcernValue();
}

std::string Record::state() const {
  const auto* state = values[Concern::status].payload["state"].get_if<std::string>();
  return state == nullptr ? "" : *state;
}

Json json_of(const ConcernValue& value) {
  return Json().set("v", value.v).set("payload", value.payload);
}

Json json_of(const Meta& meta) {
  Json::Array dependencies;
  for (const Address& dependency : meta.dependencies) dependencies.emplace_back(dependency.text());
  Json json;
  json.set("schema", names_schema).set("kind", name_of(meta.kind())).set("source_type", meta.source_type);
  json.set("name", meta.address.name).set("branch", meta.address.branch).set("generation", meta.generation);
  json.set("dependencies", dependencies.empty() ? Json() : Json(dependencies))
      .set("retracted", meta.retracted);
  json.set("bp_source", meta.source_branch).set("branches", meta.branches);
  json.set("children", Json::array_of(meta.children)).set("repo", meta.repo);
  return json.set("created_at", meta.created_at).set("updated_at_ms", meta.updated_at_ms);
}

Json json_of(const Record& record) {
  Json json = json_of(record.meta).set("address", record.meta.address.text());
  for (const ConcernInfo& info : concerns_of(record.meta.kind())) {
    const ConcernValue& value = record.values[info.concern];
    json.set(info.watermark_key, value.v).set(info.payload_key, value.payload);
  }
  return json;
}

ConcernValue read_concern_value(const Json& json) {
  return {json.whole_at("v"), json["payload"]};
}

Meta read_meta(const Json& json) {
  if (const std::uint64_t schema = json.whole_at("schema", names_schema); schema != names_schema)
    fail(ErrorKind::malformed, "a record has schema ", schema, ", and this bbg knows only ", names_schema);
  Meta meta;
  meta.address = {json.string_at("name"), json.string_at("branch")};
  meta.address.check();
  meta.source_type = json.find_string("source_type");
  for (const Json& dependency : json.array_at("dependencies"))
    meta.dependencies.push_back(Address::parse(dependency.string("a dependency")));
  meta.source_branch = json.find_string("bp_source");
  meta.generation = json.whole_at("generation", 0);
  meta.repo = json.find_hash<GenesisId>("repo");
  meta.retracted = json.flag_at("retracted");
  meta.branches = json.whole_at("branches", 0);
  for (const Json& child : json.array_at("children")) meta.children.insert(child.string("a child"));
  meta.created_at = json.whole_at("created_at", 0);
  meta.updated_at_ms = json.whole_at("updated_at_ms", 0);
  return meta;
}

Record read_record(const Json& json) {
  Record record{read_meta(json)};
  for (const ConcernInfo& info : concerns_of(record.meta.kind()))
    record.values[info.concern] = {json.whole_at(info.watermark_key), json[info.payload_key]};
  return record;
}

}  // namespace bbg
