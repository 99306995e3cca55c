// Lattice files under power cuts, other processes and damage.
#include <thread>

#include "bbg/sources/lattice/cross_walk.h"
#include "bbg/sources/lattice/flat_file.h"
#include "bbg/sources/lattice/store.h"

#include "lattice_model.h"
#include "support/faulty_files.h"

namespace bbg::lattice {
namespace {

using test::error_of;
using test::HasSubstr;
using test::read_file;
using test::write_file;

class FaultyDisk final : public Disk {
 public:
  /// If `tears`, a write in place that is stopped gets halfway.
  FaultyDisk(test::FaultyFiles& files, bool tears) : files_(files), tears_(tears) {}

  pile::FileSystem& files() override { return files_; }

  void overwrite(const Path& path, const pile::FileIdentity& file, std::uint64_t offset,
                 ByteView bytes) override {
    if (tears_) Disk::overwrite(path, file, offset, bytes.first(bytes.size() / 2));
    std::ignore = files_.open(path, pile::Access::read);  // A step at which to stop.
    Disk::overwrite(path, file, offset, bytes);
  }

 private:
  test::FaultyFiles& files_;
  bool tears_;
};

class LatticeFile : public ::testing::Test {
 protected:
  void add_and_flush(int first, int end, Disk* disk = nullptr) const {
    Lattice lattice = Lattice::open(path, Mode::create, {.disk = disk});
    add_numbered(lattice, first, end);
    lattice.flush();
  }

  [[nodiscard]] Model stored() const {
    const Lattice lattice = Lattice::open(path, Mode::read);
    lattice.check();
    return model_of(lattice);
  }

  [[nodiscard]] std::string complaint() const {
    return error_of(ErrorKind::damaged_index, [&] { std::ignore = stored(); });
  }

  /// Stops `work`, which takes the file from 10 triples to 20, at each of its operations.
  void expect_atomic(const std::function<void(Disk&)>& work) const {
    add_and_flush(0, 10);
    const Bytes original = read_file(path);
    const Model before = numbered_model(0, 10);
    const Model after = numbered_model(0, 20);
    for (const bool tears : {false, true}) {
      const auto stopped_work = [&](test::FaultyFiles& files) {
        write_file(path, original);
        FaultyDisk disk(files, tears);
        work(disk);
      };
      test::stop_at_every_operation(stopped_work, [&](bool reported) {
        const Model found = stored();
        EXPECT_TRUE(found == after || (!reported && found == before));
        add_and_flush(0, 20);
        EXPECT_TRUE(stored() == after);
      });
    }
  }

