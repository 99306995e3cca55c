// Requests to `bbg serve`, with retries. One thread uses it at a time.
#pragma once

#include "bbg/net/http_client.h"
#include "bbg/text/json_value.h"

namespace bbg {

/// Trims `text` and checks that it can be a server's token: printable ASCII with no spaces. Throws
/// `invalid_input`, naming `source` and never the token.
[[nodiscard]] std::string checked_token(std::string_view text, std::string_view source);

struct ServerCall {
  std::string_view method;
  std::string_view route;  ///< After "/v1/".
  Fields query;
  ByteView body;
  bool writes = false;  ///< The token is sent only with a call that writes.
  std::uint64_t reply_limit = HttpRequest().reply_limit;
  std::chrono::seconds extra_time{};
};

class ServerClient {
 public:
  ServerClient(const Url& url, std::optional<std::string> token);

  [[nodiscard]] const std::string& url() const { return url_; }

  /// Returns a success, or the conflict of a write. Throws `invalid_input` if the server blames the request,
  /// and `io` for any other failure.
  [[nodiscard]] HttpReply send(const ServerCall& call);

  /// Runs `read` on a reply, and blames the server if that is malformed.
  template <class Read>
  auto reading(const Read& read) const {
    return blame_malformed(ErrorKind::io, concat("the reply from ", url_, " is not valid"), read);
  }

  /// Sends `call`, and gives the reply as JSON to `read`.
  template <class Read>
  auto ask(const ServerCall& call, const Read& read) {
    const HttpReply reply = send(call);
    return reading([&] { return read(Json::parse(reply.body)); });
  }

 private:
  std::string url_;
  std::optional<std::string> token_;
  HttpClient client_;
};

}  // namespace bbg
