#include "support/repository.h"

#include "bbg/repo/commits/attributes.h"
#include "bbg/repo/commits/selector.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/repo/workspace.h"
#include "bbg/upkeep/fsck.h"
#include "bbg/upkeep/gc.h"

#include "support/faulty_files.h"

namespace bbg::test {
namespace {

class RepositoryTest : public ::testing::Test {
 protected:
  RepositoryTest() { Repository::create(location, runtime).found("graph", author); }

  Repository open() { return Repository::open(location, runtime); }

  static Commit ingest(Repository& repository, const Links& links) {
    Workspace workspace = workspace_of(repository);
    commit_links(workspace, links);
    EXPECT_FALSE(workspace.push());
    return workspace.head();
  }

  Commit ingest(const Links& links) {
    Repository repository = open();
    return ingest(repository, links);
  }

  std::size_t count_out(const std::string& name, std::string_view revision = "HEAD") {
    Repository repository = open();
    return repository.get(resolve_revision(repository.refs(), revision), Claim::parse({"out", name}))
        .rows.size();
  }

  std::vector<std::string> problems(bool replay = true) { return fsck(location, replay, runtime).problems; }

  void publish_forgery(const std::function<Commit(Commit, BlobBuffer&)>& forge) {
    Repository repository = open();
    test::publish_forgery(repository, forge);
  }

