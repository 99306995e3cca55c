#include "bbg/state/records/record.h"

namespace bbg {
namespace {

constexpr std::uint8_t coin_kind = 2;
constexpr std::uint8_t private_kind = 3;

Digest hash_link(const HashSuite& suite, const NeuronId& owner, const LinkFields& link, std::uint64_t epoch,
                 const Digest& blinding) {
  ByteWriter message;
  write_link_message(message, owner, link, epoch, blinding);
  return suite.hash(Domain::record, message.view());
}

}  // namespace

RecordLeaf RecordLeaf::decode(ByteView value) {
  ByteReader in(value);
  RecordLeaf leaf{in.fixed<Digest>(), !in.at_end()};
  if (leaf.is_private) leaf.epoch = in.varint();
  in.expect_end();
  return leaf;
}

void RecordLeaf::encode(ByteWriter& out) const {
  out.raw(commitment);
  if (is_private) out.varint(epoch);
}

RecordLeaf Opening::leaf(const HashSuite& suite) const {
  if (!is_private) return {digest, false};
  ByteWriter message;
  message.u8(private_kind);
  message.raw(digest);
  return {suite.hash(Domain::record, message.view()), true};
}

Digest blinding_of(const HashSuite& suite, ByteView seed, std::uint64_t number) {
  ByteWriter message;
  write_blinding_message(message, seed, number);
  return suite.hash(Domain::blinding, message.view());
}

Opening open_public_link(const HashSuite& suite, const NeuronId& owner, const LinkFields& link,
                         std::uint64_t epoch, const RecordName& name) {
  return {hash_link(suite, owner, link, epoch, blinding_of(suite, name.signal, name.number))};
}

// A merge can move a private record to another epoch, and no replica could then commit to it afresh.
Opening open_private_link(const HashSuite& suite, const NeuronId& owner, const LinkFields& link,
                          const Digest& blinding) {
  return {hash_link(suite, owner, link, 0, blinding), true};
}

Opening open_coins(const HashSuite& suite, const NeuronId& owner, const Cid& coin, std::uint64_t amount,
                   const RecordName& name) {
  ByteWriter message;
  message.u8(coin_kind);
  message.raw(owner);
  message.raw(coin);
  message.u64(amount);
  message.raw(blinding_of(suite, name.signal, name.number));
  return {suite.hash(Domain::record, message.view())};
}

}  // namespace bbg
