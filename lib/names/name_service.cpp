#include "bbg/names/name_service.h"

#include <algorithm>
#include <thread>

#include "bbg/base/text.h"
#include "bbg/net/backoff.h"

namespace bbg {
namespace {

/// Every JSON reader holds numbers up to this one exactly.
constexpr std::uint64_t max_watermark = (std::uint64_t{1} << 53) - 1;

// These are within what DynamoDB stores, so that a payload can move between any two backends.
constexpr std::size_t max_payload_size = std::size_t{64} << 10;
constexpr std::size_t max_payload_depth = 30;
constexpr std::size_t max_digits = 38;
constexpr std::int64_t max_magnitude = 125;

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  fail(ErrorKind::invalid_input, parts...);
}

void check_storable(const Json& value, std::size_t depth) {
  if (depth > max_payload_depth) refuse("a payload nests at most ", max_payload_depth, " deep");
  if (const auto* number = value.get_if<Json::Number>()) {
    const Decimal decimal = number->decimal();
    if (decimal.digits.size() > max_digits ||
        std::abs(decimal.exponent + std::ssize(decimal.digits)) > max_magnitude)
      refuse("the number ", quote(number->text),
             " is too long or too large for a payload; write it as a string");
  } else if (const auto* items = value.get_if<Json::Array>()) {
    for (const Json& item : *items) check_storable(item, depth + 1);
  } else if (const auto* members = value.get_if<Json::Object>()) {
    if (members->contains("")) refuse("a payload cannot have an empty key");
    for (const auto& [key, member] : *members) check_storable(member, depth + 1);
  }
}

void check_head(const ConcernValue& head) {
  if (head.payload.get_if<Json::Object>() == nullptr)
    refuse(R"(a head is an object such as {"id": CID, "t": 1})");
  if (const Json& t = head.payload["t"]; !t.is_null() && t != Json(head.v))
    refuse("the head's t is ", quote(t.text()), ", but its watermark is ", head.v);
}

void check_status(const Json& status) {
  const auto* state = status["state"].get_if<std::string>();
  if (state == nullptr || state->empty())
    refuse(R"(a status is an object with a state, such as {"state": "ready"})");
  if (*state == retracted_state) refuse("a push cannot retract a record; use 'bbg ns retract'");
}

}  // namespace

RecordFilter RecordFilter::parse(const std::optional<std::string>& kind,
                                 std::optional<std::string> source_type, std::optional<std::string> state,
                                 const std::optional<std::string>& dependency) {
  RecordFilter filter{.source_type = std::move(source_type), .state = std::move(state)};
  if (kind) filter.kind = kind_named(*kind);
  if (dependency) filter.dependency = Address::parse(*dependency);
  return filter;
}

bool RecordFilter::matches(const Record& record) const {
  const Meta& meta = record.meta;
  return (!kind || kind == meta.kind()) && (!source_type || source_type == meta.source_type) &&
         (!state || state == record.state()) &&
         (!dependency || std::ranges::count(meta.dependencies, *dependency) > 0);
}

void ConcernPush::check() const {
  if (admin && concern != Concern::index) refuse("only an index can be pushed again at the same watermark");
  if (value.v > max_watermark) refuse("a watermark is at most ", max_watermark);
  if (value.payload.text().size() > max_payload_size)
    refuse("a payload has at most ", max_payload_size, " bytes; store more elsewhere and give its id");
  check_storable(value.payload, 1);
  if (concern == Concern::head) check_head(value);
  if (concern == Concern::status) check_status(value.payload);
}

std::vector<Change> NameService::watch(const Interest& interest, const Subscriptions& seen,
                                       std::chrono::milliseconds patience) {
  for (const auto deadline = std::chrono::steady_clock::now() + patience;;) {
    std::vector<Change> changes = current_values(interest, seen);
    std::erase_if(changes,
                  [&](const Change& change) { return !interest.covers(change) || seen.has_seen(change); });
    const auto now = std::chrono::steady_clock::now();
    if (!changes.empty() || now >= deadline) return changes;
    std::this_thread::sleep_until(std::min(deadline, now + poll_interval()));
  }
}

std::vector<Change> NameService::current_values(const Interest& interest, const Subscriptions& seen) {
  std::map<Address, Kind> expected = seen.kinds();
  if (interest.address) expected.try_emplace(*interest.address, interest.kind.value_or(Kind::ledger));
  std::vector<Change> values;
  for (const Record& record : interest.address ? std::vector<Record>() : list({interest.kind})) {
    std::ranges::move(Change::all_of(record), std::back_inserter(values));
    expected.erase(record.meta.address);
  }
  // A listing may lag, so only a look-up shows that a record is gone.
  for (const auto& [address, kind] : expected) {
    if (interest.address ? address != interest.address : kind != interest.kind.value_or(kind)) continue;
    const std::optional<Record> record = find(address);
    if (record || seen.knows(address))
      std::ranges::move(record ? Change::all_of(*record) : Change::loss_of(address, kind),
                        std::back_inserter(values));
  }
  return values;
}

Conflict unknown_address(const Address& address) {
  return {concat("there is no record ", quote(address.text()), "; 'bbg ns list' shows those that exist")};
}

WriteResult push_with_retry(NameService& names, const Address& address, Concern concern,
                            const std::function<Decision(const ConcernValue& current)>& decide, bool admin) {
  for (Backoff backoff = Backoff::for_contention();;) {
    const std::optional<Record> record = names.find(address);
    if (!record) return unknown_address(address);
    const ConcernValue& current = record->values[concern];
    Decision decision = decide(current);
    if (auto* reason = std::get_if<std::string>(&decision)) return Conflict{std::move(*reason), current};
    WriteResult conflict = names.push(address, {concern, std::get<ConcernValue>(std::move(decision)),
                                                Expected{current.v, current.payload}, admin});
    if (!conflict || conflict->actual == current || !backoff.wait()) return conflict;
  }
}

std::optional<std::uint64_t> indexed_t(const Json& index, std::string_view graph) {
  return index[graph]["t"].as_whole();
}

WriteResult publish_index(NameService& names, const Address& ledger, std::string_view graph,
                          std::string_view id, std::uint64_t t) {
  const auto decide = [&](const ConcernValue& current) -> Decision {
    const std::optional<std::uint64_t> old_t = indexed_t(current.payload, graph);
    if (old_t > t) return concat("graph ", quote(graph), " is already indexed past t ", t);
    const std::uint64_t rev = old_t == t ? current.payload[graph]["rev"].as_whole().value_or(0) + 1 : 0;
    Json graphs = current.payload.get_if<Json::Object>() != nullptr ? current.payload : Json();
    return ConcernValue{std::max(t, current.v),
                        graphs.set(graph, Json().set("id", id).set("t", t).set("rev", rev))};
  };
  return push_with_retry(names, ledger, Concern::index, decide, true);
}

Json json_of(const WriteResult& result) {
  if (!result) return Json().set("result", "updated");
  const Json actual = result->actual ? json_of(*result->actual) : Json();
  return Json().set("result", "conflict").set("actual", actual).set("reason", result->reason);
}

WriteResult read_write_result(const Json& json) {
  if (json.string_at("result") == "updated") return std::nullopt;
  const Json& actual = json["actual"];
  return Conflict{json.string_at("reason"),
                  actual.is_null() ? std::nullopt : std::optional(read_concern_value(actual))};
}

}  // namespace bbg
