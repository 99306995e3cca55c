// The tree as its definition reads: recursive, one hash at a time, sharing no code with the fast path.
#pragma once

#include <map>

#include "bbg/state/state.h"

#include "support/testing.h"

namespace bbg::test {

using Leaves = std::map<Bytes, Bytes>;

Leaves leaves_of(StateReader& state, Tree tree);

Digest model_leaf(ByteView key, ByteView value);
Digest model_fork(const Digest& left, const Digest& right, ByteView key, std::size_t bits);
Digest model_root(const Leaves& leaves);

/// For each node that `witness` shows, the witness with that node behind its hash.
std::vector<Bytes> with_a_node_hidden(ByteView witness, std::size_t key_size);

}  // namespace bbg::test
