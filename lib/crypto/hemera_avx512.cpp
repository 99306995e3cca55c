#include "bbg/crypto/goldilocks_avx512.h"
#include "bbg/crypto/hemera_kernel.h"

namespace bbg::hemera {

void permute_avx512(States& states, std::size_t count, const std::uint64_t* constants) {
  Permutation<Avx512>::run(states, count, constants);
}

}  // namespace bbg::hemera
