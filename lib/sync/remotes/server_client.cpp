#include "bbg/sync/remotes/server_client.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/crypto/signature.h"

namespace bbg {
namespace {

constexpr std::size_t longest_token = 1024;
constexpr std::size_t longest_message = 500;

/// The error message in a reply, or nullopt unless the reply has the form of the server's own errors.
std::optional<std::string> message_in(const HttpReply& reply) {
  try {
    return Json::parse(reply.body).string_at("error").substr(0, longest_message);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::string checked_token(std::string_view text, std::string_view source) {
  const std::string_view token = trim(text);
  if (token.empty() || token.size() > longest_token ||
      std::ranges::any_of(token, [](char c) { return c <= ' ' || c > '~'; }))
    fail(ErrorKind::invalid_input, source, " must hold one word of up to ", longest_token,
         " ASCII characters");
  return std::string(token);
}

ServerClient::ServerClient(const Url& url, std::optional<std::string> token)
    : url_(url.base()), token_(std::move(token)) {
  url.query.allow_only({});
}

HttpReply ServerClient::send(const ServerCall& call) {
  const std::string query = call.query.encode();
  HttpRequest request{std::string(call.method),
                      concat(url_, "/v1/", call.route, query.empty() ? "" : "?", query),
                      {},
                      call.body,
                      call.reply_limit,
                      call.extra_time};
  if (call.method != "GET") request.headers.add("Content-Type", "application/octet-stream");
  if (call.writes && token_) {
    FixedBytes<16, struct RequestKeyTag> key;
    fill_random(key.bytes);
    request.headers.add("Authorization", concat("Bearer ", *token_));
    request.headers.add("Idempotency-Key", key.hex());
  }
  HttpReply reply = client_.send(request);
  if (reply.is_success() || (call.writes && reply.status == 409)) return reply;

  const std::optional<std::string> message = message_in(reply);
  if (!message) {
    fail(ErrorKind::io, url_, ": ", reply.summary(),
         reply.is_transient() ? "" : "; check that this is the address of 'bbg serve'");
  }
  const bool blames_request =
      reply.status == 400 || reply.status == 401 || reply.status == 403 || reply.status == 413;
  fail(blames_request ? ErrorKind::invalid_input : ErrorKind::io, url_, " says: ", *message,
       reply.status == 401 ? "; pass --token-file, or set BBG_TOKEN" : "");
}

}  // namespace bbg