  TemporaryFolder folder;
  Path path = folder.path() / "words.lattice";
};

TEST_F(LatticeFile, AFlushIsAtomic) {
  expect_atomic([&](Disk& disk) { add_and_flush(10, 20, &disk); });
}

TEST_F(LatticeFile, AFlushAfterCompactionIsAtomic) {
  expect_atomic([&](Disk& disk) {
    Lattice lattice = Lattice::open(path, Mode::write, {.disk = &disk});
    add_numbered(lattice, 10, 20);
    lattice.compact();
    lattice.flush();
  });
}

TEST_F(LatticeFile, ASecondTornHeaderSparesTheCopyThatSurvivedTheFirst) {
  add_and_flush(0, 10);
  for (const std::size_t torn_copy : {0U, 4096U}) {
    Bytes original = read_file(path);
    original[torn_copy + 20] ^= std::byte{1};
    const Model before = stored();
    const auto work = [&](test::FaultyFiles& files) {
      write_file(path, original);
      FaultyDisk disk(files, true);
      add_and_flush(10, 11, &disk);
    };
    test::stop_at_every_operation(work,
                                  [&](bool /*reported*/) { EXPECT_GE(stored().size(), before.size()); });
    std::filesystem::remove(path);
    add_and_flush(0, 10);
  }
}

TEST_F(LatticeFile, AChangeThatFailedHalfwayIsNeverFlushed) {
  test::FaultyFiles files;
  FaultyDisk disk(files, false);
  add_and_flush(0, 10);
  Lattice lattice = Lattice::open(path, Mode::write, {.disk = &disk});
  ASSERT_FALSE(lattice.find(Branch::noun, {}));
  files.fail_after(0);
  EXPECT_THAT(error_of(ErrorKind::io, [&] { lattice.put(Branch::noun, {}, {}); }), HasSubstr("stopped"));
  files.fail_after(SIZE_MAX);
  EXPECT_THAT(error_of(ErrorKind::io, [&] { lattice.flush(); }), HasSubstr("open it again"));
}

TEST_F(LatticeFile, ASmallChangeTouchesLittleOfALargeFile) {
  add_and_flush(0, 20'000);
  const std::uintmax_t before = std::filesystem::file_size(path);
  test::FaultyFiles files;
  files.fail_after(60);
  FaultyDisk disk(files, false);
  add_and_flush(20'000, 20'001, &disk);
  EXPECT_LT(std::filesystem::file_size(path) - before, before / 50);
}

TEST_F(LatticeFile, AReaderKeepsItsStateAndWritesNothing) {
  add_and_flush(0, 100);
  Lattice reader = Lattice::open(path, Mode::read, {.cache_bytes = 0});
  Lattice writer = Lattice::open(path, Mode::write);
  add_numbered(writer, 100, 200);
  EXPECT_TRUE(stored() == numbered_model(0, 100));
  writer.flush();
  writer.compact();
  writer.flush();
  add_numbered(writer, 200, 210);
  writer.flush();
  EXPECT_TRUE(stored() == numbered_model(0, 210));

  const Bytes bytes = read_file(path);
  EXPECT_TRUE(model_of(reader) == numbered_model(0, 100));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { reader.put(Branch::noun, {}, {}); }),
              HasSubstr("reading"));
  reader.flush();
  EXPECT_TRUE(read_file(path) == bytes);
}

TEST_F(LatticeFile, WritersTakeTurnsEvenWhenTheyReplaceTheFile) {
  std::vector<std::jthread> writers;
  writers.reserve(4);
  for (int writer = 0; writer < 4; ++writer) {
    writers.emplace_back([&, writer] {
      for (int i = writer * 6; i < writer * 6 + 6; ++i) {
        Lattice lattice = Lattice::open(path, Mode::create);
        if (i % 2 == 0) lattice.compact();
        lattice.flush();
        add_numbered(lattice, i, i + 1);
        lattice.flush();
      }
    });
  }
  writers.clear();
  EXPECT_TRUE(stored() == numbered_model(0, 24));
  EXPECT_THAT(names_in(folder.path()), test::ElementsAre("words.lattice"));
}

TEST_F(LatticeFile, AWriterLeavesAloneAFileThatTookItsName) {
  Lattice lattice = Lattice::open(path, Mode::create);
  add_numbered(lattice, 0, 1);
  replace_file(path, as_bytes("something else"));
  EXPECT_THAT(error_of(ErrorKind::io, [&] { lattice.flush(); }), HasSubstr("replaced"));
  EXPECT_EQ(as_text(read_file(path)), "something else");
}

TEST_F(LatticeFile, OnlyReplaceModeOverwritesWhatIsNoLattice) {
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = Lattice::open(path, Mode::write); }),
              HasSubstr("no lattice file"));
  write_file(path, as_bytes("a,b\n"));
  EXPECT_THAT(error_of(ErrorKind::damaged_index, [&] { add_and_flush(0, 1); }),
              HasSubstr("does not start with"));
  Lattice lattice = Lattice::open(path, Mode::replace);
  add_numbered(lattice, 0, 5);
  EXPECT_EQ(as_text(read_file(path)), "a,b\n");
  lattice.flush();
  EXPECT_TRUE(stored() == numbered_model(0, 5));
}

TEST_F(LatticeFile, CreatingTakesAFileOfNoBytesForANewOne) {
  write_file(path, ByteView());
  EXPECT_THAT(complaint(), HasSubstr("does not start with"));
  add_and_flush(0, 5);
  add_and_flush(5, 10);
  EXPECT_TRUE(stored() == numbered_model(0, 10));
}

