// Computes the ids of many axons together, so that the hashing can use vector instructions.
#pragma once

#include "bbg/crypto/hash_queue.h"
#include "bbg/state/ids.h"

namespace bbg {

/// The ids of `count` axons, hashed many at once. `ends_of(i)` gives the CidPair of each.
template <class EndsOf>
[[nodiscard]] LargeVector<Cid> axon_ids(const HashSuite& suite, std::size_t count, const EndsOf& ends_of) {
  LargeVector<Cid> ids(count);
  HashQueue queue(suite, Domain::axon);
  for (std::size_t i = 0; i < count; ++i) {
    queue.message().raw(ends_of(i));
    queue.submit(ids[i].data());
  }
  queue.flush();
  return ids;
}

}  // namespace bbg
