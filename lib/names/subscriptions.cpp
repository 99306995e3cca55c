#include "bbg/names/subscriptions.h"

#include "bbg/trible/blob.h"

namespace bbg {
namespace {

std::string digest_of(const Change& change) {
  const Json content = Json::Array{change.value.payload, change.retracted, change.generation};
  return handle_of(as_bytes(content.text())).hex().substr(0, 16);
}

}  // namespace

std::vector<Change> Change::all_of(const Record& record) {
  const Meta& meta = record.meta;
  std::vector<Change> changes;
  for (const ConcernInfo& info : concerns_of(meta.kind()))
    changes.push_back({meta.address, meta.kind(), info.concern, record.values[info.concern], meta.retracted,
                       meta.generation});
  return changes;
}

std::vector<Change> Change::loss_of(const Address& address, Kind kind) {
  std::vector<Change> changes;
  for (const ConcernInfo& info : concerns_of(kind))
    changes.push_back({address, kind, info.concern, {}, true});
  return changes;
}

Json json_of(const Change& change) {
  Json json = json_of(change.value);
  json.set("address", change.address.text()).set("kind", name_of(change.kind));
  json.set("concern", info_of(change.concern).name)
      .set(info_of(change.concern).watermark_key, change.value.v);
  return json.set("retracted", change.retracted).set("generation", change.generation);
}

Change read_change(const Json& json) {
  return {Address::parse(json.string_at("address")),
          kind_named(json.string_at("kind")),
          concern_named(json.string_at("concern")),
          read_concern_value(json),
          json.flag_at("retracted"),
          json.whole_at("generation")};
}

Interest Interest::parse(const std::optional<std::string>& address, const std::optional<std::string>& kind,
                         const std::vector<std::string>& concerns) {
  Interest interest;
  if (address) interest.address = Address::parse(*address);
  if (kind) interest.kind = kind_named(*kind);
  for (const std::string& name : concerns) interest.concerns.insert(concern_named(name));
  return interest;
}

bool Interest::covers(const Change& change) const {
  return (!address || address == change.address) && (!kind || kind == change.kind) &&
         (concerns.empty() || concerns.contains(change.concern));
}

Subscriptions::Subscriptions(const Json& saved) {
  if (saved["subscriptions"].is_null() || saved.whole_at("schema", names_schema) != names_schema)
    fail(ErrorKind::malformed, R"(it is not {"subscriptions": {...}} in schema )", names_schema);
  for (const auto& [address, fields] : saved.object_at("subscriptions")) {
    Entry& entry = entries_[Address::parse(address)];
    entry.kind = kind_named(fields.find_string("kind").value_or("ledger"));
    for (const ConcernInfo& info : all_concerns) {
      if (fields[info.watermark_key].is_null()) continue;
      entry.marks[info.concern] =
          Mark{fields.whole_at(info.watermark_key), fields["digests"].find_string(info.name)};
    }
  }
}

Json Subscriptions::json() const {
  Json all = Json::Object();
  for (const auto& [address, entry] : entries_) {
    Json fields = Json().set("kind", name_of(entry.kind));
    Json digests;
    for (const ConcernInfo& info : all_concerns) {
      const std::optional<Mark>& mark = entry.marks[info.concern];
      if (!mark) continue;
      fields.set(info.watermark_key, mark->v);
      digests.set(info.name, mark->digest);
    }
    all.set(address.text(), fields.set("digests", digests));
  }
  return Json().set("schema", names_schema).set("subscriptions", all);
}

std::map<Address, Kind> Subscriptions::kinds() const {
  std::map<Address, Kind> kinds;
  for (const auto& [address, entry] : entries_) kinds.emplace(address, entry.kind);
  return kinds;
}

bool Subscriptions::has_seen(const Change& change) const {
  const auto entry = entries_.find(change.address);
  if (entry == entries_.end() || !entry->second.marks[change.concern]) return change.value.v == 0;
  const Mark& mark = *entry->second.marks[change.concern];
  return mark.v == change.value.v && (mark.digest ? mark.digest == digest_of(change) : !change.retracted);
}

void Subscriptions::note(const Change& change) {
  Entry& entry = entries_[change.address];
  entry.kind = change.kind;
  entry.marks[change.concern] = Mark{change.value.v, digest_of(change)};
}

}  // namespace bbg
