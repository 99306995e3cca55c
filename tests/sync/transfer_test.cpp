#include "bbg/sync/transfer.h"

#include "bbg/repo/stores/pile_store.h"
#include "bbg/sync/remotes/disk_remote.h"
#include "bbg/text/compression.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/upkeep/fsck.h"

#include "support/faulty_files.h"
#include "support/repository.h"

namespace bbg::test {
namespace {

/// An honest remote, but for one blob that it keeps quiet about.
class Withholding final : public ListingRemote {
 public:
  Withholding(ListingRemote& honest, const Handle& withheld) : honest_(honest), withheld_(withheld) {}

  Advertisement advertise() override { return honest_.advertise(); }
  std::vector<Handle> blobs_for(std::span<const RemoteBranch> wanted,
                                std::span<const Handle> known) override {
    return without_it(honest_.blobs_for(wanted, known));
  }
  void get_blobs(std::span<const Handle> handles, BlobBuffer& into) override {
    honest_.get_blobs(handles, into);
  }
  std::vector<Handle> lacking(std::span<const Handle> handles) override {
    return without_it(honest_.lacking(handles));
  }
  bool push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) override {
    return honest_.push(swap, blobs, clock);
  }

 private:
  [[nodiscard]] std::vector<Handle> without_it(std::vector<Handle> handles) const {
    std::erase(handles, withheld_);
    return handles;
  }

  ListingRemote& honest_;
  Handle withheld_;
};

class TransferTest : public ::testing::Test {
 protected:
  TransferTest() {
    source.found("graph", author());
    clone(ahead.pile.string(), folder.path() / "behind", false, Clock(), runtime);
    Workspace workspace = workspace_of(source);
    commit_links(workspace, {{"a", "b"}});
    FactEncoder facts(workspace);
    facts.add({{"a"}, {"says"}, {TermKind::tagged, std::string(50, 'x'), "en"}});
    facts.add_file("file", {handle_of(as_bytes("its content")), as_bytes("its content")});
    workspace.commit(facts.finish(), "Facts");
    EXPECT_FALSE(workspace.push());
  }

  /// Both directions must refuse, and leave the receiver as it was.
  void expect_refusal(std::string_view cause, const Handle& withheld = {}) {
    const Bytes before = read_file(behind.pile);
    Repository receiver = Repository::open(behind, runtime);
    DiskRemote from(ahead, runtime);
    DiskRemote to(behind, runtime);
    Withholding sender(from, withheld);
    Withholding target(to, withheld);
    EXPECT_THAT(
        error_of(ErrorKind::damaged, [&] { std::ignore = fetch(receiver, sender, "origin", Clock()); }),
        HasSubstr(cause));
    EXPECT_THAT(
        error_of(ErrorKind::damaged,
                 [&] { std::ignore = push(source, target, "behind", source.current_branch(), author()); }),
        HasSubstr(cause));
    EXPECT_EQ(read_file(behind.pile), before);
  }

  TemporaryFolder folder;
  Warnings warnings;
  Runtime runtime{1, warnings};
  Location ahead = Location::in(folder.path() / "ahead");
  Location behind = Location::in(folder.path() / "behind");
  Repository source = Repository::create(ahead, runtime);
};

TEST_F(TransferTest, AnyWithheldBlobIsNoticed) {
  DiskRemote from(ahead, runtime);
  const std::vector<Handle> needed =
      DiskRemote(behind, runtime).lacking(from.blobs_for(from.advertise().branches, {}));
  ASSERT_GT(needed.size(), 15);
  for (const Handle& withheld : needed) expect_refusal("missing", withheld);
}

TEST_F(TransferTest, ASignedCommitWithAFalseRootIsRefused) {
  publish_forgery(source, [](Commit commit, BlobBuffer& blobs) {
    commit.content = blobs.put(ByteView());
    commit.write(blobs, key(1));
    return commit;
  });
  expect_refusal("but its contents give");
}

TEST_F(TransferTest, ABatchMayCompressWellButNotBeABomb) {
  Workspace workspace = workspace_of(source);
  commit_links(workspace, Links(20'000, {"a", "b"}));
  ASSERT_FALSE(workspace.push());
  clone(ahead.pile.string(), folder.path() / "copy", false, Clock(), runtime);
  publish_forgery(source, [this](Commit commit, BlobBuffer& blobs) {
    const Batch batch = commit.read_batch(source.store(), suite()).value();
    commit.step.value().batch = blobs.put(compress(batch.bytes()).view());
    commit.write(blobs, key(1));
    return commit;
  });
  expect_refusal("expands to more than");
}

TEST_F(TransferTest, TheReceiverRefusesARollbackThatTheSenderLetsThrough) {
  BlobBuffer blobs;
  const Branch current = source.current_branch();
  const Commit older = resolve_revision(source.refs(), "HEAD~1");
  const Branch back = Branch::write(blobs, source.store(), current.id, current.name, older, key(1), 0);
  EXPECT_FALSE(
      DiskRemote(ahead, runtime).push({current.id, current.metadata, back.metadata}, blobs, Clock()));
}

TEST_F(TransferTest, AStopAfterAnyOperationOfAPushLeavesTheOldHeadOrTheNew) {
  const Bytes start = read_file(behind.pile);
  stop_at_every_operation(
      [&](FaultyFiles& files) {
        write_file(behind.pile, start);
        DiskRemote remote(Repository(std::make_unique<PileStore>(behind.pile, std::nullopt, warnings, files),
                                     runtime, behind.index),
                          false);
        ASSERT_EQ(push(source, remote, "behind", source.current_branch(), author()).outcome,
                  PushOutcome::pushed);
      },
      [&](bool reported) {
        const FsckReport report = fsck(behind, true, runtime);
        ASSERT_THAT(report.problems, IsEmpty());
        ASSERT_THAT(report.commits, ::testing::AnyOf(3, reported ? 3 : 1));
        DiskRemote remote(behind, runtime);
        ASSERT_NE(push(source, remote, "behind", source.current_branch(), author()).outcome,
                  PushOutcome::behind);
      });
}

}  // namespace
}  // namespace bbg::test
