#include <sys/wait.h>
#include <unistd.h>

#include <barrier>
#include <thread>

#include "bbg/index/pile_catalog.h"
#include "bbg/pile/writer.h"
#include "bbg/repo/stores/pile_store.h"

#include "support/faulty_files.h"

namespace bbg::test {
namespace {

using pile::Pile;
using pile::Writer;

constexpr pile::BranchId main_id{std::byte{1}};

bool swap(Writer& writer, const pile::BranchId& id, std::optional<pile::Hash> expected,
          std::optional<pile::Hash> desired) {
  return writer.swap_branches(std::array{pile::Swap{id, expected, desired}});
}

class PileTest : public ::testing::Test {
 protected:
  PileTest() { pile::create(pile::posix_file_system(), path); }

  [[nodiscard]] Pile open(std::shared_ptr<pile::Catalog> catalog = nullptr) const {
    return {pile::posix_file_system(), path, pile_hasher(), std::move(catalog)};
  }

  /// Appends a blob and points the branch at it.
  static pile::Hash commit(Pile& pile, ByteView payload) {
    Writer writer(pile);
    const pile::Hash hash = writer.put(payload, 0);
    EXPECT_TRUE(swap(writer, main_id, pile.branch(main_id), hash));
    return hash;
  }

  [[nodiscard]] pile::Hash commit(std::string_view payload) const {
    Pile pile = open();
    return commit(pile, as_bytes(payload));
  }

  /// Both a reader and a writer must refuse, and leave the file alone.
  void expect_damage_at(std::uint64_t offset, const Bytes& bytes) const {
    write_file(path, Bytes());
    Pile opened_earlier = open();
    write_file(path, bytes);
    const auto at_offset =
        ::testing::Throws<pile::Damage>(::testing::Property(&pile::Damage::offset, offset));
    EXPECT_THAT([&] { std::ignore = open(); }, at_offset);
    EXPECT_THAT([&] { const Writer writer(opened_earlier); }, at_offset);
    EXPECT_EQ(read_file(path), bytes);
  }

