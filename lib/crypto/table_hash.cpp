#include "bbg/crypto/table_hash.h"

#include "bbg/crypto/signature.h"

namespace bbg {

std::uint64_t TableHash::draw_secret() {
  std::array<std::byte, 8> bytes{};
  fill_random(bytes);
  return load_big_endian(bytes.data());
}

}  // namespace bbg
