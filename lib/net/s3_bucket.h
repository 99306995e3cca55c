// Objects under a prefix in an S3 bucket. One thread uses it at a time; failures are Errors of kind `io`.
#pragma once

#include "bbg/net/aws.h"
#include "bbg/net/conditional_write.h"

namespace bbg {

class S3Bucket {
 public:
  struct Object {
    std::string bytes;
    std::string etag;
  };

  /// `url` is s3://BUCKET/PREFIX, and keys are relative to the prefix. Throws `invalid_input`.
  S3Bucket(const Url& url, AwsAccess access, unsigned page_size = 1000);
  explicit S3Bucket(const Url& url) : S3Bucket(url, AwsAccess::from_environment("s3", url)) {}

  [[nodiscard]] std::string url_of(std::string_view key) const;

  /// An object of more than `limit` bytes is a failure.
  [[nodiscard]] std::optional<Object> get(std::string_view key, std::uint64_t limit);
  [[nodiscard]] bool contains(std::string_view key);
  /// The keys that start with `start`, in order.
  [[nodiscard]] std::vector<std::string> list(std::string_view start);

  /// Durable once it returns. It may be repeated, so `key` must always stand for the same bytes.
  void put(std::string_view key, ByteView bytes);

  /// One attempt to replace the object that has `etag`, or to create one if there is no `etag`.
  [[nodiscard]] WriteAttempt put_if(std::string_view key, ByteView bytes,
                                    const std::optional<std::string>& etag);

  /// Throws if the server ignores the conditions on a write, as some do. `put_if` calls it.
  void require_conditions();

 private:
  [[nodiscard]] HttpRequest request(std::string method, std::string_view key, Fields headers = {},
                                    ByteView body = {}) const;
  [[nodiscard]] bool accepts_probe(const Fields& condition);
  [[noreturn]] void refuse(std::string_view action, std::string_view key, const HttpReply& reply) const;

  std::string url_;
  AwsAccess access_;
  Url bucket_;          ///< Where requests go.
  std::string prefix_;  ///< Empty, or ending in a slash.
  unsigned page_size_;
  bool honours_conditions_ = false;
  HttpClient client_;
};

}  // namespace bbg
