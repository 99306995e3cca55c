// Commits a file as a dishonest publisher would, which the binary has no way to do.
// The signal is also left in .bbg/forged.signal.
// Usage: forge_file REPOSITORY FILE share|cid
#include "bbg/files/file_body.h"
#include "bbg/files/file_content.h"
#include "bbg/prover/witness_writer.h"

namespace bbg {
namespace {

void forge(const Location& location, ByteView content, std::string_view lie) {
  Reporter silent;
  Repository repository = Repository::open(location, {1, silent});
  Workspace workspace(repository, default_branch, {SigningKey(KeySeed()), Clock::from_environment()});
  const HashSuite& suite = workspace.head().read_checkpoint(workspace).suite();

  const SquareShape shape = SquareShape::for_content(content.size());
  Square square(suite);
  square.extend(shape, content);
  if (lie == "share") {
    Goldilocks& element = square.share(shape.place_of(1, shape.k))[0];
    element = element + Goldilocks(1);
  }
  square.commit();

  FileBody body{content.size(), {{}}, {square.roots()}};
  for (std::size_t row = 0; row < shape.k; ++row)
    body.chunks[0].push_back(workspace.put(square.content_of(row)));
  MemoryMmr tree = tree_of_squares(suite, body.roots);
  const PutFile put{suite.hash(Domain::content, lie == "cid" ? as_bytes("other") : content).as<Cid>(),
                    {content.size(), tree.root().hash, workspace.put(body.encode())}};
  const ShareFolder folder = ShareStore(location.shares()).folder_of(put.commitment);
  folder.write_records(0, square);
  folder.write_witness(0, tree.witness_of(0));

  SignalBuilder signal;
  signal.add(put);
  const Batch batch = workspace.sign(signal);
  File::create(location.pile.parent_path() / "forged.signal").write(batch.signals().front().bytes);
  workspace.commit(batch, "Forge", put_manifest(workspace, {&put, 1}));
  if (workspace.push()) fail(ErrorKind::io, "another writer got in the way");
}

}  // namespace
}  // namespace bbg

int main(int count, char** words) {  // NOLINT(bugprone-exception-escape): the test then shows the error
  if (count != 4) return 2;
  bbg::forge(bbg::Location::in(words[1]), bbg::File::open_input(words[2]).read_all().view(), words[3]);
}
