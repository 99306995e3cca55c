// The relations of particles, neurons, and what neurons own or claim.
#include "bbg/relations/leaf_rows.h"
#include "bbg/state/assets/asset_leaves.h"
#include "bbg/state/leaves.h"

namespace bbg::ask {
namespace {

Datum name_of(const KeptParticle& particle) {
  return particle.ref().has_text() ? name_spelling(particle.text) : particle.ref().spelling();
}

Datum degrees_of(std::int64_t units) {
  return static_cast<double>(units) / Coordinates::degree;
}

/// An axon that nothing links to or from is no node.
LeafRow particle(const Digest& key, ByteView value) {
  const ParticleLeaf leaf = ParticleLeaf::decode(value);
  if (leaf.energy == 0) return {};
  return {ParticleName{key.as<Cid>(), leaf.has_text}, amount_of(leaf.energy), amount_of(leaf.rank), key};
}

LeafRow neuron(const Digest& key, ByteView value) {
  const NeuronLeaf leaf = NeuronLeaf::decode(value);
  return {key, amount_of(leaf.focus), amount_of(leaf.karma), amount_of(leaf.stake)};
}

LeafRow coin(const Digest& key, ByteView value) {
  const auto [terms, supply, burned] = CoinLeaf::decode(value);
  return {Datum(terms.symbol),
          amount_of(supply),
          amount_of(burned),
          amount_of(terms.cap),
          terms.authority.as<Digest>(),
          key};
}

LeafRow card(const Digest& key, ByteView value) {
  const CardLeaf leaf = CardLeaf::decode(value);
  return {name_of(leaf.content), leaf.owner.as<Digest>(), Datum(leaf.metadata),
          leaf.target ? name_of(*leaf.target) : Datum(), key};
}

LeafRow location(const Digest& key, ByteView value) {
  const LocationLeaf leaf = LocationLeaf::decode(value);
  return {key, degrees_of(leaf.point.latitude), degrees_of(leaf.point.longitude), amount_of(leaf.time),
          leaf.signal.as<Digest>()};
}

LeafRow file(const Digest& key, ByteView value) {
  const auto [commitment, publisher] = FileLeaf::decode(value);
  return {key, amount_of(commitment.size), publisher.as<Digest>(), commitment.shares_root,
          commitment.body.as<Digest>()};
}

}  // namespace

std::vector<BuiltInRelation> leaf_relations() {
  using enum LeafColumn::Key;
  return {
      leaf_relation("particle", Tree::particles, {{"name", name}, {"energy"}, {"rank"}, {"cid", hex}},
                    particle),
      leaf_relation("neuron", Tree::neurons, {{"neuron", hex}, {"focus"}, {"karma"}, {"stake"}}, neuron),
      leaf_relation("coin", Tree::coins,
                    {{"symbol", text}, {"supply"}, {"burned"}, {"cap"}, {"authority"}, {"coin", hex}}, coin),
      leaf_relation("card", Tree::cards,
                    {{"content", name}, {"owner"}, {"metadata"}, {"target"}, {"card", hex}}, card),
      leaf_relation("location", Tree::locations, {{"neuron", hex}, {"lat"}, {"lon"}, {"time"}, {"signal"}},
                    location),
      leaf_relation("file", Tree::files, {{"cid", hex}, {"size"}, {"publisher"}, {"shares_root"}, {"body"}},
                    file),
  };
}

}  // namespace bbg::ask
