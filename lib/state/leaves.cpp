#include "bbg/state/leaves.h"

namespace bbg {
namespace {

/// Braces evaluate in order, so `read` can list a leaf's fields as they are stored.
template <class Read>
auto decode_whole(ByteView value, const Read& read) {
  ByteReader in(value);
  auto leaf = read(in);
  in.expect_end();
  return leaf;
}

std::pair<bool, bool> read_flags(ByteReader& in) {
  const std::uint8_t flags = in.u8();
  if (flags > 3) fail(ErrorKind::malformed, "a leaf has flags that this bbg does not know");
  return {(flags & 1) != 0, (flags & 2) != 0};
}

void write_flags(ByteWriter& out, bool first, bool second) {
  out.u8(static_cast<std::uint8_t>((first ? 1 : 0) | (second ? 2 : 0)));
}

}  // namespace

ParticleLeaf ParticleLeaf::decode(ByteView value) {
  return decode_whole(value, [](ByteReader& in) {
    const auto [with_text, is_axon] = read_flags(in);
    ParticleLeaf leaf{with_text, in.varint(), in.varint()};
    if (is_axon) {
      const auto from = in.fixed<Cid>();
      const auto to = in.fixed<Cid>();
      leaf.axon = Axon{
          {in.varint(), in.varint(), in.varint(), in.signed_varint()}, from, to, in.varint(), in.varint()};
    }
    return leaf;
  });
}

void ParticleLeaf::encode(ByteWriter& out) const {
  write_flags(out, has_text, axon.has_value());
  out.varint(energy);
  out.varint(rank);
  if (!axon) return;
  out.raw(axon->from);
  out.raw(axon->to);
  out.varint(axon->weight);
  out.varint(axon->stake_yes);
  out.varint(axon->stake_no);
  out.signed_varint(axon->meta_score);
  out.varint(axon->birth_epoch);
  out.varint(axon->last_epoch);
}

Axon axon_in(StateReader& state, const Cid& id) {
  const auto leaf = state.leaf<ParticleLeaf>(Tree::particles, id);
  if (!leaf || !leaf->axon)
    fail(ErrorKind::malformed, "axon ", id, " is listed, but is not among the particles");
  return *leaf->axon;
}

EdgeLeaf EdgeLeaf::decode(ByteView value) {
  const auto [from, to] = decode_whole(value, read_flags);
  return {from, to};
}

void EdgeLeaf::encode(ByteWriter& out) const {
  write_flags(out, from_has_text, to_has_text);
}

AppliedLeaf AppliedLeaf::decode(ByteView value) {
  return decode_whole(value, [](ByteReader& in) {
    return in.flag() ? AppliedLeaf{.skipped = true} : AppliedLeaf{in.varint(), in.varint(), in.varint()};
  });
}

void AppliedLeaf::encode(ByteWriter& out) const {
  out.u8(skipped ? 1 : 0);
  if (skipped) return;
  out.varint(epoch);
  out.varint(first_record);
  out.varint(records);
}

}  // namespace bbg
