#include "bbg/repo/commits/check.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/stores/memory_store.h"
#include "bbg/repo/stores/pile_store.h"
#include "bbg/trible/values/value.h"

#include "support/repository.h"

namespace bbg::test {
namespace {

enum class Medium { memory, pile };

class WorkspaceTest : public ::testing::TestWithParam<Medium> {
 protected:
  WorkspaceTest() { repository.found("graph", author()); }

  std::unique_ptr<Store> make_store() {
    if (GetParam() == Medium::memory) return std::make_unique<MemoryStore>();
    PileStore::create(folder.path() / "data.pile");
    return std::make_unique<PileStore>(folder.path() / "data.pile", std::nullopt, warnings);
  }

  /// Returns how many times it had to merge.
  static int push_until_done(Workspace& workspace) {
    int merges = 0;
    while (std::optional<Workspace> incoming = workspace.push()) {
      EXPECT_EQ(incoming->merge(workspace).outcome, MergeOutcome::merged);
      workspace = std::move(*incoming);
      ++merges;
    }
    return merges;
  }

  std::vector<Row> rows(std::vector<std::string> words) {
    return repository.get(repository.head_of(repository.current_branch()), Claim::parse(std::move(words)))
        .rows;
  }

  /// Puts a commit on the default branch as the Rust crate would: with no state.
  Commit commit_without_state(const Trible& fact) {
    const Branch branch = repository.current_branch();
    BlobBuffer blobs;
    Commit commit{.parents = {branch.head.value()}, .content = blobs.put(std::as_bytes(std::span(&fact, 1)))};
    commit.write(blobs, key(2));
    const Branch moved = Branch::write(blobs, blobs, branch.id, branch.name, commit, key(2), 0);
    EXPECT_TRUE(repository.store().apply({{{branch.id, branch.metadata, moved.metadata}}, blobs.blobs()}));
    return commit;
  }

  TemporaryFolder folder;
  Warnings warnings;
  Repository repository{make_store(), {2, warnings}};
};

INSTANTIATE_TEST_SUITE_P(Stores, WorkspaceTest, ::testing::Values(Medium::memory, Medium::pile),
                         [](const auto& run) { return run.param == Medium::memory ? "memory" : "pile"; });

TEST_P(WorkspaceTest, ThePushLoopKeepsEveryonesCommits) {
  std::vector<Workspace> writers(3, workspace_of(repository));
  for (std::size_t i = 0; i < writers.size(); ++i) {
    commit_fact(writers[i], concat("writer ", i), std::string(40 * i, 'x'));
    commit_links(writers[i], {{"a", "b", 1 + i}});
  }
  EXPECT_THAT(rows({"facts", "_", "_", "_"}), IsEmpty());
  EXPECT_THAT(
      (std::array{push_until_done(writers[0]), push_until_done(writers[1]), push_until_done(writers[2])}),
      ElementsAre(0, 1, 1));

  EXPECT_EQ(rows({"facts", "_", "says", "_"}).size(), 3);
  EXPECT_EQ(rows({"axon", "a", "b"}).at(0).at(5), Cell(6UL));
  EXPECT_EQ(writers[2].checkout().size(), 3);
  EXPECT_EQ(writers[2].checkout("HEAD^..").size(), 1);
  repository.reindex();
  EXPECT_EQ(rows({"facts", "_", "says", "_"}).size(), 3);
}

TEST_P(WorkspaceTest, ATribleSetTakesItsBlobsAlong) {
  Workspace workspace = workspace_of(repository);
  const Handle blob = workspace.put(as_bytes("an attachment"));
  TribleSet facts;
  facts.insert({id_of({"e"}), id_of({"a"}), blob.as<Value>()});
  EXPECT_EQ(workspace.commit(facts, "first"), 1);
  EXPECT_EQ(workspace.commit(facts, "again"), std::nullopt);
  ASSERT_FALSE(workspace.push());
  EXPECT_TRUE(workspace_of(repository).checkout() == facts);
  EXPECT_EQ(Commit::read_archive(repository.store(), workspace.head().step.value().manifest).tribles[0].value,
            blob.as<Value>());
}

TEST_P(WorkspaceTest, OneSignalOnBothSidesCountsOnce) {
  Workspace ours = workspace_of(repository);
  Workspace theirs = ours;
  SignalBuilder links = builder_of({{"a", "b", 5}});
  const Batch batch = ours.sign(links);
  ours.commit(batch, "here");
  theirs.commit(batch, "and there");
  EXPECT_EQ(push_until_done(ours) + push_until_done(theirs), 1);
  EXPECT_EQ(rows({"axon", "a", "b"}).at(0).at(5), Cell(5UL));
  EXPECT_THAT(rows({"batch", "1"}), IsEmpty());
}

TEST_P(WorkspaceTest, AConflictLeavesTheWorkspaceUsable) {
  Workspace ours = workspace_of(repository);
  Workspace theirs = ours;
  commit_links(ours, {{"a", "b", max_amount - 1}});
  commit_links(theirs, {{"a", "c", 2}});
  const Handle before = ours.head().id;
  const MergeResult result = ours.merge(theirs);
  EXPECT_EQ(result.outcome, MergeOutcome::conflict);
  EXPECT_EQ(result.rejections.size(), 1);
  EXPECT_EQ(ours.head().id, before);
  commit_links(ours, {{"a", "d"}});
  ASSERT_FALSE(ours.push());
  EXPECT_EQ(rows({"out", "a"}).size(), 2);
}

TEST_P(WorkspaceTest, CommitsWithoutAStateAreAdoptedByTheNextOne) {
  Workspace first = workspace_of(repository);
  commit_links(first, {{"a", "b"}});
  ASSERT_FALSE(first.push());
  commit_without_state({id_of({"e"}), id_of({"a"}), number_value(1)});
  const Commit foreign = commit_without_state({id_of({"e"}), id_of({"a"}), number_value(2)});

  Workspace second = workspace_of(repository);
  commit_links(second, {{"a", "b"}});
  ASSERT_FALSE(second.push());
  EXPECT_EQ(rows({"facts", "e", "_", "_"}).size(), 2);
  EXPECT_EQ(rows({"history", first.head().read_checkpoint(first).root().hex()}).size(), 1);
  EXPECT_TRUE(extends(repository.store(), second.head(), foreign));
  for (const Commit& commit : history_of(repository.store(), repository.heads())) {
    EXPECT_NO_THROW(check_without_replay(repository.store(), commit));
  }
}

}  // namespace
}  // namespace bbg::test
