// The calls of DynamoDB's JSON protocol on one table. One thread uses it at a time; failures are Errors of
// kind `io`.
#pragma once

#include "bbg/net/aws.h"
#include "bbg/net/conditional_write.h"
#include "bbg/text/json_value.h"

namespace bbg {

class DynamoTable {
 public:
  /// `url` is dynamodb://TABLE. Throws `invalid_input`.
  DynamoTable(const Url& url, AwsAccess access);
  explicit DynamoTable(const Url& url) : DynamoTable(url, AwsAccess::from_environment("dynamodb", url)) {}

  [[nodiscard]] const std::string& url() const { return url_; }

  /// The items of every page of a Query, as plain JSON. A missing table has none.
  [[nodiscard]] std::vector<Json> query(Json request);

  /// The items that exist among `keys`, as plain JSON, read consistently.
  [[nodiscard]] std::vector<Json> get_all(std::span<const Json> keys);

  /// One attempt at a PutItem with a condition.
  [[nodiscard]] WriteAttempt put_if(Json request);

  /// Creates the table by `definition` unless it exists, and waits until it can be used.
  void ensure_exists(Json definition);

  /// The members of a plain JSON object as DynamoDB's typed attributes: {"a": 1} becomes {"a": {"N": "1"}}.
  [[nodiscard]] static Json attributes_of(const Json& object);

 private:
  struct Reply {
    HttpReply http;
    Json body;
    std::string error;  ///< The short name of its type.
  };

  [[nodiscard]] Reply call_once(std::string_view action, const Json& request);
  /// With retries. Nothing if it fails with the error `expected`.
  std::optional<Json> call(std::string_view action, const Json& request, std::string_view expected = {});
  [[noreturn]] void refuse(std::string_view action, const Reply& reply) const;

  std::string url_;
  std::string name_;
  AwsAccess access_;
  HttpClient client_;
};

}  // namespace bbg
