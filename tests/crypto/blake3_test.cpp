#include "bbg/crypto/blake3.h"

#include <nlohmann/json.hpp>
#include <sys/mman.h>
#include <unistd.h>

#include "support/testing.h"

namespace bbg::test {
namespace {

class Kernel : public ::testing::TestWithParam<InstructionSet> {};

INSTANTIATE_TEST_SUITE_P(Blake3, Kernel, ::testing::ValuesIn(supported_instruction_sets()),
                         [](const auto& run) { return std::string(name_of(run.param)); });

std::vector<Digest> hash_together(const Blake3& mode, const std::vector<Bytes>& messages) {
  std::vector<Digest> digests(messages.size());
  std::vector<HashJob> jobs;
  jobs.reserve(messages.size());
  for (std::size_t i = 0; i < messages.size(); ++i) jobs.push_back({messages[i], digests[i].data()});
  mode.hash_many(jobs);
  return digests;
}

TEST_P(Kernel, MatchesTheOfficialVectors) {
  const std::optional<Path> path = shared_data("blake3/test_vectors.json");
  if (!path) GTEST_SKIP() << "no BBG_TEST_DATA";
  const auto vectors = nlohmann::json::parse(as_text(read_file(*path)));
  const auto key = Digest::load(as_bytes(vectors["key"].get<std::string>()).data()).bytes;
  ASSERT_EQ(vectors["cases"].size(), 35);

  for (const auto& vector : vectors["cases"]) {
    Bytes input(vector["input_len"].get<std::size_t>());
    for (std::size_t i = 0; i < input.size(); ++i) input[i] = static_cast<std::byte>(i % 251);
    for (const auto& [mode, field] :
         {std::pair(Blake3(GetParam()), "hash"), {Blake3(key, GetParam()), "keyed_hash"}}) {
      const std::string expected = vector[field].get<std::string>().substr(0, 64);
      EXPECT_EQ(mode.hash(input).hex(), expected) << input.size();
      // Enough copies to fill every lane once, and then some of them.
      for (const Digest& digest : hash_together(mode, std::vector(19, input))) {
        EXPECT_EQ(digest.hex(), expected) << input.size();
      }
    }
  }
}

TEST_P(Kernel, KnowsTheDigestOfAbc) {
  for (const Digest& digest : hash_together(Blake3(GetParam()), std::vector(2, bytes_of("abc")))) {
    EXPECT_EQ(digest.hex(), "6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85");
  }
}

TEST_P(Kernel, MixedLengthsHashAsTheyDoAlone) {
  Random random(2);
  std::vector<Bytes> messages;
  for (std::size_t size = 0; size <= 1100; ++size) messages.push_back(random.bytes(size));
  random.shuffle(messages);
  const std::vector<Digest> digests = hash_together(Blake3(GetParam()), messages);
  for (std::size_t i = 0; i < messages.size(); ++i) {
    ASSERT_EQ(digests[i], Blake3(InstructionSet::portable).hash(messages[i])) << messages[i].size();
  }
}

TEST_P(Kernel, ReadsNothingPastAMessage) {
  const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  void* pages = ::mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  ASSERT_NE(pages, MAP_FAILED);
  const std::span readable(static_cast<std::byte*>(pages), page);
  ASSERT_EQ(::mprotect(readable.data() + page, page, PROT_NONE), 0);
  std::ranges::copy(Random(1).bytes(page), readable.begin());

  const Blake3 mode(GetParam());
  for (std::size_t size = 0; size <= 130; ++size) {
    Digest digest;
    mode.hash_many(std::vector(16, HashJob{readable.last(size), digest.data()}));
    EXPECT_EQ(digest, mode.hash(readable.last(size))) << size;
  }
  ::munmap(pages, 2 * page);
}

TEST_P(Kernel, AStreamCanBeCutAnywhere) {
  Random random(3);
  const Bytes message = random.bytes(1'200'000);
  Blake3Stream stream{Blake3(GetParam())};
  for (std::size_t done = 0; done < message.size();) {
    const std::size_t size =
        std::min(message.size() - done, random.pick(std::array{1UL, 1023UL, 1024UL, 7168UL, 600'000UL}));
    stream.update(ByteView(message).subspan(done, size));
    done += size;
    ASSERT_EQ(stream.digest(), Blake3(InstructionSet::portable).hash(ByteView(message).first(done))) << done;
  }
}

TEST(HashSuite, EveryDomainGivesAnotherDigest) {
  std::set<Digest> digests;
  constexpr int count = static_cast<int>(Domain::edge) + 1;
  for (int domain = 0; domain < count; ++domain)
    digests.insert(suite().hash(static_cast<Domain>(domain), as_bytes("x")));
  EXPECT_EQ(digests.size(), count);
}

TEST(Signature, HoldsOnlyForItsKeyPurposeAndPayload) {
  const Bytes payload(64);
  const PublicKey signer = key(1).public_key();
  const Signature signature = key(1).sign(Purpose::head, payload);
  EXPECT_TRUE(is_signed(signer, Purpose::head, payload, signature));
  EXPECT_FALSE(is_signed(signer, Purpose::commit, payload, signature));
  EXPECT_FALSE(is_signed(signer, Purpose::head, Bytes(63), signature));
  EXPECT_FALSE(is_signed(key(2).public_key(), Purpose::head, payload, signature));

  ByteWriter tagged;
  tagged.raw(as_bytes("bbg head v1"));
  tagged.raw(Blake3().hash(payload));
  EXPECT_FALSE(is_signed_archive(signer, tagged.view(), signature));
  error_of(ErrorKind::invalid_input, [&] { std::ignore = key(1).sign_archive(tagged.view()); });
}

}  // namespace
}  // namespace bbg::test