  TemporaryFolder folder;
  Path path = folder.path() / "data.pile";
};

TEST_F(PileTest, BlobsAreAlignedStoredOnceAndKeepTheirTimeAndLength) {
  Random random(1);
  std::map<pile::Hash, Bytes> blobs;
  std::uint64_t size = 0;
  {
    Pile pile = open();
    Writer writer(pile);
    for (const std::size_t length : {0UL, 1UL, 63UL, 64UL, 65UL, 1'100'000UL, 128UL}) {
      const Bytes payload = random.bytes(length);
      blobs[writer.put(payload, 1000 + length)] = payload;
      writer.put(payload, 5);
      size += 64 + (length + 63) / 64 * 64;
    }
    writer.sync();
  }
  EXPECT_EQ(std::filesystem::file_size(path), size);
  Pile pile = open();
  for (const auto& [hash, payload] : blobs) {
    EXPECT_EQ(to_bytes(pile.get(hash).value().bytes), payload);
    EXPECT_EQ(pile.stat(hash).value().header.length, payload.size());
    EXPECT_EQ(pile.stat(hash).value().header.unix_ms, 1000 + payload.size());
  }
  EXPECT_FALSE(pile.get(pile::Hash{}));
}

TEST_F(PileTest, ASwapNeedsTheActualValueAndATombstoneDeletes) {
  const pile::Hash first = commit("first");
  Pile pile = open();
  const pile::Hash second = commit("second");
  Writer writer(pile);
  EXPECT_FALSE(swap(writer, main_id, first, std::nullopt));
  EXPECT_EQ(pile.branch(main_id), second);
  EXPECT_TRUE(swap(writer, main_id, second, std::nullopt));
  EXPECT_THAT(open().branches(), IsEmpty());
  EXPECT_TRUE(swap(writer, main_id, std::nullopt, first));
  EXPECT_EQ(open().branch(main_id), first);
}

TEST_F(PileTest, ADamagedBlobFailsWhenReadAndCanBeStoredAgain) {
  const pile::Hash damaged = commit("first");
  const pile::Hash intact = commit("second");
  Bytes bytes = read_file(path);
  bytes[64] ^= std::byte{1};
  write_file(path, bytes);

  Pile pile = open();
  EXPECT_THROW(std::ignore = pile.get(damaged), pile::Damage);
  EXPECT_TRUE(pile.get(intact));
  EXPECT_EQ(commit("first"), damaged);
  EXPECT_EQ(as_text(open().get(damaged).value().bytes), "first");
}

TEST_F(PileTest, EveryTornTailIsIgnoredByReadersAndSavedByTheNextWriter) {
  const pile::Hash first = commit("first");
  const Bytes before = read_file(path);
  // A pile inside the payload puts record markers where a search for its end might stop.
  std::ignore = commit(concat(as_text(before), "and more"));
  const Bytes whole = read_file(path);

  for (std::size_t size = before.size() + 1; size < whole.size(); size += size % 64 < 2 ? 1U : 31U) {
    const Bytes torn = to_bytes(ByteView(whole).first(size));
    write_file(path, torn);
    Pile pile = open();
    ASSERT_EQ(pile.branch(main_id), first);
    ASSERT_EQ(read_file(path), torn);

    const Writer writer(pile);
    Bytes rejoined = read_file(path);
    ASSERT_TRUE(rejoined.size() == before.size() || rejoined.size() == whole.size() - 64);
    if (const auto& tail = writer.saved_tail())
      std::ranges::copy(read_file(*tail), std::back_inserter(rejoined));
    ASSERT_EQ(rejoined, torn);
  }
}

TEST_F(PileTest, AnUnknownRecordIsDamageEvenWithGoodOnesAfterIt) {
  std::ignore = commit("first");
  const Bytes good = read_file(path);
  for (const std::byte filling : {std::byte{0x9c}, std::byte{0}}) {
    Bytes bytes = good;
    bytes.resize(good.size() + 64, filling);
    bytes.insert(bytes.end(), good.begin(), good.end());
    expect_damage_at(good.size(), bytes);
  }
}

TEST_F(PileTest, ADamagedLengthIsNeverATornTail) {
  for (const std::size_t length : {0UL, 5UL, 64UL, 100UL}) {
    write_file(path, Bytes());
    std::ignore = commit("first");
    const std::size_t offset = std::filesystem::file_size(path);
    // It ends in zeros, which look like padding.
    std::ignore = commit(std::string(length / 2, 'x') + std::string(length - length / 2, '\0'));
    const Bytes good = read_file(path);

    // Just over the branch record, so that it would vanish; past the end; and past any end.
    for (const std::uint64_t wrong : {length + 64, length + 128, 1UL << 40, UINT64_MAX}) {
      Bytes bytes = good;
      std::memcpy(&bytes[offset + 24], &wrong, sizeof wrong);
      expect_damage_at(offset, bytes);
    }
  }
}

TEST_F(PileTest, ReadersNeitherWaitForAPausedWriterNorTouchItsBytes) {
  const pile::Hash first = commit("first");
  const auto paused = pile::posix_file_system().open(path, pile::Access::append);
  paused->lock(pile::Lock::exclusive);
  paused->append(pile::encode(pile::BlobHeader{0, 1000, {}}));
  paused->append(as_bytes("the start of a payload"));
  const Bytes before = read_file(path);

  EXPECT_EQ(open().branch(main_id), first);
  EXPECT_EQ(read_file(path), before);
}

TEST_F(PileTest, AWriterFollowsTheNameToAReplacedFile) {
  std::ignore = commit("first");
  Pile pile = open();
  const Path old = folder.path() / "old.pile";
  std::filesystem::rename(path, old);
  const Bytes old_bytes = read_file(old);
  write_file(path, Bytes());

  const pile::Hash again = commit(pile, as_bytes("first"));
  EXPECT_EQ(read_file(old), old_bytes);
  EXPECT_TRUE(open().get(again));
}

TEST_F(PileTest, AStopAfterAnyOperationLeavesTheOldHeadOrTheNew) {
  const pile::Hash old_head = commit("first");
  Bytes start = read_file(path);
  const Bytes torn_tail = bytes_of("torn");
  start.insert(start.end(), torn_tail.begin(), torn_tail.end());
  const Bytes payload = Random(2).bytes(500);

  std::optional<TemporaryFolder> attempt;
  stop_at_every_operation(
      [&](FaultyFiles& files) {
        path = attempt.emplace().path() / "data.pile";
        write_file(path, start);
        Pile pile(files, path, pile_hasher());
        commit(pile, payload);
      },
      [&](bool reported) {
        Pile pile = open();
        const pile::Hash head = pile.branch(main_id).value();
        ASSERT_EQ(to_bytes(pile.get(head).value().bytes),
                  head == old_head && !reported ? bytes_of("first") : payload);
        ASSERT_TRUE(read_file(path) == start || read_file(concat(path.string(), ".torn-192-1")) == torn_tail);
        const pile::Hash next = commit("next");
        ASSERT_EQ(open().branch(main_id), next);
      });
}

class RaceTest : public PileTest {
 protected:
  static constexpr int racers = 16;

  bool race(Pile& pile, int racer) const {
    Writer writer(pile);
    return swap(writer, main_id, expected, writer.put(as_bytes(concat("racer ", racer)), 0));
  }

  void expect_only_winner(const std::vector<int>& winners) {
    ASSERT_EQ(winners.size(), 1);
    Pile pile = open();
    EXPECT_EQ(as_text(pile.get(pile.branch(main_id).value()).value().bytes),
              concat("racer ", winners.front()));
  }

