// The leaf values of the trees for coins, cards, locations and files. Every `decode` throws `malformed`.
#pragma once

#include "bbg/state/fields.h"
#include "bbg/state/signals/operation.h"

namespace bbg {

/// A leaf of `coins`, keyed by the cid of the symbol.
struct CoinLeaf {
  CreateCoin terms;
  std::uint64_t supply = 0;
  std::uint64_t burned = 0;

  static auto fields(auto& self) { return std::tie(self.terms, self.supply, self.burned); }
  [[nodiscard]] static CoinLeaf decode(ByteView value) { return decode_fields<CoinLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `cards`, keyed by the cid of the content.
struct CardLeaf {
  NeuronId owner;
  KeptParticle content;
  std::string metadata;
  std::optional<KeptParticle> target;  ///< What a name is bound to.

  static auto fields(auto& self) { return std::tie(self.owner, self.content, self.metadata, self.target); }
  [[nodiscard]] static CardLeaf decode(ByteView value) { return decode_fields<CardLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `locations`, keyed by neuron, and also of `places`, keyed by point.
struct LocationLeaf {
  Coordinates point;
  UnixTime time = 0;
  SignalId signal;  ///< The signal that set this location.

  static auto fields(auto& self) { return std::tie(self.point, self.time, self.signal); }
  [[nodiscard]] static LocationLeaf decode(ByteView value) {
    const auto leaf = decode_fields<LocationLeaf>(value);
    check_operation(SetLocation{leaf.point}, ErrorKind::malformed);
    return leaf;
  }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `files`, keyed by the cid of the content.
struct FileLeaf {
  FileCommitment commitment;
  NeuronId publisher;

  static auto fields(auto& self) { return std::tie(self.commitment, self.publisher); }
  [[nodiscard]] static FileLeaf decode(ByteView value) { return decode_fields<FileLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

}  // namespace bbg
