// The hashes that name things in a repository's state.
#pragma once

#include "bbg/crypto/hash_suite.h"
#include "bbg/crypto/signature.h"

namespace bbg {

/// A particle: the hash of some content, or of the two ends of an axon.
using Cid = FixedBytes<32, struct CidTag>;
/// The hash of a checkpoint; what users pin.
using Root = FixedBytes<32, struct RootTag>;
using GenesisId = FixedBytes<32, struct GenesisIdTag>;
using NeuronId = FixedBytes<32, struct NeuronIdTag>;
using SignalId = FixedBytes<32, struct SignalIdTag>;

/// Two particles side by side: the key of `axons_out` or `axons_in`, and what an axon's id hashes.
using CidPair = FixedBytes<64, struct CidPairTag>;

[[nodiscard]] inline CidPair pair_of(const Cid& first, const Cid& second) {
  return std::bit_cast<CidPair>(std::array{first, second});
}

[[nodiscard]] inline Cid second_of(ByteView pair) {
  return Cid::load(&pair[Cid::size()]);
}

[[nodiscard]] inline CidPair flipped(ByteView pair) {
  return pair_of(second_of(pair), Cid::load(pair.data()));
}

[[nodiscard]] inline Cid axon_id(const HashSuite& suite, const Cid& from, const Cid& to) {
  return suite.hash(Domain::axon, pair_of(from, to)).as<Cid>();
}

[[nodiscard]] inline NeuronId neuron_id(const HashSuite& suite, const PublicKey& key) {
  return suite.hash(Domain::neuron, key).as<NeuronId>();
}

/// No amount, and no sum of amounts, is larger.
inline constexpr std::uint64_t max_amount = INT64_MAX;

}  // namespace bbg
