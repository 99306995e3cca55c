// The values in each tree's leaves. Every `decode` takes a whole value and throws `malformed`.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/state/fields.h"
#include "bbg/state/links/link_totals.h"
#include "bbg/state/state.h"

namespace bbg {

/// The sum of all live links from one particle to another.
struct Axon : LinkTotals {
  Cid from;
  Cid to;
  std::uint64_t birth_epoch = 0;
  std::uint64_t last_epoch = 0;
};

/// A leaf of `particles`, keyed by cid. An axon is a particle too, so it can be the end of other links.
struct ParticleLeaf {
  bool has_text = false;
  std::uint64_t energy = 0;
  std::uint64_t rank = 0;
  std::optional<Axon> axon;

  /// A particle has a leaf only while it is an axon or the end of one.
  [[nodiscard]] bool is_needed() const { return energy > 0 || axon; }

  [[nodiscard]] static ParticleLeaf decode(ByteView value);
  void encode(ByteWriter& out) const;
};

/// A leaf of `axons_out`, keyed by (from, to), or of `axons_in`, keyed by (to, from).
struct EdgeLeaf {
  bool from_has_text = false;
  bool to_has_text = false;

  [[nodiscard]] static EdgeLeaf decode(ByteView value);
  void encode(ByteWriter& out) const;
};

/// A leaf of `neurons`, keyed by neuron id.
struct NeuronLeaf {
  std::uint64_t focus = 0;
  std::uint64_t karma = 0;
  std::uint64_t stake = 0;

  static auto fields(auto& self) { return std::tie(self.focus, self.karma, self.stake); }
  [[nodiscard]] static NeuronLeaf decode(ByteView value) { return decode_fields<NeuronLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `backing`, keyed by (neuron, to): how many of the neuron's unspent public links end there.
struct BackingLeaf {
  std::uint64_t links = 0;

  static auto fields(auto& self) { return std::tie(self.links); }
  [[nodiscard]] static BackingLeaf decode(ByteView value) { return decode_fields<BackingLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `signals`, keyed by the batch's number.
struct BatchLeaf {
  Digest hash;
  std::uint64_t t = 0;
  std::uint64_t signals = 0;

  static auto fields(auto& self) { return std::tie(self.hash, self.t, self.signals); }
  [[nodiscard]] static BatchLeaf decode(ByteView value) { return decode_fields<BatchLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// A leaf of `applied`, keyed by signal id. It leads from a record's name, which is its signal and its place
/// in that signal, to its position in `cyberlinks`.
struct AppliedLeaf {
  std::uint64_t epoch = 0;
  std::uint64_t first_record = 0;
  std::uint64_t records = 0;
  bool skipped = false;  ///< A merge left it out, and it has no records.

  [[nodiscard]] static AppliedLeaf decode(ByteView value);
  void encode(ByteWriter& out) const;
};

/// A leaf for an earlier state. `hash` is its root in `accumulator`, and its bbg_root in `time`.
struct PastLeaf {
  Digest hash;
  std::uint64_t t = 0;

  static auto fields(auto& self) { return std::tie(self.hash, self.t); }
  [[nodiscard]] static PastLeaf decode(ByteView value) { return decode_fields<PastLeaf>(value); }
  void encode(ByteWriter& out) const { write_fields(out, *this); }
};

/// The leaf of a tree that is only a set of keys.
struct EmptyLeaf {
  static void encode(ByteWriter& /*out*/) {}
};

/// Reads an axon that `axons_out` or `axons_in` lists. Throws `malformed` if `particles` lacks it.
[[nodiscard]] Axon axon_in(StateReader& state, const Cid& id);

template <class Leaf>
[[nodiscard]] Bytes encoded(const Leaf& leaf) {
  ByteWriter out;
  leaf.encode(out);
  return out.copy();
}

/// A missing leaf counts as one with all its fields zero.
template <class Leaf>
[[nodiscard]] Leaf decode_or_zero(std::optional<ByteView> value) {
  return value ? Leaf::decode(*value) : Leaf();
}

}  // namespace bbg
