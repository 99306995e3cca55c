// HTTP and HTTPS through libcurl, with bounds on time and size. Redirects are never followed, so
// credentials go only where they were meant to.
#pragma once

#include <memory>

#include "bbg/base/bytes.h"
#include "bbg/net/backoff.h"
#include "bbg/net/url.h"

namespace bbg {

struct HttpRequest {
  std::string method;
  std::string url;
  Fields headers;
  ByteView body;
  std::uint64_t reply_limit = std::uint64_t{64} << 20;
  std::chrono::seconds extra_time{};  ///< How much longer than usual the server may stay silent.
};

struct HttpReply {
  long status = 0;  ///< 0 if no whole reply came.
  Fields headers;   ///< With names in lower case.
  std::string body;
  std::string fault;  ///< Why no whole reply came.
  bool timed_out = false;

  [[nodiscard]] bool is_success() const { return status >= 200 && status < 300; }
  /// Whether the same request may fare better later. It may also have taken effect.
  [[nodiscard]] bool is_transient() const;
  /// The fault or the status, for messages.
  [[nodiscard]] std::string summary() const;
};

/// Decides whether to send one request again. BBG_RETRIES sets how often.
class Retries {
 public:
  Retries();

  /// After a transient reply, pauses and returns true unless it is time to give up.
  [[nodiscard]] bool again(const HttpReply& reply);

 private:
  Backoff backoff_;
  unsigned time_outs_ = 0;
};

/// Keeps its connections open. One thread uses it at a time. BBG_TIMEOUT sets how long it waits.
class HttpClient {
 public:
  /// Throws `io` if trying again could not help, as with a bad certificate or a reply past the limit.
  [[nodiscard]] HttpReply send_once(const HttpRequest& request);

  /// With retries, so the request must be safe to repeat. Returns the last reply.
  [[nodiscard]] HttpReply send(const HttpRequest& request);

 private:
  std::unique_ptr<void, void (*)(void*)> session_{nullptr, nullptr};
};

}  // namespace bbg
