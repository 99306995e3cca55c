#include "bbg/state/state.h"

#include "bbg/state/particle.h"

namespace bbg {
namespace {

[[noreturn]] void fail_without_edges() {
  fail(ErrorKind::malformed, "the edges of the EdgeSets are not at hand");
}

}  // namespace

std::uint64_t StateReader::count(const Namespace& place) {
  std::uint64_t leaves = 0;
  scan(place.tree, place.range(), [&](ByteView, ByteView) { ++leaves; });
  return leaves;
}

void StateReader::scan_edge_store(ByteView /*prefix*/, const LeafVisitor& /*visit*/) {
  fail_without_edges();
}

void MutableState::update_edge_store(const std::function<void(const EdgeStoreWriter&)>& /*write_all*/) {
  fail_without_edges();
}

std::string StateReader::name_of(const Cid& cid, bool has_text) {
  return ParticleRef{has_text ? text_of(cid) : "", cid}.spelling();
}

std::optional<Bytes> StateReader::value(Tree tree, ByteView key) {
  std::optional<Bytes> found;
  scan(tree, KeyRange::starting_with(key), [&](ByteView, ByteView bytes) { found = to_bytes(bytes); });
  return found;
}

PerTree<Digest> StateStore::roots() {
  PerTree<Digest> hashes;
  for (const TreeInfo& info : all_trees) hashes[info.tree] = tree(info.tree).root().hash;
  return hashes;
}

}  // namespace bbg
