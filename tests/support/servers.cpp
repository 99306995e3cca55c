#include "support/servers.h"

#include "bbg/base/error.h"
#include "bbg/crypto/signature.h"
#include "bbg/system/environment.h"

namespace bbg::test {
namespace {

std::optional<AwsAccess> access_to(const char* service, const char* variable) {
  const std::optional<std::string> endpoint = environment_variable(variable);
  if (!endpoint) return std::nullopt;
  const Url url = Url::parse(*endpoint);
  if (!url.is_loopback()) fail(ErrorKind::invalid_input, variable, " must be on loopback");
  return AwsAccess{service, "us-east-1", "test", "testsecret", std::nullopt, url};
}

std::string unique_name() {
  std::array<std::byte, 8> random{};
  fill_random(random);
  return to_hex(random);
}

}  // namespace

std::optional<AwsAccess> test_s3() {
  return access_to("s3", "BBG_TEST_S3");
}

std::optional<AwsAccess> test_dynamodb() {
  return access_to("dynamodb", "BBG_TEST_DYNAMODB");
}

Url fresh_prefix() {
  return Url::parse(concat("s3://bbg-test/a%20&'%3C+b/", unique_name()));
}

Url fresh_table() {
  return Url::parse(concat("dynamodb://", unique_name()));
}

}  // namespace bbg::test
