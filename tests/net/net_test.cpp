#include "bbg/net/conditional_write.h"
#include "bbg/net/s3_bucket.h"

#include "support/servers.h"
#include "support/testing.h"

namespace bbg::test {
namespace {

TEST(Url, IsSplitAndChecked) {
  const Url url = Url::parse("S3://bucket/a%20b/?endpoint=http://127.0.0.1:9&x=a+%2Bb&x");
  EXPECT_EQ(url.base(), "s3://bucket/a%20b");
  EXPECT_EQ(url.query.find("endpoint"), "http://127.0.0.1:9");
  EXPECT_THAT(url.query.all("x"), ElementsAre("a +b", ""));
  for (const char* bad : {"http://", "http:///x", "http://h/a b", "http://h/#x", "http://h/?a=%zz", "h/x",
                          "http://me:secret@h"})
    EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = Url::parse(bad); }),
                ::testing::Not(HasSubstr("me:secret")));
  for (const char* host : {"127.0.0.1:80", "LOCALHOST", "[::1]:1"})
    EXPECT_TRUE(Url::parse(concat("http://", host)).is_loopback());
  for (const char* host : {"127.0.0.1.example", "localhost.example", "0.0.0.0"})
    EXPECT_FALSE(Url::parse(concat("http://", host)).is_loopback());
}

// From Amazon's "Signature Calculations for the Authorization Header". Nothing is sent.
TEST(Aws, SignsAsInThePublishedExamples) {
  const AwsAccess access{"s3", "us-east-1", "AKIAIOSFODNN7EXAMPLE",
                         "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY"};
  const auto signature = [&](const std::string& rest, const Fields& headers) {
    const Url url = Url::parse("https://examplebucket.s3.amazonaws.com" + rest);
    const std::string header = access.sign("GET", url, headers, {}, parse_time("2013-05-24").value())
                                   .headers.find("authorization")
                                   .value();
    return header.substr(header.rfind('=') + 1);
  };
  EXPECT_EQ(signature("/test.txt", {{"range", "bytes=0-9"}}),
            "f0e8bdb87c964420e857bd35b5d6ed310bd44f0170aba48dd91039c6036bdb41");
  EXPECT_EQ(signature("?lifecycle", {}), "fea454ca298b7da1c68078a5d1bdbfbbe0d65c699e0f91ac7a200a0136783543");
  EXPECT_EQ(signature("?prefix=J&max-keys=2", {}),
            "34b48302e7b5fa45bde8084f4b7868a86f0a534bc59db6670ed5711ef69dc6f7");
}

/// One stored value, whose first write gets no answer.
struct LostReply {
  bool arrives;
  std::size_t later_writers;
  std::string stamps = "00000000";
  std::size_t own_writes = 0;

  bool run() {
    const std::string seen = stamps;
    bool is_first = true;
    return write_once(
        "it", seen,
        [&](const std::string& next) {
          if (!is_first && stamps != seen) return WriteAttempt{WriteAttempt::Outcome::refused};
          if (!is_first || arrives) {
            stamps = next;
            ++own_writes;
          }
          if (!std::exchange(is_first, false)) return WriteAttempt{WriteAttempt::Outcome::written};
          for (std::size_t i = 0; i < later_writers; ++i) stamps = concat("ffffffff", stamps).substr(0, 512);
          return WriteAttempt{WriteAttempt::Outcome::in_doubt};
        },
        [&] { return stamps; });
  }
};

TEST(WriteOnce, LearnsWhetherAnUnansweredWriteHappened) {
  for (const bool arrives : {false, true}) {
    for (const std::size_t later_writers : {0U, 1U, 63U}) {
      LostReply store{arrives, later_writers};
      const bool written = store.run();
      EXPECT_EQ(written, arrives || later_writers == 0);
      EXPECT_EQ(store.own_writes, written ? 1 : 0);
    }
    EXPECT_THAT(error_of(ErrorKind::io, [&] { LostReply{arrives, 64}.run(); }), HasSubstr("cannot tell"));
  }
}

TEST(S3Bucket, SaysWhatTheServerRefuses) {
  std::optional<AwsAccess> access = test_s3();
  if (!access) GTEST_SKIP() << "scripts/with-servers.sh starts this server";
  S3Bucket missing(Url::parse("s3://no-such-bucket"), *access);
  EXPECT_THAT(error_of(ErrorKind::io, [&] { std::ignore = missing.get("key", 1000); }),
              HasSubstr("create the bucket"));
  S3Bucket bucket(fresh_prefix(), *access);
  bucket.put("key", Bytes(2000));
  EXPECT_THAT(error_of(ErrorKind::io, [&] { std::ignore = bucket.get("key", 1999); }), HasSubstr("larger"));
  access->secret = "wrong";
  S3Bucket locked(fresh_prefix(), *access);
  EXPECT_THAT(error_of(ErrorKind::io, [&] { std::ignore = locked.list(""); }),
              HasSubstr("SignatureDoesNotMatch"));
}

}  // namespace
}  // namespace bbg::test
