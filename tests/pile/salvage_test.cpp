#include "bbg/pile/salvage.h"

#include "bbg/repo/stores/pile_store.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

class CountingHasher : public pile::Hasher {
 public:
  void reset() override { hasher_->reset(); }
  void update(pile::ByteView bytes) override {
    hashed += bytes.size();
    hasher_->update(bytes);
  }
  [[nodiscard]] pile::Hash digest() const override { return hasher_->digest(); }

  std::size_t hashed = 0;

 private:
  std::unique_ptr<pile::Hasher> hasher_ = pile_hasher();
};

TEST(Salvage, ManyBadSectorsCostFewPassesAndOnlyTheBlobsThatTheyTouch) {
  constexpr std::size_t groups = 200;
  constexpr std::size_t length = 3 * pile::header_size;
  constexpr std::size_t record_size = pile::header_size + length;
  Random random(1);
  CountingHasher hasher;
  Bytes bytes;
  for (std::size_t i = 0; i < 4 * groups; ++i) {
    const Bytes payload = random.bytes(length);
    // Of each four, a bad sector ends the first and starts the second, and the third has a wrong length.
    const pile::Header header =
        pile::encode(pile::BlobHeader{0, i % 4 == 2 ? 7 : length, hasher.hash(payload)});
    bytes.insert(bytes.end(), header.begin(), header.end());
    bytes.insert(bytes.end(), payload.begin(), payload.end());
    if (i % 4 == 1) std::ranges::fill(std::span(bytes).last(record_size + 64).first(128), std::byte{0});
  }

  hasher.hashed = 0;
  const pile::Salvage found = pile::salvage(bytes, hasher);
  EXPECT_LT(hasher.hashed, 25 * bytes.size());
  EXPECT_EQ(found.gaps.size(), groups);
  ASSERT_EQ(found.records.size(), 2 * groups);
  for (const pile::SalvagedRecord& record : found.records) {
    EXPECT_EQ(record.payload.size(), length);
    EXPECT_EQ(record.was_mended, record.offset / record_size % 4 == 2);
  }
}

}  // namespace
}  // namespace bbg::test
