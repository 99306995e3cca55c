#include "bbg/crypto/goldilocks_avx512.h"
#include "bbg/poly/ntt_kernel.h"

namespace bbg::ntt {

constinit const Kernel avx512_kernel = Loops<Avx512>::kernel();

}  // namespace bbg::ntt
