#include "support/tree_model.h"

namespace bbg::test {
namespace {

bool bit(ByteView key, std::size_t index) {
  return (static_cast<unsigned>(key[index / 8]) >> (7 - index % 8) & 1) != 0;
}

Digest hash_of(Leaves::const_iterator first, Leaves::const_iterator end) {
  const auto last = std::prev(end);
  if (first == last) return model_leaf(first->first, first->second);
  std::size_t bits = 0;
  while (bit(first->first, bits) == bit(last->first, bits)) ++bits;
  const auto right = std::find_if(first, end, [&](const auto& leaf) { return bit(leaf.first, bits); });
  return model_fork(hash_of(first, right), hash_of(right, end), first->first, bits);
}

/// Hashes each node of a witness, and notes in `smaller` the witness with that node behind its hash.
struct Hider {
  // The kinds of node, as docs/reference/formats/tree.md numbers them. Any other is a fork.
  static constexpr std::uint8_t hidden = 0;
  static constexpr std::uint8_t leaf = 1;

  Digest read(Bytes key, std::size_t slot_bits) {
    const ByteView before = whole.first(whole.size() - in.remaining());
    const std::uint8_t kind = in.u8();
    if (kind == hidden) return in.fixed<Digest>();
    const std::size_t bits = kind == leaf ? key.size() * 8 : in.varint();
    std::ranges::copy(in.raw((bits + 7) / 8 - slot_bits / 8), key.data() + slot_bits / 8);
    const Digest hash = kind == leaf ? model_leaf(key, in.sized()) : read_children(key, bits);
    ByteWriter out;
    out.raw(before);
    out.u8(hidden);
    out.raw(hash);
    out.raw(in.rest());
    smaller.push_back(out.copy());
    return hash;
  }

  Digest read_children(const Bytes& key, std::size_t bits) {
    const Digest left = read(key, bits + 1);
    Bytes right = key;
    right[bits / 8] |= std::byte{0x80} >> bits % 8;
    return model_fork(left, read(right, bits + 1), key, bits);
  }

  ByteView whole;
  ByteReader in{whole};
  std::vector<Bytes> smaller;
};

}  // namespace

Digest model_leaf(ByteView key, ByteView value) {
  ByteWriter message;
  message.raw(key);
  message.raw(value);
  return suite().hash(Domain::leaf, message.view());
}

Digest model_fork(const Digest& left, const Digest& right, ByteView key, std::size_t bits) {
  Bytes prefix((bits + 7) / 8);
  for (std::size_t i = 0; i < bits; ++i)
    prefix[i / 8] |= bit(key, i) ? std::byte{0x80} >> i % 8 : std::byte{0};
  ByteWriter message;
  message.raw(left);
  message.raw(right);
  message.u8(static_cast<std::uint8_t>(bits % 256));
  message.u8(static_cast<std::uint8_t>(bits / 256));
  message.raw(prefix);
  return suite().hash(Domain::fork, message.view());
}

std::vector<Bytes> with_a_node_hidden(ByteView witness, std::size_t key_size) {
  Hider hider{witness};
  hider.read(Bytes(key_size), 0);
  return hider.smaller;
}

Leaves leaves_of(StateReader& state, Tree tree) {
  Leaves leaves;
  state.scan(tree, KeyRange::starting_with({}),
             [&](ByteView key, ByteView value) { leaves[to_bytes(key)] = to_bytes(value); });
  return leaves;
}

Digest model_root(const Leaves& leaves) {
  return leaves.empty() ? suite().hash(Domain::empty_tree, {}) : hash_of(leaves.begin(), leaves.end());
}

}  // namespace bbg::test
