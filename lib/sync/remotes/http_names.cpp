#include "bbg/sync/remotes/http_names.h"

#include <algorithm>

namespace bbg {

std::optional<Record> HttpNames::find(const Address& address) {
  std::vector<Record> found = records_where({{"address", address.text()}});
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::vector<Record> HttpNames::list(const RecordFilter& filter) {
  Fields query;
  if (filter.kind) query.add("kind", name_of(*filter.kind));
  if (filter.source_type) query.add("source_type", *filter.source_type);
  if (filter.state) query.add("state", *filter.state);
  if (filter.dependency) query.add("depends", filter.dependency->text());
  return records_where(std::move(query));
}

WriteResult HttpNames::create(const Registration& registration) {
  return write("ns/create", registration.address, json_of(Meta{registration}));
}

WriteResult HttpNames::retract(const Address& address, const std::optional<std::string>& reason) {
  return write("ns/retract", address, Json().set("reason", reason));
}

WriteResult HttpNames::push(const Address& address, const ConcernPush& push) {
  push.check();
  Json request = json_of(push.value).set("concern", info_of(push.concern).name).set("admin", push.admin);
  if (!push.expected) return write("ns/push", address, request.set("fast_forward", true));
  Json expected = Json().set("v", push.expected->v);
  if (push.expected->payload) expected.set("payload", *push.expected->payload);
  return write("ns/push", address, request.set("expect", expected));
}

std::vector<Change> HttpNames::watch(const Interest& interest, const Subscriptions& seen,
                                     std::chrono::milliseconds patience) {
  const std::string body = seen.json().text();
  for (auto left = std::chrono::ceil<std::chrono::seconds>(patience);; left -= longest_watch) {
    const std::chrono::seconds wait = std::min(left, longest_watch);
    Fields query{{"wait", concat(wait.count())}};
    if (interest.address) query.add("address", interest.address->text());
    if (interest.kind) query.add("kind", name_of(*interest.kind));
    for (const Concern concern : interest.concerns) query.add("concern", info_of(concern).name);
    std::vector<Change> changes;
    server_.ask(
        {.method = "POST", .route = "ns/watch", .query = query, .body = as_bytes(body), .extra_time = wait},
        [&](const Json& reply) {
          std::ranges::transform(reply.array_at("changes"), std::back_inserter(changes), read_change);
        });
    if (!changes.empty() || left <= longest_watch) return changes;
  }
}

std::vector<Record> HttpNames::records_where(Fields query) {
  return server_.ask({"GET", "ns/records", std::move(query)}, [](const Json& reply) {
    if (reply["records"].is_null()) fail(ErrorKind::malformed, "it has no records");
    std::vector<Record> records;
    std::ranges::transform(reply.array_at("records"), std::back_inserter(records), read_record);
    return records;
  });
}

WriteResult HttpNames::write(std::string_view route, const Address& address, Json request) {
  address.check();
  const std::string body = request.set("address", address.text()).text();
  return server_.ask({.method = "POST", .route = route, .body = as_bytes(body), .writes = true},
                     read_write_result);
}

}  // namespace bbg
