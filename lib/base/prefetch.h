// Cache prefetching, for loops that gather from large arrays in an order that the processor cannot guess.
#pragma once

#include <algorithm>
#include <cstddef>

namespace bbg {

/// Prefetches `address_of(i)` for each i from `first` to before `end`.
template <class AddressOf>
void prefetch_all(std::size_t first, std::size_t end, const AddressOf& address_of) {
  for (std::size_t i = first; i < end; ++i) {
    __builtin_prefetch(address_of(i));
    asm volatile("");  // GCC deletes calls that only prefetch.
  }
}

/// For a loop that is at item `at` of `count`: now and then, prefetches the items just ahead by each of
/// `address_of` in turn, so one may read what an earlier one fetched.
///
/// A prefetch that misses the TLB holds up all that follows it. In a burst, those page walks overlap.
template <class... AddressOf>
void prefetch_ahead(std::size_t at, std::size_t count, const AddressOf&... address_of) {
  constexpr std::size_t burst = 64;
  if (at % burst == 0) (prefetch_all(at, std::min(at + burst, count), address_of), ...);
}

}  // namespace bbg
