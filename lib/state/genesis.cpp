#include "bbg/state/genesis.h"

#include <algorithm>

#include "bbg/base/codec.h"

namespace bbg {
namespace {

constexpr std::string_view genesis_magic = "bbg-genesis";
constexpr std::uint8_t genesis_version = 1;

}  // namespace

Genesis Genesis::decode(ByteView bytes) {
  ByteReader in(bytes);
  in.expect_format(genesis_magic, genesis_version);
  Genesis genesis;
  genesis.suite = hash_suite(static_cast<SuiteId>(in.u8())).id();
  genesis.founder = in.fixed<PublicKey>();
  genesis.time = in.u64();
  std::ranges::copy(in.raw(genesis.salt.size()), genesis.salt.begin());
  genesis.name = in.text();
  if (genesis.time > max_unix_time) fail(ErrorKind::malformed, "its time is past the year 9999");
  while (!in.at_end()) genesis.rules.set({in.u8(), in.varint()});
  if (!equal(genesis.encode(), bytes)) fail(ErrorKind::malformed, "its rules are out of order");
  return genesis;
}

Bytes Genesis::encode() const {
  ByteWriter out;
  write_format(out, genesis_magic, genesis_version);
  out.u8(static_cast<std::uint8_t>(suite));
  out.raw(founder);
  out.u64(time);
  out.raw(salt);
  out.text(name);
  for (const auto& [key, value] : rules.entries()) {
    if (value == 0) continue;
    out.u8(key);
    out.varint(value);
  }
  return out.copy();
}

GenesisId Genesis::id() const {
  return hash_suite(suite).hash(Domain::genesis, encode()).as<GenesisId>();
}

}  // namespace bbg
