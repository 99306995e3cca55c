#include "bbg/base/calendar.h"
#include "bbg/base/parallel.h"
#include "bbg/base/sort.h"
#include "bbg/base/text.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using namespace std::string_view_literals;

TEST(Codec, NumbersRoundTripAtEveryWidth) {
  for (int bits = 0; bits < 64; ++bits) {
    const std::uint64_t power = std::uint64_t{1} << bits;
    for (const std::uint64_t number : {power - 1, power, ~power, 0 - power}) {
      ByteWriter out;
      out.varint(number);
      out.signed_varint(static_cast<std::int64_t>(number));
      ByteReader in(out.view());
      EXPECT_EQ(in.varint(), number);
      EXPECT_EQ(in.signed_varint(), static_cast<std::int64_t>(number));
      EXPECT_TRUE(in.at_end());
    }
  }
}

TEST(Codec, AVarintHasOneEncoding) {
  const auto refusal = [](std::string_view bytes) {
    return error_of(ErrorKind::malformed, [&] { ByteReader(as_bytes(bytes)).varint(); });
  };
  EXPECT_THAT(refusal("\x81\x00"sv), HasSubstr("shortest"));
  EXPECT_THAT(refusal("\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02"), HasSubstr("64 bits"));
  EXPECT_THAT(refusal("\x80"), HasSubstr("too early"));
}

TEST(Text, Utf8IsStrict) {
  for (const char* valid : {"", "plain and long enough", "é€😀", "\xed\x9f\xbf", "\xf4\x8f\xbf\xbf"}) {
    EXPECT_TRUE(is_utf8(valid)) << valid;
  }
  for (const char* invalid :
       {"\x80", "\xc0\xaf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "1234567\xe2\x82"}) {
    EXPECT_FALSE(is_utf8(invalid)) << printable(invalid);
  }
}

TEST(Text, PrintableTextCannotDriveATerminal) {
  EXPECT_EQ(printable("é\x1b[2J\n\xc2\x9b\xff"), "é\\x1b[2J\\n\\xc2\\x9b\\xff");
}

TEST(Calendar, ReadsWhatItWrites) {
  EXPECT_EQ(format_time(1'709'210'096), "2024-02-29T12:34:56Z");
  EXPECT_EQ(parse_time("2024-02-29T12:34:56Z"), 1'709'210'096);
  EXPECT_EQ(parse_time("1970-01-02"), 86'400);
  EXPECT_EQ(parse_time("9999-12-31T23:59:59Z"), max_unix_time);
  EXPECT_EQ(format_time(max_unix_time + 1), "10000-01-01T00:00:00Z");
  for (const char* invalid : {"2024-00-10", "2024/02/01", "2024-02-01T24:00:00Z", "2023-02-29", "1969-12-31",
                              "2024-02-29T12:34:56Zx", "2024"}) {
    EXPECT_EQ(parse_time(invalid), std::nullopt) << invalid;
  }
}

TEST(Sort, OrdersHashesThatShareLongPrefixes) {
  Random random(1);
  std::vector<Digest> hashes(3000);
  for (Digest& hash : hashes) {
    const std::size_t zeros = random.below(33);
    std::ranges::copy(random.bytes(32 - zeros), hash.data() + zeros);
  }
  std::vector<Digest> ordered;
  for (const std::uint32_t i : order_of<Digest>(hashes)) ordered.push_back(hashes[i]);
  std::ranges::sort(hashes, {}, &Digest::bytes);
  EXPECT_EQ(ordered, hashes);
}

TEST(Tasks, AllRunAndTheEarliestFailureIsReported) {
  std::atomic<int> ran = 0;
  std::vector<Task> tasks;
  tasks.reserve(8);
  for (int i = 0; i < 8; ++i) {
    tasks.emplace_back([&ran, i] {
      ++ran;
      if (i >= 3) fail(ErrorKind::io, "task ", i);
    });
  }
  EXPECT_EQ(error_of(ErrorKind::io, [&] { run_tasks(4, tasks); }), "task 3");
  EXPECT_EQ(ran, 8);
}

}  // namespace
}  // namespace bbg::test
