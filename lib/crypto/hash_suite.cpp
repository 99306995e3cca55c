#include "bbg/crypto/hash_suite.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/crypto/hemera.h"

namespace bbg {
namespace {

template <class Stream>
class StreamHasher final : public ContentHasher {
 public:
  void update(ByteView bytes) override { stream_.update(bytes); }
  [[nodiscard]] Digest digest() const override { return stream_.digest(); }

 private:
  Stream stream_;
};

/// Content is hashed plainly, so that a particle's id is its b3sum. Other domains use the keyed mode,
/// which separates them without lengthening any message.
class Blake3Suite final : public HashSuite {
 public:
  [[nodiscard]] SuiteId id() const override { return SuiteId::blake3; }
  [[nodiscard]] std::string_view name() const override { return "blake3"; }

  void hash_many(Domain domain, std::span<const HashJob> jobs) const override {
    (domain == Domain::content ? Blake3() : Blake3(key_of(domain))).hash_many(jobs);
  }

  [[nodiscard]] std::unique_ptr<ContentHasher> content_hasher() const override {
    return std::make_unique<StreamHasher<Blake3Stream>>();
  }

 private:
  static Blake3::Key key_of(Domain domain) {
    Blake3::Key key{};
    std::ranges::copy(as_bytes("bbg domain v1"), key.begin());
    key.back() = static_cast<std::byte>(domain);
    return key;
  }
};

/// Content gets the tree hash, so that a particle's id is cyber's. Other domains use the sponge with a tag of
/// their own, which saves the tree's last permutation.
class HemeraSuite final : public HashSuite {
 public:
  [[nodiscard]] SuiteId id() const override { return SuiteId::hemera; }
  [[nodiscard]] std::string_view name() const override { return "hemera"; }

  void hash_many(Domain domain, std::span<const HashJob> jobs) const override {
    constexpr std::uint32_t first_tag = 0x62626700;  // "bbg", and a byte for the domain.
    if (domain == Domain::content) return Hemera().hash_many(jobs);
    Hemera().sponge_many(jobs, first_tag + static_cast<std::uint32_t>(domain));
  }

  [[nodiscard]] std::unique_ptr<ContentHasher> content_hasher() const override {
    return std::make_unique<StreamHasher<HemeraStream>>();
  }

  [[nodiscard]] bool is_digest(const Digest& digest) const override { return Hemera::is_digest(digest); }
};

std::span<const HashSuite* const> all_suites() {
  static const Blake3Suite blake3;
  static const HemeraSuite hemera;
  static const std::array<const HashSuite*, 2> suites{&blake3, &hemera};
  return suites;
}

}  // namespace

Digest HashSuite::hash(Domain domain, ByteView message) const {
  Digest digest;
  const HashJob job{message, digest.data()};
  hash_many(domain, {&job, 1});
  return digest;
}

Digest HashSuite::hash_long(Domain domain, ByteView message) const {
  return hash(domain, hash(Domain::content, message));
}

const HashSuite& hash_suite(SuiteId id) {
  for (const HashSuite* suite : all_suites()) {
    if (suite->id() == id) return *suite;
  }
  fail(ErrorKind::malformed, "it uses hash suite ", static_cast<int>(id), ", which this bbg does not know");
}

const HashSuite& hash_suite_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const HashSuite* suite : all_suites()) {
    if (suite->name() == name) return *suite;
    names.push_back(suite->name());
  }
  fail(ErrorKind::invalid_input, "there is no hash suite ", quote(name),
       "; choose from: ", join(names, ", "));
}

}  // namespace bbg
