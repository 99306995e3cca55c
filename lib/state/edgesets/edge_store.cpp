// A key is a tree's number, and then an EdgePlace or, for `axons_out`, that tree's key. An edge's value has
// the fields that its key lacks.
#include "bbg/state/edgesets/edge_store.h"

#include "bbg/base/sort.h"

namespace bbg {
namespace {

void start_key(ByteWriter& key, Tree tree, ByteView rest) {
  key.clear();
  key.u8(static_cast<std::uint8_t>(tree));
  key.raw(rest);
}

auto fields_in_value(auto& edge) {
  return std::tie(edge.link.amount, edge.link.valence, edge.link.time, edge.from_has_text, edge.to_has_text);
}

LiveLink read_edge(const EdgeOwner& owner, ByteView key, ByteView value) {
  ByteReader place(key.subspan(1 + Digest::size()));
  ByteReader in(value);
  const auto first = place.fixed<Cid>();
  const auto second = place.fixed<Cid>();
  LiveLink edge;
  if (owner.tree == Tree::by_neuron) {
    edge = {owner.id.as<NeuronId>(), {first, second}};
  } else {
    // The key has the direction, which is zero for an edge that leaves, and then the other end.
    edge = {in.fixed<NeuronId>(), {owner.id.as<Cid>(), second}};
    if (first != Cid()) std::swap(edge.link.from, edge.link.to);
  }
  edge.position = load_big_endian(place.raw(sizeof edge.position).data());
  std::apply([&]<class... Field>(Field&... field) { ((field = read_fields<Field>(in)), ...); },
             fields_in_value(edge));
  return edge;
}

}  // namespace

LargeVector<LiveLink> stored_edges(StateReader& state, const EdgeOwner& owner) {
  ByteWriter prefix;
  start_key(prefix, owner.tree, owner.id);
  LargeVector<LiveLink> edges;
  state.scan_edge_store(prefix.view(),
                        [&](ByteView key, ByteView value) { edges.push_back(read_edge(owner, key, value)); });
  return edges;
}

LargeVector<Digest> store_edges(MutableState& state, Tree tree, std::span<const LiveLink> edges,
                                std::size_t added) {
  LargeVector<EdgePlace> places;
  LargeVector<std::size_t> sources;
  places.reserve(edges.size() * (tree == Tree::by_neuron ? 1 : 2));
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const EdgeOwner& owner : owners_of(edges[i])) {
      if (owner.tree != tree) continue;
      places.push_back(EdgePlace::of(edges[i], owner));
      sources.push_back(i);
    }
  }

  LargeVector<Digest> owners;
  const LargeVector<std::uint32_t> order = order_of<EdgePlace>(places);
  state.update_edge_store([&](const EdgeStoreWriter& write) {
    ByteWriter key;
    ByteWriter value;
    for (std::size_t i = 0; i < order.size(); ++i, value.clear()) {
      const EdgePlace& place = places[order[i]];
      // The sort is stable, so the last change to an edge comes last.
      if (i + 1 < order.size() && equal(place.bytes(), places[order[i + 1]].bytes())) continue;
      if (owners.empty() || owners.back() != place.owner) owners.push_back(place.owner);
      const LiveLink& edge = edges[sources[order[i]]];
      if (tree == Tree::by_particle) value.raw(edge.neuron);
      std::apply([&](const auto&... field) { (write_fields(value, field), ...); }, fields_in_value(edge));
      start_key(key, tree, place.bytes());
      write(key.view(), sources[order[i]] < added ? std::optional(value.view()) : std::nullopt);
    }
  });
  return owners;
}

LargeVector<CidPair> stored_axons(StateReader& state) {
  ByteWriter prefix;
  start_key(prefix, Tree::axons_out, {});
  LargeVector<CidPair> axons;
  state.scan_edge_store(prefix.view(), [&](ByteView key, ByteView) {
    axons.push_back(ByteReader(key.subspan(1)).fixed<CidPair>());
  });
  return axons;
}

bool store_axons(MutableState& state, std::span<const CidPair> axons) {
  LargeVector<CidPair> changed;
  std::ranges::set_symmetric_difference(stored_axons(state), axons, std::back_inserter(changed));
  state.update_edge_store([&](const EdgeStoreWriter& write) {
    ByteWriter key;
    for (auto next = axons.begin(); const CidPair& axon : changed) {
      next = std::find_if(next, axons.end(), [&](const CidPair& each) { return each >= axon; });
      start_key(key, Tree::axons_out, axon);
      write(key.view(), next != axons.end() && *next == axon ? std::optional(ByteView()) : std::nullopt);
    }
  });
  return !changed.empty();
}

}  // namespace bbg
