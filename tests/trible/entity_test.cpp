#include <chrono>
#include <thread>

#include "bbg/trible/values/value_schema.h"
#include "bbg/tribleset/blob_schema.h"
#include "bbg/tribleset/entity_writer.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

static_assert(!std::is_copy_constructible_v<ExclusiveId> && !std::is_copy_constructible_v<IdOwner>);
static_assert(!std::is_constructible_v<EntityWriter, TribleSet&, Id>);

TEST(ExclusiveIdTest, ADroppedIdCanBeAcquiredOnceAtATime) {
  const Id id = rngid().id();
  EXPECT_THAT(local_ids().list(), ::testing::Contains(id));
  std::optional<ExclusiveId> owned = local_ids().acquire(id);
  ASSERT_TRUE(owned);
  EXPECT_EQ(owned->id(), id);
  EXPECT_FALSE(local_ids().acquire(id));
  *owned = rngid();
  EXPECT_TRUE(local_ids().contains(id));
  EXPECT_FALSE(local_ids().contains(rngid().forget()));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [] { (void)ExclusiveId::claim(Id()); }), HasSubstr("zeros"));
}

TEST(ExclusiveIdTest, AnIdGoesToTheThreadThatDropsIt) {
  ExclusiveId owned = rngid();
  const Id id = owned.id();
  std::thread([&] {
    thread_local const ExclusiveId outlives_the_owner = rngid();
    { const ExclusiveId moved = std::move(owned); }
    EXPECT_THAT(local_ids().list(), ElementsAre(id));
  }).join();
  EXPECT_FALSE(local_ids().contains(id));
}

TEST(ExclusiveIdTest, AUfoidStartsWithTheTime) {
  const auto now = [] {
    return static_cast<std::uint32_t>(std::chrono::system_clock::now().time_since_epoch() /
                                      std::chrono::milliseconds(1));
  };
  const std::uint32_t before = now();
  const Id id = ufoid().forget();
  EXPECT_LE(static_cast<std::uint32_t>(load_big_endian(id.data()) >> 32) - before, now() - before);
  EXPECT_NE(id.hex().substr(8), ufoid().forget().hex().substr(8));
}

TEST(ExclusiveIdTest, FucidsAreASaltXorACounter) {
  FucidSource source;
  const Id salt = source.mint().forget();
  for (std::uint64_t counter = 1; counter < 300; ++counter) {
    const Id id = source.mint().forget();
    ASSERT_EQ(load_big_endian(id.data()), load_big_endian(salt.data()));
    ASSERT_EQ(load_big_endian(id.data() + 8) ^ load_big_endian(salt.data() + 8), counter);
  }
  EXPECT_NE(load_big_endian(fucid().forget().data()), load_big_endian(salt.data()));
}

TEST(EntityWriterTest, TypedValuesAndBlobsComeBackFromAnArchive) {
  const auto title = TypedAttribute<std::string>::named("title");
  const auto blurb = TypedAttribute<HandleOf<std::string>>::named("blurb");
  EXPECT_EQ(title.id.hex(), "eee24a13d711a4a6ba9c8a571acccb67");

  BlobBuffer blobs;
  TribleSet written;
  const ExclusiveId book = fucid();
  const std::string long_text(100, 'x');
  EntityWriter(written, book).add(title, "Emma").add(blurb, put_blob(blobs, long_text));

  const TribleSet read = get_blob(blobs, put_blob(blobs, written));
  const auto value_of = [&](const Id& attribute) {
    return (*read.match({book.id(), attribute}).begin()).value;
  };
  ASSERT_EQ(read.size(), 2);
  EXPECT_EQ(from_value<std::string>(value_of(title.id)), "Emma");
  EXPECT_EQ(get_blob(blobs, from_value<HandleOf<std::string>>(value_of(blurb.id))), long_text);
}

TEST(BlobSchemaTest, EachSaysWhyABlobIsNotItsOwn) {
  const BlobSchemaRegistry& schemas = BlobSchemaRegistry::builtin();
  const Bytes bytes = bytes_of("ab\xff");
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { schemas.find("LongString")->check(bytes); }),
              HasSubstr("offset 2"));
  EXPECT_THAT(
      error_of(ErrorKind::malformed, [&] { schemas.find(blob_schema_id::simple_archive)->check(bytes); }),
      HasSubstr("multiple of 64"));
  EXPECT_NO_THROW(schemas.find("Unknown")->check(bytes));

  BlobBuffer blobs;
  const HandleOf<std::string> mistyped{put_blob(blobs, bytes).handle};
  EXPECT_THAT(error_of(ErrorKind::damaged, [&] { (void)get_blob(blobs, mistyped); }), HasSubstr("UTF-8"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { put_blob(blobs, std::string("\xff")); }),
              HasSubstr("UTF-8"));
}

TEST(BlobSchemaTest, AnyBlobSchemaCanHaveHandles) {
  const auto schema = make_handle_schema(std::string("Text"), blob_schema_id::long_string);
  EXPECT_EQ(schema->id(), schema_id::long_string_handle);
  EXPECT_EQ(schema->name(), "Text");
  EXPECT_EQ(schema->to_text(Value()), std::string(64, '0'));
}

}  // namespace
}  // namespace bbg::test
