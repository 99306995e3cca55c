#include "bbg/files/noun.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

std::string text_of(const Noun& noun) {
  std::string text;
  noun.write_text([&](std::string_view piece) { text += piece; });
  return text;
}

/// A noun with every bracket spelled out, which also notes the text at each axis.
std::string random_text(Random& random, std::uint64_t axis, std::map<std::uint64_t, std::string>& parts) {
  const std::array<std::string, 5> atoms{"1", "bit:1", "word:1", "18446744069414584320",
                                         "hash:" + Digest().hex()};
  if (axis >= 32 || random.below(4) == 0) return parts[axis] = random.pick(atoms);
  const std::string head = random_text(random, 2 * axis, parts);
  return parts[axis] = concat('[', head, ' ', random_text(random, 2 * axis + 1, parts), ']');
}

TEST(Noun, EveryAxisGivesThePartThatWasWrittenThereAndEqualPartsHaveEqualBytes) {
  Random random(1);
  std::map<Bytes, std::string> texts;
  for (int round = 0; round < 40; ++round) {
    std::map<std::uint64_t, std::string> parts;
    const Noun noun = Noun::parse(random_text(random, 1, parts), "test");
    ASSERT_EQ(Noun::decode(noun.encode()), noun);
    ASSERT_EQ(Noun::parse(text_of(noun), "test"), noun);
    for (std::uint64_t axis = 1; axis < 128; ++axis) {
      const std::optional<Noun> part = noun.at(parse_axis(concat(axis)));
      ASSERT_EQ(part.has_value(), parts.contains(axis));
      if (!part) continue;
      ASSERT_EQ(part->encode(), Noun::parse(parts[axis], "test").encode());
      ASSERT_EQ(texts.try_emplace(part->encode(), parts[axis]).first->second, parts[axis]);
    }
  }
}

TEST(Noun, HasTheDocumentedBytes) {
  const Noun noun = Noun::parse("[[7, word:7], bit:1, 7, word:7]", "test");
  EXPECT_EQ(to_hex(ByteView(noun.encode()).subspan(8)),
            "01"
            "0307"
            "0207"
            "000201"
            "0101"
            "000102"
            "000301");
  EXPECT_EQ(text_of(noun), "[[7 word:7] bit:1 7 word:7]");
}

TEST(Noun, OnlyItsOwnBytesDecode) {
  Random random(2);
  int accepted = 0;
  for (int round = 0; round < 4000; ++round) {
    Bytes bytes = Noun::parse("[[1 2] 1 [1 2] bit:0]", "test").encode();
    bytes[9 + random.below(bytes.size() - 9)] = static_cast<std::byte>(random.below(6));
    bytes.resize(bytes.size() - random.below(2) * random.below(12));
    try {
      const Noun noun = Noun::decode(bytes);
      ASSERT_EQ(Noun::parse(text_of(noun), "test").encode(), bytes);
      ++accepted;
    } catch (const Error& error) {
      ASSERT_EQ(error.kind(), ErrorKind::malformed);
    }
  }
  EXPECT_THAT(accepted, ::testing::AllOf(::testing::Gt(100), ::testing::Lt(2000)));
}

TEST(Noun, SharingKeepsAHugeTreeSmall) {
  NounBuilder builder;
  Noun::Place top = builder.atom(NounKind::bit, 1).value();
  for (int level = 0; level < 100; ++level) top = builder.pair(top, top);
  const Noun noun = Noun::decode(builder.finish(top).encode());
  EXPECT_EQ(noun.nodes().size(), 101);
  EXPECT_EQ(noun.atom_count(), UINT64_MAX);
  EXPECT_EQ(text_of(noun.at(parse_axis("633825300114114700748351602688")).value()), "[bit:1 bit:1]");  // 2^99
}

TEST(Noun, DepthCostsNoStack) {
  constexpr std::size_t depth = 200'000;
  std::string text(depth, '[');
  text += "0";
  for (std::size_t level = 0; level < depth; ++level) text += " 1]";
  const Noun noun = Noun::decode(Noun::parse(text, "test").encode());
  EXPECT_EQ(text_of(noun), text);
  EXPECT_EQ(text_of(noun.at(Axis(depth - 1, false)).value()), "[0 1]");
}

TEST(Noun, BadTextIsRefusedWithItsLine) {
  for (const char* text : {"\n", "\n[1]", "[1\n2", "1\n2", "\n]", "[1\nbit:2]", "\nword:4294967296",
                           "\n18446744069414584321", "\nhash:00", "\n-1", "\npair:1", "\n:1"}) {
    EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = Noun::parse(text, "file"); }),
                HasSubstr("file:2: "))
        << text;
  }
  for (const char* axis : {"0", "", "-2", "1x"})
    error_of(ErrorKind::invalid_input, [&] { std::ignore = parse_axis(axis); });
}

}  // namespace
}  // namespace bbg::test
