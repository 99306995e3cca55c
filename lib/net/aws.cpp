#include "bbg/net/aws.h"

#include <sodium.h>

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/system/environment.h"

namespace bbg {
namespace {

constexpr std::string_view algorithm = "AWS4-HMAC-SHA256";

using Sha256 = FixedBytes<crypto_hash_sha256_BYTES, struct Sha256Tag>;

const unsigned char* raw(ByteView bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}

Sha256 sha256(ByteView bytes) {
  Sha256 digest;
  ::crypto_hash_sha256(reinterpret_cast<unsigned char*>(digest.data()), raw(bytes), bytes.size());
  return digest;
}

Sha256 hmac(ByteView key, std::string_view message) {
  crypto_auth_hmacsha256_state state;
  Sha256 code;
  ::crypto_auth_hmacsha256_init(&state, raw(key), key.size());
  ::crypto_auth_hmacsha256_update(&state, raw(as_bytes(message)), message.size());
  ::crypto_auth_hmacsha256_final(&state, reinterpret_cast<unsigned char*>(code.data()));
  return code;
}

std::optional<std::string> first_setting(std::optional<std::string> given,
                                         std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    if (!given) given = environment_variable(variable);
  }
  return given;
}

}  // namespace

AwsAccess AwsAccess::from_environment(std::string service, const Url& url) {
  url.query.allow_only({"endpoint", "region"});
  const std::optional<std::string> key_id = environment_variable("AWS_ACCESS_KEY_ID");
  const std::optional<std::string> secret = environment_variable("AWS_SECRET_ACCESS_KEY");
  if (!key_id || !secret) {
    fail(ErrorKind::invalid_input, url.base(),
         " needs credentials; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
  }
  const std::string region =
      first_setting(url.query.find("region"), {"AWS_REGION", "AWS_DEFAULT_REGION"}).value_or("us-east-1");
  if (!is_plain_name(region) || region.find_first_of(".@") != std::string::npos)
    fail(ErrorKind::invalid_input, quote(region), " is not the name of a region");

  const char* own_variable = service == "s3" ? "AWS_ENDPOINT_URL_S3" : "AWS_ENDPOINT_URL_DYNAMODB";
  AwsAccess access{std::move(service), region, *key_id, *secret, environment_variable("AWS_SESSION_TOKEN")};
  if (const auto endpoint = first_setting(url.query.find("endpoint"), {own_variable, "AWS_ENDPOINT_URL"})) {
    access.endpoint = Url::parse(*endpoint);
    if (!access.endpoint->is_http())
      fail(ErrorKind::invalid_input, "the endpoint ", quote(*endpoint),
           " must start with http:// or https://");
  }
  return access;
}

std::string AwsAccess::amazon_host() const {
  return concat(service, '.', region, ".amazonaws.com", region.starts_with("cn-") ? ".cn" : "");
}

HttpRequest AwsAccess::sign(std::string method, Url url, Fields headers, ByteView body, UnixTime time) const {
  std::string stamp = format_time(time);
  std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
  const std::string body_hash = sha256(body).hex();
  headers.add("host", url.authority);
  headers.add("x-amz-date", stamp);
  if (service == "s3") headers.add("x-amz-content-sha256", body_hash);
  if (session_token) headers.add("x-amz-security-token", *session_token);
  headers.sort();
  url.query.sort();
  if (url.path.empty()) url.path += '/';

  const std::string query = url.query.encode();
  std::string canonical = concat(method, '\n', url.path, '\n', query, '\n');
  std::vector<std::string> names;
  for (const auto& [name, value] : headers) {
    canonical += concat(name, ':', value, '\n');
    names.push_back(name);
  }
  canonical += concat('\n', join(names, ";"), '\n', body_hash);

  const std::array<std::string, 4> scope{stamp.substr(0, stamp.find('T')), region, service, "aws4_request"};
  Bytes key = to_bytes(as_bytes(concat("AWS4", secret)));
  for (const std::string& part : scope) key = to_bytes(hmac(key, part));
  const Sha256 signature =
      hmac(key, concat(algorithm, '\n', stamp, '\n', join(scope, "/"), '\n', sha256(as_bytes(canonical))));
  headers.add("authorization", concat(algorithm, " Credential=", key_id, '/', join(scope, "/"),
                                      ", SignedHeaders=", join(names, ";"), ", Signature=", signature));
  return {std::move(method), concat(url.base(), query.empty() ? "" : "?", query), std::move(headers), body};
}

}  // namespace bbg