  pile::Hash expected = commit("start");
};

TEST_F(RaceTest, ExactlyOneOfSixteenThreadsWins) {
  std::barrier all_open(racers);
  std::mutex mutex;
  std::vector<int> winners;
  std::vector<std::jthread> threads;
  threads.reserve(racers);
  for (int racer = 0; racer < racers; ++racer) {
    threads.emplace_back([&, racer] {
      Pile pile = open();
      all_open.arrive_and_wait();
      if (!race(pile, racer)) return;
      const std::scoped_lock lock(mutex);
      winners.push_back(racer);
    });
  }
  threads.clear();
  expect_only_winner(winners);
}

TEST_F(RaceTest, ExactlyOneOfSixteenProcessesWins) {
  constexpr int won = 10;
  constexpr int lost = 11;
  Pile pile = open();
  std::map<pid_t, int> children;
  for (int racer = 0; racer < racers; ++racer) {
    const pid_t child = ::fork();
    if (child == 0) ::_exit(race(pile, racer) ? won : lost);
    children[child] = racer;
  }
  std::vector<int> winners;
  for (const auto& [child, racer] : children) {
    int status = 0;
    ASSERT_EQ(::waitpid(child, &status, 0), child);
    ASSERT_THAT(WEXITSTATUS(status), ::testing::AnyOf(won, lost));
    if (WEXITSTATUS(status) == won) winners.push_back(racer);
  }
  expect_only_winner(winners);
}

TEST_F(PileTest, ListingWhileBranchesAreCreatedSeesOnlyWholeOnes) {
  constexpr std::size_t count = 100;
  const std::jthread creator([this] {
    Pile pile = open();
    for (std::size_t i = 1; i <= count; ++i) {
      const pile::BranchId id{static_cast<std::byte>(i)};
      Writer writer(pile);
      EXPECT_TRUE(swap(writer, id, std::nullopt, writer.put(Bytes(i * 50, id[0]), 0)));
    }
  });
  for (std::size_t seen = 0; seen < count;) {
    Pile pile = open();
    const std::vector<pile::Branch> branches = pile.branches();
    ASSERT_GE(branches.size(), std::exchange(seen, branches.size()));
    for (const pile::Branch& branch : branches)
      ASSERT_EQ(pile.get(branch.metadata).value().bytes[0], branch.id[0]);
  }
}

class CatalogTest : public PileTest {
 protected:
  CatalogTest() {
    Pile pile = open();
    for (int round = 0; round < 4; ++round) {
      Writer writer(pile);
      for (int i = 0; i < 500; ++i) hashes.push_back(writer.put(as_bytes(concat(round, '/', i)), 0));
      EXPECT_TRUE(swap(writer, main_id, pile.branch(main_id), hashes.back()));
      update_catalog(catalog, pile);
    }
  }

  void expect_all_blobs(Pile& pile) {
    for (const pile::Hash& hash : hashes) ASSERT_TRUE(pile.get(hash));
  }

  RunFolder catalog{folder.path() / "catalog"};
  std::vector<pile::Hash> hashes;
};

TEST_F(CatalogTest, OpeningReadsOnlyWhatItDoesNotCover) {
  hashes.push_back(commit("after the catalog"));
  Pile pile = open(load_catalog(catalog));
  EXPECT_EQ(pile.branch(main_id), hashes.back());
  expect_all_blobs(pile);
  EXPECT_EQ(pile.recent_blobs().size(), 1);
}

TEST_F(CatalogTest, OneForAnotherFileIsNotBelieved) {
  write_file(path, Bytes());
  const pile::Hash only = commit(std::string(300'000, 'x'));
  Pile pile = open(load_catalog(catalog));
  EXPECT_EQ(pile.branch(main_id), only);
  EXPECT_FALSE(pile.get(hashes.front()));
}

TEST_F(CatalogTest, ADamagedOneCostsOnlyAScan) {
  for (const std::string& name : names_in(catalog.path())) {
    if (!name.ends_with(".run")) continue;
    Bytes bytes = read_file(catalog.path() / name);
    bytes[bytes.size() / 2] ^= std::byte{1};
    write_file(catalog.path() / name, bytes);
  }
  Pile pile = open(load_catalog(catalog));
  ASSERT_TRUE(pile.catalog());
  expect_all_blobs(pile);
  EXPECT_FALSE(pile.catalog());
}

TEST_F(CatalogTest, RecordsThatItCoversAreCheckedWhenRead) {
  Bytes bytes = read_file(path);
  bytes[3] ^= std::byte{1};
  write_file(path, bytes);
  Pile pile = open(load_catalog(catalog));
  EXPECT_TRUE(pile.get(hashes.back()));
  EXPECT_THROW(std::ignore = pile.get(hashes.front()), pile::Damage);
}

}  // namespace
}  // namespace bbg::test
