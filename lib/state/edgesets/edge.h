// EdgeSets and their leaves. An *edge* is a public link that is not spent. An *EdgeSet* is a commitment to
// all the edges that one neuron made, or that touch one particle.
#pragma once

#include "bbg/poly/logup.h"
#include "bbg/state/fields.h"
#include "bbg/state/records/record.h"
#include "bbg/state/state.h"

namespace bbg {

struct LiveLink {
  NeuronId neuron;
  LinkFields link;
  std::uint64_t position = 0;  ///< The position of its record in `cyberlinks`.
  bool from_has_text = false;  ///< Whether its signal gave `from` as text, not as a cid.
  bool to_has_text = false;

  static auto fields(auto& self) {
    return std::tie(self.neuron, self.link, self.position, self.from_has_text, self.to_has_text);
  }
};

/// The hash of each edge, which is its row in an EdgeSet.
[[nodiscard]] LargeVector<Digest> edge_hashes(const HashSuite& suite, std::span<const LiveLink> edges);

struct EdgeOwner {
  Tree tree;  ///< `by_neuron` or `by_particle`.
  Digest id;

  [[nodiscard]] static EdgeOwner of(const NeuronId& neuron) { return {Tree::by_neuron, neuron.as<Digest>()}; }
  [[nodiscard]] static EdgeOwner of(const Cid& particle) {
    return {Tree::by_particle, particle.as<Digest>()};
  }

  auto operator<=>(const EdgeOwner&) const = default;
};

/// The owners of the sets that hold `edge`: its neuron and both ends, or its one end for a self-link.
[[nodiscard]] std::vector<EdgeOwner> owners_of(const LiveLink& edge);

/// The sort key of an edge within one set. A neuron's edges sort by their ends. A particle has first those
/// that leave it and then those that only enter it, each by their other end.
struct EdgePlace {
  Digest owner;
  CidPair ends;
  std::array<std::byte, 8> position;

  /// Throws `malformed` if the edge does not belong in that set.
  [[nodiscard]] static EdgePlace of(const LiveLink& edge, const EdgeOwner& owner);
  [[nodiscard]] ByteView bytes() const { return std::as_bytes(std::span(this, 1)); }
};

/// A leaf of `by_neuron` or `by_particle`. All a neuron's weight is outbound, and a self-link's is both.
struct EdgeSetLeaf {
  TableCommitment edges;
  std::uint64_t outbound = 0;
  std::uint64_t inbound = 0;
  UnixTime latest = 0;

  [[nodiscard]] static EdgeSetLeaf of(const HashSuite& suite, const EdgeOwner& owner,
                                      std::span<const LiveLink> edges, unsigned threads);

  static auto fields(auto& self) { return std::tie(self.edges, self.outbound, self.inbound, self.latest); }
  [[nodiscard]] static EdgeSetLeaf decode(ByteView value) { return decode_fields<EdgeSetLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
  bool operator==(const EdgeSetLeaf&) const = default;
};

/// The one leaf of the `coverage` tree, which describes the last update of the EdgeSets.
struct Coverage {
  static constexpr std::array key{std::byte{0}};

  std::uint64_t t = 0;        ///< The height of the commit that brought the EdgeSets up to date.
  std::uint64_t records = 0;  ///< The length of `cyberlinks` then.
  /// Commitments to the cids of the axons that each of these trees held then, in its key order.
  TableCommitment particles;
  TableCommitment axons_out;
  TableCommitment axons_in;

  /// Reads the leaf, or returns nullopt if there are no EdgeSets.
  [[nodiscard]] static std::optional<Coverage> in(StateReader& state) {
    return state.leaf<Coverage>(Tree::coverage, key);
  }

  static auto fields(auto& self) {
    return std::tie(self.t, self.records, self.particles, self.axons_out, self.axons_in);
  }
  [[nodiscard]] static Coverage decode(ByteView value) { return decode_fields<Coverage>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

}  // namespace bbg
