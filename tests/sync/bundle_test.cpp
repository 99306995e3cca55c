#include "bbg/sync/bundle.h"

#include "bbg/text/compression.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

std::vector<Bytes> bundles_of(BlobBuffer& blobs) {
  const std::vector<Handle> handles = handles_of(blobs);
  std::vector<Bytes> bundles;
  for (BundleWriter writer(blobs, handles); !writer.is_done();) bundles.push_back(writer.next());
  return bundles;
}

std::string refusal_of(const std::vector<ByteView>& compressed_contents) {
  BlobBuffer into;
  BundleReader reader(into);
  return error_of(ErrorKind::malformed, [&] {
    for (const ByteView content : compressed_contents)
      reader.add(as_bytes(concat("bbg-bundle\x01", as_text(content))));
  });
}

TEST(Bundle, CarriesBlobsOfAnySizeInAnyOrder) {
  Random random(1);
  BlobBuffer blobs;
  for (std::size_t i = 0; i <= max_bundle_blobs; ++i) blobs.put(as_bytes(concat(i)));
  for (const std::size_t size : {std::size_t{0}, bundle_capacity, bundle_capacity + 1, 3 * bundle_capacity}) {
    ByteWriter bytes;
    while (bytes.size() < size) bytes.raw(Bytes(100'000, random.bytes(1).front()));
    blobs.put(bytes.view().first(size));
  }
  std::vector<Bytes> bundles = bundles_of(blobs);
  EXPECT_EQ(bundles.size(), 2 + 1 + 2 + 3);
  EXPECT_TRUE(bundles == bundles_of(blobs));
  for (int round = 0; round < 3; ++round) {
    bundles.push_back(random.pick(bundles));
    random.shuffle(bundles);
    BlobBuffer arrived;
    BundleReader reader(arrived);
    for (const Bytes& bundle : bundles) reader.add(bundle);
    EXPECT_EQ(arrived.blobs().size(), blobs.blobs().size());
    EXPECT_TRUE(
        std::ranges::all_of(blobs.blobs(), [&](const Blob& blob) { return arrived.contains(blob.handle); }));
  }
}

TEST(Bundle, CannotExpandBeyondWhatWasSent) {
  EXPECT_THAT(refusal_of({compress(Bytes(1'000'000)).view()}), HasSubstr("expands"));
  EXPECT_THAT(refusal_of({compress_bounded(Bytes(max_bundle_size + 1)).view()}), HasSubstr("expands"));
  EXPECT_THAT(refusal_of({compress_bounded(Bytes(1'000'000)).view()}), HasSubstr("blobs"));
  for (const std::size_t size : {0U, 1U, 1000U, 1300U, 100'001U})
    EXPECT_EQ(decompress_bounded(compress_bounded(Bytes(size)).view(), size).size(), size);
}

TEST(Bundle, ATransferEndsAtItsLimitBeforeALargeBlobHasArrived) {
  for (const std::size_t size : {std::size_t{100}, 2 * bundle_capacity}) {
    BlobBuffer blobs;
    blobs.put(Bytes(size));
    const Bytes first = bundles_of(blobs).front();
    BlobBuffer arrived;
    EXPECT_THAT(error_of(ErrorKind::malformed, [&] { BundleReader(arrived, size - 1).add(first); }),
                HasSubstr("limit"));
    BundleReader(arrived, size).add(first);
  }
}

TEST(Bundle, PiecesMustMakeUpTheirBlob) {
  const auto piece = [](std::uint64_t size, std::uint64_t number, std::size_t length) {
    ByteWriter out;
    out.u8(1);
    out.raw(Handle());
    out.varint(size);
    out.varint(number);
    out.raw(Bytes(length));
    return compress_bounded(out.view()).copy();
  };
  const Bytes last = piece(bundle_capacity + 1, 1, 1);
  EXPECT_THAT(refusal_of({last, piece(bundle_capacity + 1, 0, bundle_capacity)}),
              HasSubstr("do not match its hash"));
  EXPECT_THAT(refusal_of({last, piece(bundle_capacity + 2, 1, 2)}), HasSubstr("disagree"));
  for (const Bytes& bad : {piece(1, 0, 1), piece(bundle_capacity + 1, 2, 0), piece(UINT64_MAX, UINT64_MAX, 1),
                           piece(UINT64_MAX, 0, 1)})
    EXPECT_THAT(refusal_of({bad}), HasSubstr("does not fit"));
}

TEST(Bundle, DamageIsRefusedOrGivesOtherBlobs) {
  BlobBuffer blobs;
  blobs.put(as_bytes("one blob, one blob, one blob"));
  const Bytes bundle = bundles_of(blobs).front();
  for (std::size_t at = 0; at < bundle.size(); ++at) {
    BlobBuffer arrived;
    error_of(ErrorKind::malformed, [&] { BundleReader(arrived).add(ByteView(bundle).first(at)); });
    Bytes changed = bundle;
    changed[at] ^= std::byte{0x41};
    try {
      BundleReader(arrived).add(changed);
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::malformed);
    }
    for (const Blob& blob : arrived.blobs()) EXPECT_EQ(blob.handle, handle_of(blob.bytes));
  }
}

}  // namespace
}  // namespace bbg::test
