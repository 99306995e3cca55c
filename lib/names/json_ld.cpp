#include "bbg/names/json_ld.h"

#include <algorithm>

#include "bbg/net/url.h"
#include "bbg/trible/blob.h"

namespace bbg::json_ld {
namespace {

constexpr std::string_view extension = ".json";
constexpr std::string_view index_suffix = ".index";
constexpr std::string_view ledger_type = "f:LedgerSource";
/// Leaves room in a file name for the suffixes, and for those of a draft.
constexpr std::size_t longest_segment = 200;

/// The keys of the main document, by the schema's names for them. Those at their default are left out.
constexpr std::array<std::pair<std::string_view, std::string_view>, 9> meta_keys{
    {{"dependencies", "f:graphSourceDependencies"},
     {"bp_source", "f:sourceBranch"},
     {"branches", "f:branches"},
     {"children", "bbg:children"},
     {"repo", "bbg:repo"},
     {"retracted", "bbg:retracted"},
     {"generation", "bbg:generation"},
     {"created_at", "bbg:createdAt"},
     {"updated_at_ms", "bbg:updatedAtMs"}}};

/// One part of a path, which is never "..", never hidden and never the name of an index document.
std::string segment_of(std::string_view name) {
  std::string segment = percent_encoded(name);
  if (segment.ends_with(index_suffix)) segment.replace(segment.size() - index_suffix.size(), 1, "%2E");
  if (segment.starts_with('.')) segment.replace(0, 1, "%2E");
  if (segment.size() <= longest_segment) return segment;
  // This is longer than any that is spelled out, so the two cannot collide.
  return concat(segment.substr(0, longest_segment - 32), '~', handle_of(as_bytes(name)).hex().substr(0, 32));
}

std::string stem_of(const Address& address) {
  return concat(folder, '/', segment_of(address.name), '/', segment_of(address.branch));
}

Json context() {
  return Json().set("f", "https://ns.flur.ee/db#").set("bbg", "urn:bbg:");
}

void set_unless_default(Json& document, std::string_view key, const Json& value) {
  const bool is_default =
      value.is_null() || value == Json(0) || value == Json(false) || value == Json(Json::Array());
  is_default ? document.erase(key) : document.set(key, value);
}

Json reference_to(const Json& id) {
  return id.get_if<std::string>() != nullptr ? Json().set("@id", id) : Json();
}

std::string generation_key(Concern concern) {
  return concat("bbg:", info_of(concern).name, "Generation");
}

/// Where a payload goes if Fluree's keys would not give it back exactly.
std::string exact_key(Concern concern) {
  return concat("bbg:", info_of(concern).payload_key);
}

/// As far as Fluree's keys tell it.
ConcernValue plain_value(const Json& document, Kind kind, Concern concern) {
  if (concern == Concern::status) {
    Json status = document.object_at("f:statusMeta");
    return {document.whole_at("f:statusV", 1),
            status.set("state", document.find_string("f:status").value_or(std::string(ready_state)))};
  }
  if (concern == Concern::config) return {document.whole_at("f:configV", 0), document["f:configMeta"]};
  if (concern == Concern::head) {
    const std::uint64_t t = document.whole_at("f:t", 0);
    const Json& id = document["f:ledgerCommit"]["@id"];
    return {t, id.is_null() ? Json() : Json().set("id", id).set("t", t)};
  }
  if (kind == Kind::graph_source) {
    const Json& id = document["f:indexId"];
    return {document.whole_at("f:indexT", 0), id.is_null() ? Json() : Json().set("id", id)};
  }
  const std::uint64_t t = document["f:ledgerIndex"].whole_at("f:t", 0);
  const Json& id = document["f:ledgerIndex"]["@id"];
  return {t, id.is_null() ? Json() : Json().set("default", Json().set("id", id).set("t", t).set("rev", 0))};
}

void write_plain_value(Json& document, Kind kind, Concern concern, const ConcernValue& value) {
  if (concern == Concern::status) {
    const Json rest = Json(value.payload).erase("state");
    document.set("f:status", value.payload["state"]).set("f:statusV", value.v);
    set_unless_default(document, "f:statusMeta", rest == Json(Json::Object()) ? Json() : rest);
  } else if (concern == Concern::config) {
    set_unless_default(document, "f:configV", value.v);
    set_unless_default(document, "f:configMeta", value.payload);
  } else if (concern == Concern::head) {
    set_unless_default(document.set("f:t", value.v), "f:ledgerCommit", reference_to(value.payload["id"]));
  } else if (kind == Kind::graph_source) {
    set_unless_default(document.set("f:indexT", value.v), "f:indexId",
                       reference_to(value.payload["id"])["@id"]);
  } else {
    document.set("f:ledgerIndex", reference_to(value.payload["default"]["id"]).set("f:t", value.v));
  }
}

Slot read_slot(const Json& document, Kind kind, Concern concern) {
  Slot slot{plain_value(document, kind, concern), document.whole_at(generation_key(concern), 0)};
  if (const Json& exact = document[exact_key(concern)]; !exact.is_null())
    slot.value.payload = exact["@value"];
  return slot;
}

}  // namespace

std::string main_key(const Address& address) {
  return concat(stem_of(address), extension);
}

std::string index_key(const Address& address) {
  return concat(stem_of(address), index_suffix, extension);
}

bool is_main_key(std::string_view key) {
  return std::ranges::count(key, '/') == 2 && key.ends_with(extension) &&
         !key.ends_with(concat(index_suffix, extension));
}

StoredRecord read(const Json& main, const Json& index) {
  const Json::Array& types = main.array_at("@type");
  if (types.empty()) fail(ErrorKind::malformed, "it has no @type");
  const bool is_ledger = !main["f:ledger"].is_null();
  Json meta = Json()
                  .set("name", is_ledger ? main["f:ledger"]["@id"] : main["f:name"])
                  .set("branch", main["f:branch"]);
  if (!is_ledger) meta.set("source_type", types.back());
  for (const auto& [own, key] : meta_keys) meta.set(own, main[key]);

  StoredRecord record(read_meta(meta));
  for (const ConcernInfo& info : all_concerns) {
    const bool is_apart = info.concern == Concern::index && !index.is_null();
    record.slots[info.concern] = read_slot(is_apart ? index : main, record.meta.kind(), info.concern);
  }
  return record;
}

void write_meta(Json& main, const Meta& meta) {
  main.set("@context", context()).set("@id", meta.address.text()).set("f:branch", meta.address.branch);
  if (meta.source_type) {
    main.set("@type", Json::Array{"f:GraphSource", meta.source_type})
        .set("f:name", meta.address.name)
        .erase("f:ledger");
  } else {
    main.set("@type", Json::Array{"f:Database", ledger_type})
        .set("f:ledger", reference_to(meta.address.name))
        .erase("f:name");
  }
  const Json fields = json_of(meta);
  for (const auto& [own, key] : meta_keys) set_unless_default(main, key, fields[own]);
}

void write_slot(Json& document, Kind kind, Concern concern, const Slot& slot) {
  write_plain_value(document.set("@context", context()), kind, concern, slot.value);
  const bool is_exact = plain_value(document, kind, concern) == slot.value;
  set_unless_default(document, exact_key(concern),
                     is_exact ? Json() : Json().set("@type", "@json").set("@value", slot.value.payload));
  set_unless_default(document, generation_key(concern), slot.generation);
}

}  // namespace bbg::json_ld
