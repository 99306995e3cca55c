// Storage for arrays that may reach many megabytes. Touching fresh 4 KiB pages can cost more than the
// work done in them, so large blocks ask for huge pages and are not filled in advance.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace bbg {

[[nodiscard]] void* allocate_large(std::size_t size);
void free_large(void* block, std::size_t size) noexcept;

template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_large(block, count * sizeof(T)); }

  template <class Element>
  void construct(Element* place) {
    ::new (static_cast<void*>(place)) Element;
  }

  bool operator==(const LargeAllocator&) const = default;
};

/// A vector whose `resize` leaves trivial elements uninitialised.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace bbg
