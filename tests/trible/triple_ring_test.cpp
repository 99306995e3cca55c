#include "bbg/succinct/triple_ring.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using Numbers = std::vector<std::uint64_t>;
using Triple = TripleRing::Triple;

constexpr PageFormat format{"testing", 3};

struct Stored {
  explicit Stored(const Numbers& body) : file(write_pages(format, body)), pages(format, file.view()) {}

  ByteWriter file;
  CheckedPages pages;
};

Numbers counting(std::size_t size, std::uint64_t first = 0) {
  Numbers numbers(size);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

Numbers body_of(CheckedPages::Source source) {
  CheckedPages pages(format, std::move(source));
  Numbers body(pages.size());
  for (std::size_t place = 0; place < body.size(); ++place) body[place] = pages.word(place);
  return body;
}

std::string refusal_of(ByteView file) {
  return error_of(ErrorKind::malformed, [&] { body_of(file); });
}

TEST(CheckedPages, BodiesOfEverySizeComeBack) {
  for (std::size_t size = 0; size < 3 * CheckedPages::words_per_page; ++size)
    EXPECT_EQ(body_of(write_pages(format, counting(size)).view()), counting(size));
}

TEST(CheckedPages, AnyChangedByteOrLengthIsRefused) {
  Bytes file = write_pages(format, counting(300)).copy();
  for (std::size_t at = 0; at < file.size(); ++at) {
    file[at] ^= std::byte{1} << at % 8;
    EXPECT_NE(refusal_of(file), "");
    file[at] ^= std::byte{1} << at % 8;
    EXPECT_NE(refusal_of(ByteView(file).first(at)), "");
  }
  file.push_back({});
  EXPECT_THAT(refusal_of(file), HasSubstr("length"));
  EXPECT_THAT(refusal_of(write_pages({format.magic, 4}, {}).view()), HasSubstr("format version 4"));
}

TEST(CheckedPages, APageFromElsewhereIsRefused) {
  const Bytes own = write_pages(format, counting(500)).copy();
  const Bytes other = write_pages(format, counting(500, 1)).copy();
  for (const ByteView page : {ByteView(own).subspan(2048, 1024), ByteView(other).subspan(1024, 1024)}) {
    Bytes file = own;
    std::ranges::copy(page, &file[1024]);
    EXPECT_THAT(refusal_of(file), HasSubstr("offset 1024"));
  }
}

TEST(CheckedPages, AFileThatShrinksWhileOpenIsAnError) {
  const TemporaryFolder folder;
  const Path path = folder.path() / "pages";
  write_file(path, write_pages(format, counting(500)).view());
  EXPECT_EQ(body_of(File::open_input(path)), counting(500));
  CheckedPages pages(format, File::open_input(path));
  std::filesystem::resize_file(path, 1500);
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { std::ignore = pages.word(200); }), HasSubstr("cut short"));
}

void expect_like_a_vector(const Numbers& numbers) {
  Stored stored(EliasFano::write(numbers));
  const EliasFano sequence(Words(stored.pages), numbers.size());
  sequence.check();
  Numbers bounds{0, UINT64_MAX};
  for (std::size_t place = 0; place < numbers.size(); ++place) {
    ASSERT_EQ(sequence.at(place), numbers[place]);
    bounds.insert(bounds.end(), {numbers[place] - 1, numbers[place], numbers[place] + 1});
  }
  for (const std::uint64_t bound : bounds)
    ASSERT_EQ(sequence.count_below(bound), std::ranges::lower_bound(numbers, bound) - numbers.begin());
  error_of(ErrorKind::malformed, [&] { std::ignore = sequence.at(numbers.size()); });
}

TEST(EliasFano, ReadsAndSearchesAsAVectorDoes) {
  Random random(1);
  for (const std::size_t size : {0U, 1U, 2U, 63U, 64U, 65U, 127U, 128U, 129U, 255U, 256U, 257U, 1000U}) {
    for (const unsigned bits : {0U, 1U, 7U, 8U, 9U, 20U, 33U, 64U}) {
      Numbers numbers(size);
      for (std::uint64_t& number : numbers) number = bits == 0 ? 5 : random.below(UINT64_MAX) >> (64 - bits);
      std::ranges::sort(numbers);
      expect_like_a_vector(numbers);
      if (size > 0) numbers.back() = UINT64_MAX;
      expect_like_a_vector(numbers);
    }
  }
}

TEST(EliasFano, TakesAboutThreeBitsMoreThanItsGaps) {
  Numbers numbers = counting(12'800);
  for (std::uint64_t& number : numbers) number *= 1000;
  EXPECT_LT(64 * EliasFano::write(numbers).size(), 14 * numbers.size());
}

bool fits(const Triple& triple, const TripleRing::Pattern& pattern) {
  return std::ranges::equal(triple, pattern,
                            [](auto field, auto wanted) { return !wanted || field == wanted; });
}

TEST(TripleRing, EverySetOverTwoNumbersAnswersEveryPattern) {
  const std::array<std::optional<std::uint32_t>, 4> choices{std::nullopt, 0, 1, 2};
  for (unsigned set = 0; set < 256; ++set) {
    std::vector<Triple> triples;
    for (unsigned i = 0; i < 8; ++i) {
      if ((set >> i & 1) != 0) triples.push_back({i >> 2, i >> 1 & 1, i & 1});
    }
    const auto words = TripleRing::write(triples, 2);
    std::array stored{Stored(words[0]), Stored(words[1]), Stored(words[2])};
    const TripleRing ring({Words(stored[0].pages), Words(stored[1].pages), Words(stored[2].pages)},
                          static_cast<std::uint32_t>(triples.size()));
    ring.check();
    for (unsigned choice = 0; choice < 64; ++choice) {
      const TripleRing::Pattern pattern{choices.at(choice / 16), choices.at(choice / 4 % 4),
                                        choices.at(choice % 4)};
      std::vector<Triple> expected = triples;
      std::erase_if(expected, [&](const Triple& triple) { return !fits(triple, pattern); });
      std::vector<Triple> found;
      ring.match(pattern, [&](const Triple& triple) { found.push_back(triple); });
      std::ranges::sort(found);
      ASSERT_EQ(found, expected);
      ASSERT_EQ(ring.find(pattern).end - ring.find(pattern).first, expected.size());
    }
  }
}

}  // namespace
}  // namespace bbg::test
