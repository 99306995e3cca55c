#include <unistd.h>

#include <csignal>
#include <future>

#include "bbg/base/text.h"
#include "bbg/net/url.h"
#include "bbg/sync/server/service.h"

#include "context.h"

namespace bbg::cli {
namespace {

constexpr std::string_view default_address = "127.0.0.1:8420";

struct ListenAddress {
  std::string host;  ///< As a URL spells it.
  int port;

  [[nodiscard]] static ListenAddress parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    const std::optional<std::uint64_t> port = parse_unsigned(text.substr(colon + 1));
    const std::string_view host = text.substr(0, colon == std::string_view::npos ? 0 : colon);
    const bool is_bracketed = host.starts_with('[') && host.ends_with(']') && host.size() > 2;
    if (!port || *port > UINT16_MAX ||
        (!is_bracketed && host.find_first_of(":[]/") != std::string_view::npos))
      fail(ErrorKind::invalid_input, "--listen takes HOST:PORT, such as ", default_address, ", not ",
           quote(text));
    return {std::string(host.empty() ? "127.0.0.1" : host), static_cast<int>(*port)};
  }

  [[nodiscard]] std::string bare_host() const {
    return host.starts_with('[') ? host.substr(1, host.size() - 2) : host;
  }
};

/// From its construction, SIGTERM and SIGINT no longer end the process, in any thread that is started later.
class StopSignals {
 public:
  StopSignals() {
    ::sigemptyset(&signals_);
    for (const int signal : {SIGTERM, SIGINT}) ::sigaddset(&signals_, signal);
    ::pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  }

  /// After the first, another ends the process as usual.
  void wait() const {
    int received = 0;
    ::sigwait(&signals_, &received);
    ::pthread_sigmask(SIG_UNBLOCK, &signals_, nullptr);
  }

 private:
  sigset_t signals_{};
};

std::uint64_t limit_in(const Arguments& arguments, std::string_view option, std::uint64_t usual,
                       std::uint64_t most) {
  const std::uint64_t limit = arguments.number(option).value_or(usual);
  if (limit == 0 || limit > most) fail(ErrorKind::invalid_input, option, " takes a number from 1 to ", most);
  return limit;
}

ServiceOptions options_in(Context& context, const Arguments& arguments) {
  ServiceOptions options{.names_url = arguments.find("--ns"), .clock = Clock::from_environment()};
  // BBG_TOKEN is for reaching other servers, and must not open this one by accident.
  if (arguments.has("--token-file")) options.token = context.token();
  options.names_token = token_in_environment();
  options.answer.bytes = limit_in(arguments, "--max-answer", options.answer.bytes, INT64_MAX);
  options.push_bytes = limit_in(arguments, "--max-push", options.push_bytes, INT64_MAX);
  if (arguments.has("--timeout"))
    options.answer.time = std::chrono::seconds(limit_in(arguments, "--timeout", 1, 86'400));
  return options;
}

Exit run_serve(Context& context, const Arguments& arguments) {
  const auto address =
      ListenAddress::parse(arguments.find("--listen").value_or(std::string(default_address)));
  const ServiceOptions options = options_in(context, arguments);
  const StopSignals signals;
  Service service(context.location(), options, context.runtime());
  const std::unique_ptr<HttpServer> server = HttpServer::create({.patience = options.answer.time}, service);
  const int port = server->listen(address.bare_host().c_str(), address.port);
  if (port < 0) {
    const std::string cause = std::generic_category().message(errno);
    fail(ErrorKind::io, "cannot listen on ", address.host, ':', address.port, ": ", cause,
         "; choose another with --listen");
  }

  const Url url{"http", concat(address.host, ':', port)};
  if (!url.is_loopback())
    context.console().warn(
        "whoever can reach this address can read the whole repository, and nothing is encrypted");
  context.report(
      concat(options.token ? "Serving at " : "Serving read-only at ", url.base()),
      [&](JsonWriter& json) { json.field("url", url.base()).field("writable", options.token.has_value()); });
  context.console().flush();

  std::future<bool> was_stopped = std::async(std::launch::async, [&] {
    if (server->run()) return true;
    ::kill(::getpid(), SIGTERM);
    return false;
  });
  signals.wait();
  service.stop();
  server->stop();
  if (!was_stopped.get()) fail(ErrorKind::io, "the server can no longer accept connections");
  return Exit::done;
}

}  // namespace

Command serve_command() {
  return {"serve",
          "Serve clones, proofs and the nameservice over HTTP",
          "bbg serve --listen 127.0.0.1:8420 --token-file token",
          {
              {"--listen", Takes::value, "Where; 127.0.0.1:8420 by default, and port 0 picks a free one",
               "HOST:PORT"},
              {"--token-file", Takes::value, "Take writes from whoever presents the word in this file",
               "FILE", ValueKind::file},
              {"--ns", Takes::value, "Forward nameservice requests to this one", "URL", ValueKind::file},
              {"--max-answer", Takes::value, "The largest answer or proof; 64 MiB by default", "BYTES"},
              {"--max-push", Takes::value, "The largest push; 4 GiB by default", "BYTES"},
              {"--timeout", Takes::value, "For an answer, and for a silent client; 20 by default", "SECONDS"},
          },
          run_serve};
}

}  // namespace bbg::cli
