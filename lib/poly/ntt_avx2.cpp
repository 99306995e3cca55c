#include "bbg/crypto/goldilocks_avx2.h"
#include "bbg/poly/ntt_kernel.h"

namespace bbg::ntt {

constinit const Kernel avx2_kernel = Loops<Avx2>::kernel();

}  // namespace bbg::ntt
