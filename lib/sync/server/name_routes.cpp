// The server's routes for the nameservice, under /v1/ns.
#include "bbg/sync/remotes/http_names.h"
#include "bbg/sync/server/routes.h"

namespace bbg {
namespace {

/// Each watcher holds a connection, so half are left for other requests.
constexpr std::size_t max_watchers = HttpLimits().connections / 2;

/// Counts one watcher for as long as it lives.
class Watching {
 public:
  explicit Watching(std::atomic<std::size_t>& watchers) : watchers_(watchers), place_(++watchers) {}
  Watching(const Watching&) = delete;
  Watching& operator=(const Watching&) = delete;
  ~Watching() { --watchers_; }

  [[nodiscard]] bool is_one_too_many() const { return place_ > max_watchers; }

 private:
  std::atomic<std::size_t>& watchers_;
  std::size_t place_;
};

Reply records(Call& call) {
  call.parameters.allow_only({"address", "kind", "source_type", "state", "depends"});
  const RecordFilter filter =
      RecordFilter::parse(call.parameters.find("kind"), call.parameters.find("source_type"),
                          call.parameters.find("state"), call.parameters.find("depends"));
  Json::Array found;
  if (const std::optional<std::string> text = call.parameters.find("address")) {
    const Address address = Address::parse(*text);
    const std::optional<Record> record = call.service.names()->find(address);
    if (record && filter.matches(*record)) found.push_back(json_of(*record));
  } else {
    for (const Record& record : call.service.names()->list(filter)) found.push_back(json_of(record));
  }
  Reply reply = Reply::of(Json().set("records", std::move(found)));
  if (reply.body.size() > call.service.options.answer.bytes)
    fail(ErrorKind::invalid_input, "the list is longer than the limit here; narrow it down");
  return reply;
}

Reply write_names(Call& call,
                  const std::function<WriteResult(NameService&, const Address&, const Json&)>& write) {
  const Json request = call.json();
  const Address address = Address::parse(request.string_at("address"));
  return call.service.once(call.exchange.header("Idempotency-Key"), [&] {
    const WriteResult conflict = write(*call.service.names(), address, request);
    return Reply::of(json_of(conflict), conflict ? 409 : 200);
  });
}

Reply create(Call& call) {
  return write_names(call, [](NameService& names, const Address& address, Json request) {
    return names.create(read_meta(request.set("name", address.name).set("branch", address.branch)));
  });
}

Reply retract(Call& call) {
  return write_names(call, [](NameService& names, const Address& address, const Json& request) {
    return names.retract(address, request.find_string("reason"));
  });
}

Reply push(Call& call) {
  return write_names(call, [](NameService& names, const Address& address, const Json& request) {
    const Json& expect = request["expect"];
    if (expect.is_null() != request.flag_at("fast_forward"))
      fail(ErrorKind::invalid_input, R"(give either "expect": {"v": N} or "fast_forward": true)");
    ConcernPush wanted{concern_named(request.string_at("concern")), read_concern_value(request), std::nullopt,
                       request.flag_at("admin")};
    if (!expect.is_null()) wanted.expected = Expected{expect.whole_at("v")};
    if (request.object_at("expect").contains("payload")) wanted.expected.value().payload = expect["payload"];
    return names.push(address, wanted);
  });
}

/// Polls for changes, without holding a worker between polls.
std::vector<Change> await_changes(const Call& call, const Interest& interest, const Subscriptions& seen,
                                  std::chrono::seconds patience) {
  ServiceState& service = call.service;
  const Watching watching(service.watchers);
  if (watching.is_one_too_many() && patience.count() > 0) throw Overloaded();
  for (const auto deadline = std::chrono::steady_clock::now() + patience;;) {
    auto names = service.names();
    std::vector<Change> changes = names->watch(interest, seen, {});
    const auto pause = std::min<std::chrono::nanoseconds>(names->poll_interval(),
                                                          deadline - std::chrono::steady_clock::now());
    names.reset();
    if (!changes.empty() || pause.count() <= 0 || !service.pause(pause) || !call.exchange.is_awaited())
      return changes;
  }
}

Reply watch(Call& call) {
  call.parameters.allow_only({"address", "kind", "concern", "wait"});
  const Interest interest = Interest::parse(call.parameters.find("address"), call.parameters.find("kind"),
                                            call.parameters.all("concern"));
  Subscriptions seen = call.body.empty() ? Subscriptions() : Subscriptions(call.json());
  const std::chrono::seconds patience(std::min<std::uint64_t>(call.number("wait", 0), longest_watch.count()));

  Json::Array changes;
  for (const Change& change : await_changes(call, interest, seen, patience)) {
    changes.push_back(json_of(change));
    seen.note(change);
  }
  return Reply::of(seen.json().set("changes", std::move(changes)));
}

}  // namespace

std::span<const Route> name_routes() {
  using enum Route::Access;
  static constexpr auto routes = std::to_array<Route>({
      {"GET", "/v1/ns/records", read, records},
      {"POST", "/v1/ns/watch", read, watch},
      {"POST", "/v1/ns/create", write, create},
      {"POST", "/v1/ns/retract", write, retract},
      {"POST", "/v1/ns/push", write, push},
  });
  return routes;
}

}  // namespace bbg
