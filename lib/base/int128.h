// The compiler's 128-bit integers.
#pragma once

namespace bbg {

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

/// The absolute value, which is exact even for the lowest Int128.
[[nodiscard]] constexpr Uint128 magnitude(Int128 number) {
  return number < 0 ? -static_cast<Uint128>(number) : static_cast<Uint128>(number);
}

}  // namespace bbg
