#include "bbg/state/edgesets/edge.h"

#include "bbg/crypto/hash_queue.h"

namespace bbg {

LargeVector<Digest> edge_hashes(const HashSuite& suite, std::span<const LiveLink> edges) {
  LargeVector<Digest> hashes(edges.size());
  HashQueue queue(suite, Domain::edge);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    write_fields(queue.message(), edges[i]);
    queue.submit(hashes[i].data());
  }
  queue.flush();
  return hashes;
}

std::vector<EdgeOwner> owners_of(const LiveLink& edge) {
  std::vector owners{EdgeOwner::of(edge.neuron), EdgeOwner::of(edge.link.from), EdgeOwner::of(edge.link.to)};
  if (edge.link.from == edge.link.to) owners.pop_back();
  return owners;
}

EdgePlace EdgePlace::of(const LiveLink& edge, const EdgeOwner& owner) {
  EdgePlace place{owner.id, pair_of(edge.link.from, edge.link.to)};
  store_big_endian(edge.position, place.position.data());
  if (owner == EdgeOwner::of(edge.neuron)) return place;
  const bool leaves = owner == EdgeOwner::of(edge.link.from);
  if (!leaves && owner != EdgeOwner::of(edge.link.to))
    fail(ErrorKind::malformed, "an edge is in a set that is not its own");
  Cid direction;
  direction.bytes.back() = std::byte{leaves ? std::uint8_t{0} : std::uint8_t{1}};
  place.ends = pair_of(direction, leaves ? edge.link.to : edge.link.from);
  return place;
}

EdgeSetLeaf EdgeSetLeaf::of(const HashSuite& suite, const EdgeOwner& owner, std::span<const LiveLink> edges,
                            unsigned threads) {
  EdgeSetLeaf leaf{CommittedTable(suite, edge_hashes(suite, edges), threads).commitment()};
  for (const LiveLink& edge : edges) {
    if (owner.tree == Tree::by_neuron || owner == EdgeOwner::of(edge.link.from))
      leaf.outbound += edge.link.amount;
    if (owner == EdgeOwner::of(edge.link.to)) leaf.inbound += edge.link.amount;
    leaf.latest = std::max(leaf.latest, edge.link.time);
  }
  return leaf;
}

}  // namespace bbg