  TemporaryFolder folder;
  Location location = Location::in(folder.path());
  Warnings warnings;
  Runtime runtime{2, warnings};
  Author author = test::author();
};

TEST_F(RepositoryTest, EveryCommitStaysReadableWhileFewStatesAreKept) {
  Repository repository = open();
  for (int i = 0; i < 40; ++i) ingest(repository, {{"a", concat(i)}});
  const auto names = names_in(states_in(*location.index));
  EXPECT_LE(std::ranges::count_if(names, [](const std::string& name) { return name.ends_with(".state"); }),
            8);
  for (const std::size_t back : {0UL, 17UL, 40UL, 1UL, 39UL, 0UL})
    EXPECT_EQ(count_out("a", concat("HEAD~", back)), 40 - back);
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(RepositoryTest, AWriterThatOpenedEarlierBuildsOnTheNewerCommit) {
  Repository earlier = open();
  ingest({{"a", "b"}});
  ingest(earlier, {{"a", "c"}});
  EXPECT_EQ(count_out("a"), 2);
}

TEST_F(RepositoryTest, AWriterThatIsOvertakenReportsAConflictAndWritesNothing) {
  Repository slow = Repository::open({location.pile, folder.path() / "another index"}, runtime);
  Workspace workspace(slow, default_branch, author);
  SignalBuilder links = builder_of({{"a", "b"}});
  workspace.commit(workspace.sign(links), "slow");
  ingest({{"a", "c"}, {"a", "d"}});

  const Bytes before = read_file(location.pile);
  EXPECT_TRUE(workspace.push());
  EXPECT_EQ(read_file(location.pile), before);
  EXPECT_EQ(count_out("a"), 2);
}

TEST_F(RepositoryTest, AWorkspaceSurvivesARefusedBatch) {
  {
    Repository repository = open();
    Workspace workspace(repository, default_branch, author);
    SignalBuilder links = builder_of({{"a", "b"}});
    const Batch batch = workspace.sign(links);
    workspace.commit(batch, "first");
    EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { workspace.commit(batch, "again"); }),
                HasSubstr("already"));
    workspace.commit(workspace.sign(links), "second");
    ASSERT_FALSE(workspace.push());
  }
  EXPECT_EQ(fsck(location, true, runtime).replayed, 3);
}

TEST_F(RepositoryTest, AStopAfterAnyOperationLeavesAWholeHead) {
  ingest({{"a", "b"}});
  const Bytes start = read_file(location.pile);
  stop_at_every_operation(
      [&](FaultyFiles& files) {
        write_file(location.pile, start);
        Repository repository(std::make_unique<PileStore>(location.pile, location.catalog(), warnings, files),
                              runtime, location.index);
        ingest(repository, {{"a", "c"}});
      },
      [&](bool reported) {
        ASSERT_THAT(problems(), IsEmpty());
        ASSERT_THAT(count_out("a"), ::testing::AnyOf(2, reported ? 2 : 1));
      });
}

TEST_F(RepositoryTest, AStopAfterAnyOperationOfGcLeavesEverythingReachable) {
  ingest({{"a", "b"}});
  ingest({{"a", "c"}});
  const Bytes start = read_file(location.pile);
  stop_at_every_operation(
      [&](FaultyFiles& files) {
        write_file(location.pile, start);
        PileStore store(location.pile, location.catalog(), warnings, files);
        ASSERT_GT(collect_garbage(store, false).dropped_blobs, 0);
      },
      [&](bool reported) {
        ASSERT_THAT(problems(), IsEmpty());
        ASSERT_EQ(count_out("a"), 2);
        ASSERT_TRUE(!reported || read_file(location.pile).size() < start.size());
      });
}

TEST_F(RepositoryTest, AWorkspaceOpenedBeforeAGcWritesToTheNewPile) {
  ingest({{"a", "b"}});
  Repository repository = open();
  Workspace workspace = workspace_of(repository);
  commit_links(workspace, {{"a", "c"}});
  const Path old = folder.path() / "old.pile";
  std::filesystem::create_hard_link(location.pile, old);
  const Bytes before = read_file(old);
  PileStore store(location.pile, location.catalog(), warnings);
  collect_garbage(store, false);

  EXPECT_FALSE(workspace.push());
  EXPECT_EQ(read_file(old), before);
  EXPECT_EQ(count_out("a"), 2);
  EXPECT_THAT(problems(), IsEmpty());
}

TEST_F(RepositoryTest, AMergeWhoseParentWasCollectedIsNotPublished) {
  Repository repository = open();
  ASSERT_TRUE(repository.create_branch("side", repository.head_of(repository.current_branch()), author));
  Workspace side(repository, "side", author);
  commit_links(side, {{"a", "side"}});
  ASSERT_FALSE(side.push());
  Workspace main = workspace_of(repository);
  commit_links(main, {{"a", "main"}});
  ASSERT_EQ(main.merge(side.head()).outcome, MergeOutcome::merged);

  ASSERT_TRUE(open().delete_branch(side.branch()));
  PileStore store(location.pile, location.catalog(), warnings);
  collect_garbage(store, false);
  EXPECT_TRUE(main.push());
  EXPECT_THAT(problems(), IsEmpty());
}

TEST_F(RepositoryTest, AnyDamagedByteGivesTheSameAnswerOrAnError) {
  ingest({{"a", "b"}});
  ingest({{"a", "c"}});
  const Bytes good = read_file(location.pile);
  std::size_t unnoticed = 0;
  // Every byte of the last record, and a spread of the others.
  for (std::size_t at = 0; at < good.size(); at += at + 70 >= good.size() ? 1U : 5U) {
    Bytes bytes = good;
    bytes[at] ^= std::byte{0x40};
    write_file(location.pile, bytes);
    try {
      ASSERT_EQ(count_out("a"), 2) << at;
      ASSERT_LT(at, good.size() - 64);
      // What no hash covers is padding, and the times in blob headers.
      if (problems(false).empty()) ++unnoticed;
    } catch (const Error& error) {
      ASSERT_EQ(error.kind(), ErrorKind::damaged) << at << ' ' << error.what();
      ASSERT_FALSE(problems(false).empty()) << at;
    }
    ASSERT_EQ(read_file(location.pile), bytes);
  }
  EXPECT_LT(unnoticed, good.size() / 5 / 8);
}

TEST_F(RepositoryTest, ADamagedIndexRebuildsItselfForReadersAndWriters) {
  ingest({{"a", "b"}});
  const auto damage_index = [&] {
    for (const auto& entry : std::filesystem::directory_iterator(states_in(*location.index))) {
      if (entry.path().extension() == ".run") write_file(entry.path(), Bytes(entry.file_size()));
    }
  };
  damage_index();
  EXPECT_EQ(count_out("a"), 1);
  damage_index();
  ingest({{"a", "c"}});
  damage_index();
  EXPECT_THAT(problems(), IsEmpty());
  EXPECT_EQ(count_out("a"), 2);
  EXPECT_THAT(warnings.all, ::testing::AllOf(::testing::SizeIs(3), ::testing::Each(HasSubstr("index"))));
}

TEST_F(RepositoryTest, OnlyReplayCatchesASignedCommitWithAnotherBatch) {
  const Commit other = ingest({{"a", "b"}});
  ingest({{"a", "c"}});
  publish_forgery([&](Commit commit, BlobBuffer& blobs) {
    commit.step->batch = other.step.value().batch;
    commit.write(blobs, author.key);
    return commit;
  });
  EXPECT_THAT(problems(false), IsEmpty());
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("already been applied")));
}

