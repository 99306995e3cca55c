#include "bbg/crypto/hemera_kernel.h"

namespace bbg::hemera {

void permute_portable(States& states, std::size_t count, const std::uint64_t* constants) {
  Permutation<OneWord>::run(states, count, constants);
}

}  // namespace bbg::hemera
