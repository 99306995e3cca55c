#include "bbg/crypto/hemera.h"

#include <nlohmann/json.hpp>

#include "bbg/crypto/hemera_kernel.h"

#include "support/plain_hemera.h"
#include "support/testing.h"

namespace bbg::test {
namespace {

__extension__ using Wide = unsigned __int128;

/// Those at which a carry or a borrow appears, and some at random.
std::vector<std::uint64_t> awkward_words() {
  std::vector<std::uint64_t> words;
  for (const std::uint64_t edge : {std::uint64_t{0}, std::uint64_t{1} << 32, std::uint64_t{1} << 48,
                                   std::uint64_t{1} << 63, goldilocks_prime}) {
    for (std::uint64_t step = 0; step < 5; ++step) words.push_back(edge + step - 2);
  }
  for (Random random(1); words.size() < 60;) words.push_back(random.below(UINT64_MAX));
  return words;
}

TEST(Goldilocks, AgreesWithWideIntegers) {
  using Words = GoldilocksLanes<OneWord>;
  constexpr Wide p = goldilocks_prime;
  const std::vector<std::uint64_t> words = awkward_words();
  for (const std::uint64_t a : words) {
    EXPECT_EQ((Goldilocks(a) * Goldilocks(a).inverse()).value(), a % p == 0 ? 0 : 1);
    for (const std::uint64_t b : words) {
      ASSERT_EQ((Goldilocks(a) + Goldilocks(b)).value(), (Wide{a} + b) % p);
      ASSERT_EQ((Goldilocks(a) - Goldilocks(b)).value(), (a + 2 * p - b) % p);
      ASSERT_EQ((Goldilocks(a) * Goldilocks(b)).value(), Wide{a} * b % p);
      ASSERT_EQ(Words::multiply_add(a, b, ~b) % p, (Wide{a} * b + ~b) % p);
      ASSERT_EQ((Words::Sum::of(a) + Words::Sum::of(b) + Words::Sum::of(b)).reduce() % p,
                (Wide{a} + b + b) % p);
    }
  }
}

class HemeraKernel : public ::testing::TestWithParam<InstructionSet> {
 protected:
  using HashMany = std::function<void(std::span<const HashJob>)>;

  static std::vector<std::string> digests_of(const std::vector<Bytes>& messages, const HashMany& hash_many) {
    std::vector<Digest> digests(messages.size());
    std::vector<HashJob> jobs(messages.size());
    for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i] = {messages[i], digests[i].data()};
    hash_many(jobs);
    std::vector<std::string> texts;
    std::ranges::transform(digests, std::back_inserter(texts), &Digest::hex);
    return texts;
  }

  const Hemera hemera{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(Hemera, HemeraKernel, ::testing::ValuesIn(supported_instruction_sets()),
                         [](const auto& run) { return std::string(name_of(run.param)); });

TEST_P(HemeraKernel, MatchesThePublishedVectors) {
  const std::optional<Path> path = shared_data("hemera/vectors.json");
  if (!path) GTEST_SKIP() << "no BBG_TEST_DATA";
  const auto vectors = nlohmann::json::parse(as_text(read_file(*path)));
  ASSERT_EQ(vectors["cases"].size(), 22);
  for (const auto& vector : vectors["cases"]) {
    Bytes input(vector["length"].get<std::size_t>());
    for (std::size_t i = 0; i < input.size(); ++i) input[i] = static_cast<std::byte>(i % 251);
    // Fewer than three would not reach a vector kernel.
    const std::vector copies(3, input);
    EXPECT_THAT(digests_of(copies, [&](auto jobs) { hemera.sponge_many(jobs); }),
                ::testing::Each(vector["sponge"].get<std::string>()));
    EXPECT_THAT(digests_of(copies, [&](auto jobs) { hemera.hash_many(jobs); }),
                ::testing::Each(vector["tree"].get<std::string>()));
  }
}

TEST_P(HemeraKernel, HashesMixedLengthsAsThePlainVersionDoes) {
  const PlainHemera plain;
  Random random(2);
  std::vector<Bytes> messages;
  std::vector<std::string> expected;
  while (messages.size() < hemera::max_states + 45)
    expected.push_back(to_hex(plain.sponge(messages.emplace_back(random.bytes(random.below(170))), 7)));
  EXPECT_EQ(digests_of(messages, [&](auto jobs) { hemera.sponge_many(jobs, 7); }), expected);
}

// With constants of zero, a state of zeros meets a zero in every inversion.
TEST_P(HemeraKernel, AZeroInOneStateSpoilsNoOther) {
  constexpr std::size_t count = 29;
  PlainHemera plain;
  plain.constants = {};
  const std::vector<std::uint64_t> words = awkward_words();
  Random random(3);
  const auto states = std::make_unique<hemera::States>();
  const auto word = [&](std::size_t state, std::size_t i) -> std::uint64_t& {
    return states->words[state / hemera::block_width][i][state % hemera::block_width];
  };
  std::array<PlainHemera::State, count> expected;
  for (std::size_t state = 0; state < count; ++state) {
    for (std::size_t i = 0; i < hemera::state_size; ++i) {
      word(state, i) = state % 3 == 0 ? goldilocks_prime * (i % 2) : random.pick(words);
      expected.at(state).at(i) = Goldilocks(word(state, i));
    }
    plain.permute(expected.at(state));
  }
  hemera::kernel_for(GetParam())(*states, count, std::array<std::uint64_t, hemera::constant_count>().data());
  for (std::size_t state = 0; state < count; ++state) {
    for (std::size_t i = 0; i < hemera::state_size; ++i)
      EXPECT_EQ(word(state, i) % goldilocks_prime, expected.at(state).at(i).value());
  }
}

/// The tree by its recursive definition, over the sponge digests of the chunks.
Bytes plain_tree(const PlainHemera& plain, std::span<const Digest> chunks, std::uint64_t first_index,
                 bool is_root) {
  PlainHemera::State state;
  Bytes input = to_bytes(chunks.front());
  if (chunks.size() > 1) {
    const std::size_t left = std::bit_floor(chunks.size() - 1);
    input = plain_tree(plain, chunks.first(left), first_index, false);
    std::ranges::copy(plain_tree(plain, chunks.subspan(left), first_index + left, false),
                      std::back_inserter(input));
  }
  ByteReader in(input);
  for (std::size_t i = 0; !in.at_end(); ++i) state.at(i) = Goldilocks(in.u64());
  state[8] = Goldilocks(chunks.size() == 1 ? first_index : 0);
  state[9] = Goldilocks((chunks.size() == 1 ? 4U : 2U) + (is_root ? 1U : 0U));
  plain.permute(state);
  return to_bytes(std::as_bytes(std::span(state).first(4)));
}

TEST(HemeraStream, BuildsTheTreeAcrossItsBatches) {
  constexpr std::size_t chunk = 4096;
  constexpr std::size_t span = hemera::max_states * chunk;
  const PlainHemera plain;
  const auto digest_of_zeros = [&](std::size_t size) {
    return Digest::load(plain.sponge(Bytes(size)).data());
  };
  HemeraStream stream;
  for (std::size_t done = 0; const std::size_t size : {span, span + 1, 2 * span, 3 * span + 5 * chunk + 9}) {
    stream.update(Bytes(size - std::exchange(done, size)));
    std::vector chunks(size / chunk, digest_of_zeros(chunk));
    if (size % chunk != 0) chunks.push_back(digest_of_zeros(size % chunk));
    EXPECT_EQ(stream.digest().hex(), to_hex(plain_tree(plain, chunks, 0, true))) << size;
  }
}

}  // namespace
}  // namespace bbg::test
