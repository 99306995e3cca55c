// The hash for tables in memory whose keys a stranger may choose. Its secret differs from run to run, so no
// result may depend on it.
#pragma once

#include <cstdint>

#include "bbg/base/bytes.h"
#include "bbg/base/platform.h"

namespace bbg {

class TableHash {
 public:
  void add(std::uint64_t word) {
    const auto product = __extension__ static_cast<unsigned __int128>(state_ ^ word) * 0x9e37'79b9'7f4a'7c15;
    state_ = static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  [[nodiscard]] std::uint64_t value() const { return state_; }

  /// Of one whole key, as the standard containers ask for it.
  template <std::size_t Size, class Tag>
  std::size_t operator()(const FixedBytes<Size, Tag>& key) const {
    static_assert(Size % 8 == 0);
    TableHash hash = *this;
    for (std::size_t at = 0; at < Size; at += 8) hash.add(load_big_endian(key.data() + at));
    return static_cast<std::size_t>(hash.value());
  }

 private:
  std::uint64_t state_ = platform::table_secret();
};

}  // namespace bbg
