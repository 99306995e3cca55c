// Piles and bundles.
#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/stores/pile_store.h"
#include "bbg/sync/bundle.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

/// Whatever a pile gives has the hash that was asked for, and may be handed to any reader of history.
void read_pile(const Path& path) {
  Reporter silent;
  PileStore store(path, std::nullopt, silent);
  store.scan([&](const pile::ScannedRecord& scanned) {
    const auto* header = std::get_if<pile::BlobHeader>(&scanned.record);
    if (header == nullptr) return;
    const Handle handle{header->hash};
    accepts({ErrorKind::damaged}, [&] {
      expect(handle_of(store.find(handle).value().bytes) == handle, "a blob has another hash");
    });
  });
  for (const BranchPointer& pointer : store.branches()) {
    const Branch branch = Branch::read(store, pointer);
    if (branch.head) std::ignore = facts_of(store, history_of(store, {&*branch.head, 1}));
  }
}

/// No mutation keeps a hash right, so this hands the bytes to the readers of blobs as well.
void read_as_blob(ByteView bytes) {
  BlobBuffer blobs;
  const Handle handle = blobs.put(bytes);
  accepts({ErrorKind::damaged}, [&] { Commit::read(blobs, handle).check_signatures(blobs); });
  accepts({ErrorKind::damaged}, [&] { std::ignore = Branch::read(blobs, {branch_id("main"), handle}); });
  accepts({ErrorKind::malformed}, [&] { std::ignore = Checkpoint::decode(bytes); });
  accepts({ErrorKind::malformed}, [&] { std::ignore = Genesis::decode(bytes); });
}

}  // namespace

Target pile_target() {
  Reporter silent;
  Repository repository = Repository::create(Location::in(scratch() / "seed", true), {1, silent});
  repository.found("seed", test::author());
  std::vector<Bytes> seeds{test::read_file(scratch() / "seed" / "data.pile")};
  Workspace workspace = test::workspace_of(repository);
  test::commit_fact(workspace, "a", "b");
  expect(!workspace.push(), "the seed was not committed");
  seeds.push_back(test::read_file(scratch() / "seed" / "data.pile"));
  const Commit& head = workspace.head();
  const Commit genesis = Commit::read(workspace, head.parents.front());
  for (const Handle& blob :
       {head.id, head.step->checkpoint, *genesis.step->genesis, repository.current_branch().metadata})
    seeds.push_back(to_bytes(repository.store().get(blob, "seed").bytes));
  return {seeds, [](ByteView bytes) {
            read_as_blob(bytes);
            test::write_file(scratch() / "pile", bytes);
            accepts({ErrorKind::damaged}, [&] { read_pile(scratch() / "pile"); });
          }};
}

Target bundle_target() {
  BlobBuffer blobs;
  const std::vector<Handle> handles{blobs.put(as_bytes("short")), blobs.put(test::Random(1).bytes(90)),
                                    blobs.put(Bytes(900))};
  std::vector<Bytes> seeds;
  for (std::size_t count = 1; count <= handles.size(); ++count)
    seeds.push_back(BundleWriter(blobs, std::span(handles).first(count)).next());
  const Handle large = blobs.put(Bytes(bundle_capacity + 5));
  seeds.push_back(BundleWriter(blobs, {&large, 1}, 1).next());
  return {seeds, [](ByteView bytes) {
            BlobBuffer arrived;
            BundleReader reader(arrived, std::uint64_t{16} << 20);
            for (int times = 0; times < 2; ++times)
              accepts({ErrorKind::malformed}, [&] { reader.add(bytes); });
            for (const Blob& blob : arrived.blobs())
              expect(handle_of(blob.bytes) == blob.handle, "a blob arrived under another hash");
          }};
}

}  // namespace bbg::fuzz
