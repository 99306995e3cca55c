#include "bbg/sync/server/service.h"

#include <sodium.h>

#include "bbg/base/text.h"
#include "bbg/repo/ledgers.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/server/routes.h"

namespace bbg {
namespace {

/// Readers beyond one for each thread, so that a slow request does not hold up all others.
constexpr std::size_t spare_readers = 2;
constexpr std::size_t name_workers = 4;
constexpr std::size_t remembered_replies = 1024;

/// Whether an Authorization header carries `token`. Comparing hashes keeps the timing from revealing even the
/// token's length.
bool presents(std::string_view authorization, std::string_view token) {
  constexpr std::string_view scheme = "bearer ";
  if (ascii_lower(authorization.substr(0, scheme.size())) != scheme) return false;
  const Handle given = handle_of(as_bytes(trim(authorization.substr(scheme.size()))));
  return ::sodium_memcmp(given.data(), handle_of(as_bytes(token)).data(), Handle::size()) == 0;
}

Reply dispatch(ServiceState& service, HttpExchange& exchange) {
  const std::string_view target = exchange.target();
  const std::string_view path = target.substr(0, target.find('?'));
  const std::string_view method = exchange.method() == "HEAD" ? "GET" : exchange.method();
  std::vector<std::string_view> methods;
  for (const std::span<const Route> routes :
       {proof_routes(), transfer_routes(), name_routes(), share_routes()}) {
    for (const Route& route : routes) {
      if (route.path == path) methods.push_back(route.method);
      if (route.path != path || route.method != method) continue;
      if (route.access == Route::Access::write) {
        if (!service.options.token)
          return Reply::error(403,
                              "this server is read-only; it takes writes if it is started with --token-file");
        if (!presents(exchange.header("Authorization"), *service.options.token))
          return Reply::error(401, "a write needs the server's token");
      }
      Call call{service, exchange, Fields::decode(target.substr(std::min(path.size() + 1, target.size())))};
      return route.answer(call);
    }
  }
  if (methods.empty()) return Reply::error(404, "there is no such route; /v1/repository is one");
  exchange.add_header("Allow", join(methods, ", ").c_str());
  return Reply::error(405, concat("this route takes ", join(methods, " or ")));
}

/// Replies with status 500. The cause may name the server's files, so it goes only to the log.
Reply own_fault(ServiceState& service, std::string_view cause) {
  service.runtime.reporter.warn(concat("a request failed: ", cause));
  return Reply::error(500, "the server failed; its log says why");
}

Reply answer(ServiceState& service, HttpExchange& exchange) {
  try {
    return dispatch(service, exchange);
  } catch (const Error& error) {
    const bool is_clients = error.blames_request() || error.kind() == ErrorKind::malformed;
    return is_clients ? Reply::error(400, error.what()) : own_fault(service, error.what());
  } catch (const Overloaded&) {
    return Reply::error(503, "the server is busy; try again");
  } catch (const std::exception& error) {
    return own_fault(service, error.what());
  }
}

}  // namespace

ServiceState::ServiceState(Location served, ServiceOptions given, const Runtime& given_runtime)
    : location(std::move(served)),
      options(std::move(given)),
      runtime(given_runtime),
      uploads(location.home.value_or(location.pile.parent_path()) / "uploads"),
      readers_(runtime.threads + spare_readers,
               [this] { return std::make_unique<Worker>(location, runtime, options.answer); }),
      writers_(1, [this] { return std::make_unique<Worker>(location, runtime, options.answer); }),
      names_(name_workers, [this]() -> std::unique_ptr<NameService> {
        if (options.names_url)
          return open_names(*options.names_url, options.clock, runtime, options.names_token);
        return Ledgers::open(location, options.clock, runtime);
      }) {}

Reply ServiceState::once(std::string_view key, const std::function<Reply()>& write) {
  if (key.empty()) return write();
  // Held throughout, since a repeat may come while the first is still at work.
  const std::scoped_lock lock(replies_mutex_);
  for (const auto& [known, reply] : recent_replies_) {
    if (known == key) return reply;
  }
  if (recent_replies_.size() == remembered_replies) recent_replies_.pop_back();
  return recent_replies_.emplace_front(key, write()).second;
}

bool ServiceState::pause(std::chrono::steady_clock::duration time) {
  std::unique_lock lock(stop_mutex_);
  return !stop_signal_.wait_for(lock, time, [this] { return stopped_; });
}

void ServiceState::stop() {
  const std::scoped_lock lock(stop_mutex_);
  stopped_ = true;
  stop_signal_.notify_all();
}

std::uint64_t Call::number(std::string_view parameter, std::uint64_t absent) const {
  const std::optional<std::string> text = parameters.find(parameter);
  const std::optional<std::uint64_t> parsed = text ? parse_unsigned(*text) : absent;
  if (!parsed) fail(ErrorKind::invalid_input, parameter, " must be a whole number");
  return *parsed;
}

Service::Service(const Location& location, ServiceOptions options, const Runtime& runtime)
    : state_(std::make_unique<ServiceState>(location, std::move(options), runtime)) {
  // What cannot be opened should fail now, and not at the first request.
  std::ignore = state_->reader();
  std::ignore = state_->names();
}

Service::~Service() = default;

void Service::handle(HttpExchange& exchange) noexcept {
  try {
    const Reply reply = answer(*state_, exchange);
    if (reply.status == 401) exchange.add_header("WWW-Authenticate", "Bearer");
    if (reply.status == 503) exchange.add_header("Retry-After", "1");
    exchange.reply(reply.status, reply.content_type, reply.body);
  } catch (...) {
    exchange.reply(500, "text/plain", "");
  }
}

void Service::stop() {
  state_->stop();
}

}  // namespace bbg
