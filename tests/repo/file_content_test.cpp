#include "bbg/files/file_content.h"

#include "bbg/files/file_list.h"
#include "bbg/repo/stores/memory_store.h"
#include "bbg/upkeep/fsck.h"
#include "bbg/upkeep/gc.h"

#include "support/repository.h"

namespace bbg::test {
namespace {

void commit_files(Workspace& workspace, std::span<const PutFile> files) {
  SignalBuilder signal;
  for (const PutFile& put : files) signal.add(put);
  workspace.commit(workspace.sign(signal), "Files", put_manifest(workspace, files));
  ASSERT_FALSE(workspace.push());
}

TEST(FileContent, SeveralFilesShareOneCommitInAnyStore) {
  Warnings warnings;
  Repository repository(std::make_unique<MemoryStore>(), {2, warnings});
  repository.found("files", author(), SuiteId::hemera);
  Workspace workspace = workspace_of(repository);
  const Commit before = workspace.head();
  const std::array contents{bytes_of("one"), Random(1).bytes(70'000)};
  const std::array files{put_file(repository, workspace, contents[0]),
                         put_file(repository, workspace, contents[1])};
  commit_files(workspace, files);
  for (std::size_t i = 0; i < files.size(); ++i) {
    EXPECT_EQ(read_file(repository, workspace.head(), files.at(i).file), contents.at(i));
    EXPECT_FALSE(read_file(repository, before, files.at(i).file));
  }
}

TEST(FileContent, OnlyAReclaimOrAnotherPutExplainsAMissingBody) {
  Warnings warnings;
  Repository repository(std::make_unique<MemoryStore>(), {2, warnings});
  repository.found("files", author());
  Workspace workspace = workspace_of(repository);
  const std::array puts{PutFile{cid_of("kept"), {1}}, PutFile{cid_of("reclaimed"), {1}}};
  commit_files(workspace, puts);
  SignalBuilder reclaim;
  reclaim.add(ReclaimFile{puts[1].file});
  workspace.commit(workspace.sign(reclaim), "Reclaim");

  const std::array files{ListedFile{nullptr, puts[0].file, puts[0].commitment},
                         ListedFile{nullptr, puts[0].file, {2}},
                         ListedFile{nullptr, puts[1].file, puts[1].commitment}};
  EXPECT_EQ(were_given_up(workspace, {&workspace.head().id, 1}, files), (std::vector{false, true, true}));
}

TEST(FileContent, AGcBetweenPuttingAndCommittingLosesNothing) {
  const TemporaryFolder folder;
  const Location location = Location::in(folder.path());
  Warnings warnings;
  Repository repository = Repository::create(location, {2, warnings});
  repository.found("files", author());
  Workspace workspace = workspace_of(repository);
  const Bytes content(SquareShape::max_content_size, std::byte{7});
  const PutFile put = put_file(repository, workspace, content);

  PileStore store(location.pile, location.catalog(), warnings);
  ASSERT_EQ(collect_garbage(store, false).dropped_blobs, 1);
  commit_files(workspace, {&put, 1});
  EXPECT_TRUE(read_file(repository, workspace.head(), put.file) == content);
  EXPECT_THAT(fsck(location, true, {2, warnings}).problems, IsEmpty());
}

}  // namespace
}  // namespace bbg::test
