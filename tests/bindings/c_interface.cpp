#include <bbg/verify.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <pthread.h>

#include <cfenv>
#include <fstream>
#include <sstream>
#include <thread>

namespace {

using testing::HasSubstr;
using Strings = std::vector<std::string>;

std::string read_vector_file(const std::string& name) {
  std::ostringstream content;
  content << std::ifstream(BBG_VECTORS "/" + name, std::ios::binary).rdbuf();
  return content.str();
}

struct Outcome {
  int status = -1;
  std::string result;

  bool operator==(const Outcome&) const = default;
};

/// Ends in a null pointer.
std::vector<const char*> pointers_to(const Strings& strings) {
  std::vector<const char*> pointers(strings.size() + 1);
  std::ranges::transform(strings, pointers.begin(), &std::string::c_str);
  return pointers;
}

struct Call {
  std::string proof;
  Strings claim;
  Strings options;

  [[nodiscard]] Outcome run() const {
    std::vector<std::size_t> sizes(claim.size());
    std::ranges::transform(claim, sizes.begin(), &std::string::size);
    char* result = nullptr;
    const int status = bbg_verify(proof.data(), proof.size(), pointers_to(claim).data(), sizes.data(),
                                  claim.size(), pointers_to(options).data(), &result);
    Outcome outcome{status, result};
    bbg_verify_free(result);
    return outcome;
  }
};

struct Vector {
  Call call;
  Outcome expected;
};

std::map<std::string, Vector> read_vectors() {
  std::map<std::string, Vector> vectors;
  // The answer comes last in its line, and is compared as text since parsing would round its numbers.
  constexpr std::string_view answer_key = ", \"answer\": ";
  std::istringstream lines(read_vector_file("index.json"));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("{\"name\"")) continue;
    line.resize(line.rfind('}'));
    const std::size_t answer = line.find(answer_key);
    const nlohmann::json fields = nlohmann::json::parse(line.substr(0, answer) + '}');
    Vector& vector = vectors[fields.at("name")];
    vector.call = {read_vector_file(fields.at("proof")), fields.at("claim"), {}};
    for (const auto& [name, value] : fields.at("options").items())
      vector.call.options.push_back(name + '=' + value.get<std::string>());
    vector.expected = answer == std::string::npos
                          ? Outcome{BBG_REFUSED, fields.at("reason")}
                          : Outcome{BBG_VERIFIED, line.substr(answer + answer_key.size()) + '\n'};
  }
  return vectors;
}

const std::map<std::string, Vector>& all_vectors() {
  static const std::map<std::string, Vector> vectors = read_vectors();
  return vectors;
}

Call call_of(const std::string& name) {
  return all_vectors().at("blake3/" + name).call;
}

void expect_outcome(const std::string& name) {
  const Vector& vector = all_vectors().at(name);
  const Outcome outcome = vector.call.run();
  EXPECT_EQ(outcome.status, vector.expected.status) << name;
  EXPECT_EQ(outcome.result, vector.expected.result) << name;
}

void expect_every_outcome() {
  ASSERT_GT(all_vectors().size(), 500U);
  for (const auto& [name, vector] : all_vectors()) expect_outcome(name);
}

void expect_bad_usage(const Call& call, const std::string& reason) {
  const Outcome outcome = call.run();
  EXPECT_EQ(outcome.status, BBG_BAD_USAGE) << reason;
  EXPECT_THAT(outcome.result, HasSubstr(reason));
}

TEST(CInterface, PassesEveryVectorOnTheStackThatItsHeaderAsksFor) {
#ifdef BBG_SANITIZE
  constexpr std::size_t stack_size = 8 << 20;  // Instrumented frames are far larger.
#else
  constexpr std::size_t stack_size = 512 << 10;
#endif
  pthread_attr_t attributes;
  ASSERT_EQ(pthread_attr_init(&attributes), 0);
  ASSERT_EQ(pthread_attr_setstacksize(&attributes, stack_size), 0);
  pthread_t thread{};
  const auto run = [](void*) -> void* {
    expect_every_outcome();
    return nullptr;
  };
  ASSERT_EQ(pthread_create(&thread, &attributes, run, nullptr), 0);
  ASSERT_EQ(pthread_join(thread, nullptr), 0);
  pthread_attr_destroy(&attributes);
}

