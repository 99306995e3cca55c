// Where an AWS service is, and Signature Version 4 for requests to it. Credentials come from the
// environment alone: no file is read and no metadata address is asked.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/net/http_client.h"

namespace bbg {

struct AwsAccess {
  std::string service;  ///< "s3" or "dynamodb".
  std::string region;
  std::string key_id;
  std::string secret;
  std::optional<std::string> session_token;
  std::optional<Url> endpoint;  ///< Nothing for Amazon's own.

  /// The `endpoint` and `region` in the query of `url` override the environment. Throws `invalid_input`.
  [[nodiscard]] static AwsAccess from_environment(std::string service, const Url& url);

  /// The host of Amazon's own endpoint.
  [[nodiscard]] std::string amazon_host() const;

  /// A request whose signature covers `headers`, which have names in lower case, and the body. The path of
  /// `url` must be encoded as `percent_encoded` does it.
  [[nodiscard]] HttpRequest sign(std::string method, Url url, Fields headers, ByteView body,
                                 UnixTime time) const;
};

}  // namespace bbg