TEST_F(LatticeFile, RepeatedFlushesCallForCompaction) {
  Lattice lattice = Lattice::open(path, Mode::create);
  for (int i = 0; i < 100 && !lattice.needs_compaction(); ++i) {
    add_numbered(lattice, i, i + 1);
    lattice.flush();
  }
  ASSERT_TRUE(lattice.needs_compaction());
  lattice.compact();
  lattice.flush();
  EXPECT_LT(std::filesystem::file_size(path), 60'000);
}

TEST_F(LatticeFile, ALaterVersionIsNamed) {
  add_and_flush(0, 1);
  Bytes bytes = read_file(path);
  bytes[11] = bytes[4096 + 11] = std::byte{2};
  write_file(path, bytes);
  EXPECT_THAT(complaint(), HasSubstr("version 2"));
}

TEST_F(LatticeFile, AChangedByteOrACutIsReportedOrHarmless) {
  add_and_flush(0, 30);
  const Bytes original = read_file(path);
  const Model expected = stored();
  for (std::size_t at = 0; at < original.size(); at += at % 4096 < 60 ? 7 : 509) {
    SCOPED_TRACE(at);
    Bytes bytes = original;
    bytes[at] ^= std::byte{0x10};
    write_file(path, bytes);
    // Either copy of the header stands in for the other.
    if (at < 8192) {
      EXPECT_TRUE(stored() == expected);
    } else {
      EXPECT_THAT(complaint(), HasSubstr("checksum"));
    }
    write_file(path, ByteView(original).first(at));
    EXPECT_THAT(complaint(), HasSubstr("words.lattice"));
  }
}

TEST(LatticeFlatFile, AnyChangedByteOrCutIsReported) {
  SubLattice part{Lattice(), Branch::verb, {1, 2}};
  add_numbered(part.lattice, 0, 2);
  const Bytes original = encode_flat(part).copy();
  EXPECT_EQ(decode_flat(original, "flat").origin, part.origin);
  for (std::size_t at = 0; at < original.size(); ++at) {
    Bytes bytes = original;
    bytes[at] ^= std::byte{1};
    for (const ByteView wrong : {ByteView(bytes), ByteView(original).first(at)})
      EXPECT_THAT(error_of(ErrorKind::damaged_index, [&] { std::ignore = decode_flat(wrong, "f"); }),
                  HasSubstr("f "));
  }
}

/// Overwrites one aligned word of a node, a record or the summary, mostly with a plausible index.
void falsify(Store& store, test::Random& random) {
  const auto overwrite = [&](auto& item, std::size_t first_word, std::size_t end_word) {
    const auto value = static_cast<std::uint32_t>(random.below(random.below(4) == 0 ? 1ULL << 32 : 40));
    const std::size_t word = first_word + random.below(end_word - first_word);
    std::memcpy(reinterpret_cast<std::byte*>(&item) + 4 * word, &value, sizeof value);
  };
  const std::uint64_t kind = random.below(5);
  if (kind < 2)
    return overwrite(store.change_node(static_cast<NodeId>(random.below(store.summary().nodes))), 24, 50);
  if (kind < 4)
    return overwrite(store.change_record(static_cast<RecordId>(random.below(store.summary().records))), 0, 6);
  overwrite(store.summary(), 0, 16);
}

TEST(LatticeForgery, WrongIndexesGiveErrorsAndNothingWorse) {
  const std::vector<std::function<void(Lattice&)>> uses{
      [](Lattice& lattice) { lattice.check(); },
      [](Lattice& lattice) { add_numbered(lattice, 20, 50); },
      [](Lattice& lattice) { lattice.erase(Branch::verb, hash_key("3")); },
      [](Lattice& lattice) { std::ignore = lattice.node_at(TritPath::parse("112")); },
      [](Lattice& lattice) {
        if (const auto id = lattice.find(Branch::noun, hash_key("0")))
          std::ignore = cross_walk(lattice, *id, Pattern::full);
      },
      [](Lattice& lattice) { graft(lattice, extract_branch(lattice, Branch::modifier).lattice); },
      [](Lattice& lattice) { lattice.compact(); }};
  test::Random random(9);
  int refused = 0;
  for (int round = 0; round < 1000; ++round) {
    Lattice lattice;
    add_numbered(lattice, 0, 30);
    for (int i = 0; i < 3; ++i) falsify(lattice.store(), random);
    try {
      random.pick(uses)(lattice);
    } catch (const Error& error) {
      ASSERT_EQ(error.kind(), ErrorKind::damaged_index) << error.what();
      ++refused;
    }
  }
  EXPECT_GT(refused, 200);
}

TEST_F(LatticeFile, RightChecksumsDoNotHideCyclesOrSharedNodes) {
  const std::vector<std::pair<std::function<void(Store&, NodeId)>, std::string>> forgeries{
      {[](Store& store, NodeId root) { store.change_node(root).children.fill(root); }, "one level below"},
      {[](Store& store, NodeId root) { store.change_node(root).children.fill(store.node(root).children[0]); },
       "out of order"},
      {[](Store& store, NodeId /*root*/) { store.change_record(2).data_size = UINT32_MAX; }, "overlaps"},
      {[](Store& store, NodeId /*root*/) { store.change_record(2).data_offset = UINT32_MAX; },
       "outside the pool"},
      {[](Store& store, NodeId /*root*/) { store.change_record(2).links[0] = 9999; }, "does not have"},
      {[](Store& store, NodeId /*root*/) { store.summary().records = UINT32_MAX; }, "more pages"}};
  for (const auto& [forge, message] : forgeries) {
    Lattice lattice = Lattice::open(path, Mode::replace);
    add_numbered(lattice, 0, 200);
    forge(lattice.store(), *lattice.root(Branch::noun));
    lattice.flush();
    EXPECT_THAT(complaint(), HasSubstr(message));
  }
}

}  // namespace
}  // namespace bbg::lattice