TEST(CInterface, ManyThreadsCallItAtOnce) {
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([] {
      for (const char* name :
           {"hemera/in-by-key", "hemera/cross-index", "blake3/query", "blake3/transition-epoch",
            "blake3/edge", "blake3/exact-numbers", "blake3/query-page-rank", "blake3/dropped-row"})
        expect_outcome(name);
    });
  }
}

TEST(CInterface, TheHostsFloatingPointModeIsIgnoredAndKept) {
  std::ignore = all_vectors();
  std::fenv_t before{};
  ASSERT_EQ(std::fegetenv(&before), 0);
  ASSERT_EQ(std::fesetround(FE_UPWARD), 0);
  ::feenableexcept(FE_DIVBYZERO | FE_OVERFLOW);
  for (const char* name :
       {"blake3/query-float-arithmetic", "blake3/query-float-sum", "blake3/query-page-rank"})
    expect_outcome(name);
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  std::fesetenv(&before);
}

TEST(CInterface, AWordWithASizeMayHoldNul) {
  Call call = call_of("nul-in-name");
  call.claim = {"out", std::string("nul\0name", 8)};
  EXPECT_THAT(call.run().result, HasSubstr(R"("from":"nul\u0000name","to":"n0")"));

  // Without sizes the same word ends early, and so asks about another node.
  EXPECT_EQ(bbg_verify(call.proof.data(), call.proof.size(), pointers_to(call.claim).data(), nullptr, 2,
                       pointers_to(call.options).data(), nullptr),
            BBG_REFUSED);
}

TEST(CInterface, OptionsThatAreNotValidAreBadUsage) {
  const Call good = call_of("in");
  const std::string root = good.options.front();
  const std::string hash(64, '1');
  for (const auto& [options, reason] : std::vector<std::pair<Strings, std::string>>{
           {{}, "say what you trust"},
           {{"trust=" + hash}, "say what you trust"},
           {{root, "min-t=1"}, "say what you trust"},
           {{root, root}, "root is given twice"},
           {{root, "timeout=1"}, "'timeout' is not an option"},
           {{"--" + root}, "'--root' is not an option"},
           {{root, "security"}, "name=value"},
           {{"root=abc"}, "root takes 64 hex digits, not 'abc'"},
           {{"root=\xff\n"}, R"(not '\xff\n')"},
           {{root, "max-steps=-1"}, "max-steps takes a whole number"},
           {{root, "max-memory=18446744073709551616"}, "max-memory takes a whole number"},
           {{root, "security=64"}, "100 or 128"}})
    expect_bad_usage({good.proof, good.claim, options}, reason);
}

TEST(CInterface, ClaimsThatAreNotValidAreBadUsage) {
  const Call good = call_of("in");
  for (const auto& [claim, reason] :
       std::vector<std::pair<Strings, std::string>>{{{"in libc6"}, "is not a claim"},
                                                    {{"in"}, "is written 'in P'"},
                                                    {{"in", "\xff"}, "UTF-8"},
                                                    {{"transition", "main"}, "no repository"}})
    expect_bad_usage({good.proof, claim, good.options}, reason);
}

TEST(CInterface, NullPointersAreBadUsageUnlessTheyMeanNothing) {
  const Call call = call_of("in");
  const char* const proof = call.proof.data();
  const std::size_t size = call.proof.size();
  const std::vector<const char*> options = pointers_to(call.options);
  const std::array<const char*, 2> words{"in", nullptr};
  EXPECT_EQ(bbg_verify(proof, size, nullptr, nullptr, 0, options.data(), nullptr), BBG_VERIFIED);
  EXPECT_EQ(bbg_verify(nullptr, 0, nullptr, nullptr, 0, options.data(), nullptr), BBG_REFUSED);
  EXPECT_EQ(bbg_verify(nullptr, size, nullptr, nullptr, 0, options.data(), nullptr), BBG_BAD_USAGE);
  EXPECT_EQ(bbg_verify(proof, size, nullptr, nullptr, 2, options.data(), nullptr), BBG_BAD_USAGE);
  EXPECT_EQ(bbg_verify(proof, size, words.data(), nullptr, 2, options.data(), nullptr), BBG_BAD_USAGE);
  EXPECT_EQ(bbg_verify(proof, size, nullptr, nullptr, 0, nullptr, nullptr), BBG_BAD_USAGE);
  bbg_verify_free(nullptr);
}

TEST(CInterface, ItsVersionIsTheProjects) {
  EXPECT_STREQ(bbg_verify_version(), BBG_VERSION);
}

}  // namespace
