// What `bbg serve` answers: the routes of docs/reference/server.md, over one repository.
#pragma once

#include "bbg/net/http_server.h"
#include "bbg/sync/proof_source.h"

namespace bbg {

struct ServiceOptions {
  /// The bearer token that a write needs. If unset, the server is read-only.
  std::optional<std::string> token;
  /// A nameservice to forward to, instead of the repository's own, and the token that it asks for.
  std::optional<std::string> names_url;
  std::optional<std::string> names_token;
  AnswerLimits answer{std::uint64_t{64} << 20, HttpLimits().patience};
  std::uint64_t push_bytes = std::uint64_t{4} << 30;
  Clock clock;
};

class ServiceState;

class Service final : public HttpHandler {
 public:
  /// Throws if the repository cannot be opened. Faults of its own go to the reporter as warnings.
  Service(const Location& location, ServiceOptions options, const Runtime& runtime);
  ~Service() override;

  void handle(HttpExchange& exchange) noexcept override;

  /// Makes every watch return, now and from now on.
  void stop();

 private:
  std::unique_ptr<ServiceState> state_;
};

}  // namespace bbg
