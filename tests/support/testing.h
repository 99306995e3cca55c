// What most tests need: seeded randomness, public data, and a look at errors and warnings.
#pragma once

#include <gmock/gmock.h>

#include <random>

#include "bbg/base/progress.h"
#include "bbg/crypto/hash_suite.h"
#include "bbg/crypto/signature.h"
#include "bbg/system/file.h"

namespace bbg {

template <std::size_t Size, class Tag>
// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name
void PrintTo(const FixedBytes<Size, Tag>& bytes, std::ostream* out) {
  *out << bytes.hex();
}

namespace test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t below(std::uint64_t bound) { return engine_() % bound; }
  Bytes bytes(std::size_t size);

  template <class Items>
  const auto& pick(const Items& items) {
    return *std::next(std::begin(items), static_cast<std::ptrdiff_t>(below(std::size(items))));
  }
  template <class Items>
  void shuffle(Items& items) {
    std::shuffle(items.begin(), items.end(), engine_);
  }

 private:
  std::mt19937_64 engine_;
};

struct Warnings final : Reporter {
  void warn(std::string_view message) override { all.emplace_back(message); }

  std::vector<std::string> all;
};

/// The one that BBG_TEST_HASH names, or BLAKE3.
const HashSuite& suite();
SigningKey key(std::uint8_t number);
Bytes bytes_of(std::string_view text);
Bytes read_file(const Path& path);
void write_file(const Path& path, ByteView bytes);

/// A public test file, which is kept outside the project. Nothing if it is not there.
std::optional<Path> shared_data(const Path& name);

/// The message of the Error that `action` throws. Fails the test unless it throws one of `kind`.
std::string error_of(ErrorKind kind, const std::function<void()>& action);

}  // namespace test
}  // namespace bbg
