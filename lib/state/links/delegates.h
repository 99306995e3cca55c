// The keys that may sign a neuron's public links and unlinks. `delegates` has an empty leaf for each.
#pragma once

#include "bbg/state/state.h"

namespace bbg {

[[nodiscard]] inline CidPair delegate_key(const NeuronId& neuron, const PublicKey& key) {
  return pair_of(neuron.as<Cid>(), key.as<Cid>());
}

[[nodiscard]] inline bool is_delegate(StateReader& state, const NeuronId& neuron, const PublicKey& key) {
  return state.value(Tree::delegates, delegate_key(neuron, key)).has_value();
}

}  // namespace bbg