TEST_F(RepositoryTest, ReplayCatchesARootThatTheBatchDoesNotGive) {
  ingest({{"a", "b"}});
  publish_forgery([&](Commit commit, BlobBuffer& blobs) {
    commit.step->batch = commit.step->manifest = std::nullopt;
    commit.write(blobs, author.key);
    return commit;
  });
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("but its contents give")));
  error_of(ErrorKind::damaged, [&] { open().reindex(); });
}

TEST_F(RepositoryTest, ReplayCatchesEdgeSetsOrColumnsThatAreNotThoseOfTheLinks) {
  Repository repository = open();
  std::vector<Checkpoint> checkpoints;
  for (const char* target : {"b", "c"}) {
    Workspace workspace = workspace_of(repository);
    commit_links(workspace, {{"a", target}});
    workspace.commit(Batch::of_edge_sets(suite()), "EdgeSets");
    ASSERT_FALSE(workspace.push());
    checkpoints.push_back(workspace.head().read_checkpoint(workspace));
  }
  EXPECT_THAT(problems(), IsEmpty());
  for (const Tree stale : {Tree::by_neuron, Tree::by_particle, Tree::coverage}) {
    publish_forgery([&](Commit commit, BlobBuffer& blobs) {
      PerTree<Digest> roots;
      for (const TreeInfo& info : all_trees)
        roots[info.tree] = checkpoints[info.tree == stale ? 0 : 1].tree_root(info.tree);
      commit.step->checkpoint = blobs.put(checkpoints[1].followed_by(checkpoints[1].t(), roots).encode());
      commit.write(blobs, author.key);
      return commit;
    });
    EXPECT_THAT(problems(), ElementsAre(HasSubstr("but its contents give")));
  }
}

TEST_F(RepositoryTest, ACommitsSealCoversItsMessage) {
  ingest({{"a", "b"}});
  Repository repository = open();
  publish_forgery([&](const Commit& commit, BlobBuffer& blobs) {
    EntityRecord record = EntityRecord::read(repository.store().get(commit.id, "commit").bytes);
    record.remove(attribute::message);
    record.add(attribute::message, blobs.put(as_bytes("other words")));
    return Commit::read(blobs, blobs.put(record.write()));
  });
  EXPECT_THAT(problems(false), ElementsAre(HasSubstr("signature is not valid")));
}

TEST_F(RepositoryTest, OversizedSettingsAndKeysAreRefused) {
  Settings settings(location.home);
  const std::string longest((64U << 10) - 1, 'x');
  settings.add_remote("longest", longest);
  EXPECT_TRUE(settings.url_of("longest") == longest);
  error_of(ErrorKind::invalid_input, [&] { settings.add_remote("longer", longest + 'x'); });
  std::filesystem::resize_file(*location.home / "HEAD", 1U << 20);
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = settings.branch(); }),
              HasSubstr("at most"));

  const KeyStore keys(folder.path() / "keys");
  keys.create("padded");
  const Path file = keys.path_of("padded");
  write_file(file, as_bytes(concat(as_text(read_file(file)), std::string(4096, ' '))));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = keys.get("padded"); }),
              HasSubstr("not a bbg key"));
}

TEST_F(RepositoryTest, SelectorsNestUpToTheirLimit) {
  Repository repository = open();
  std::string selector = "HEAD";
  for (std::size_t depth = 0; depth < max_selector_depth; ++depth)
    selector = concat("commit(", selector, ')');
  EXPECT_EQ(select_commits(repository.refs(), selector).size(), 1);
  selector = concat("commit(", selector, ')');
  EXPECT_THAT(
      error_of(ErrorKind::invalid_input, [&] { std::ignore = select_commits(repository.refs(), selector); }),
      HasSubstr("nests more than"));
}

TEST_F(RepositoryTest, RevisionsNameCommitsAsInGit) {
  const Commit first = ingest({{"a", "b"}});
  const Commit second = ingest({{"a", "c"}});
  Repository repository = open();
  const std::string root = first.read_checkpoint(repository.store()).root().hex();
  for (const std::string& name :
       std::vector<std::string>{"HEAD~", "main^", "HEAD^1~0", "HEAD^0~1", root, first.id.hex(),
                                first.id.hex().substr(0, 8), second.id.hex() + "~1"}) {
    EXPECT_EQ(resolve_revision(repository.refs(), name).id, first.id) << name;
  }
  for (const std::string& name : std::vector<std::string>{"", "other", "HEAD~3", "HEAD^2", "HEAD~x",
                                                          Root().hex(), first.message.value().hex()}) {
    error_of(ErrorKind::invalid_input, [&] { std::ignore = resolve_revision(repository.refs(), name); });
  }
}

}  // namespace
}  // namespace bbg::test
