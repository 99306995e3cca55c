#include "bbg/base/memory.h"

#include <sys/mman.h>

namespace bbg {
namespace {

constexpr std::size_t huge_page_size = std::size_t{2} << 20;

// AddressSanitizer guards only what comes from the heap.
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t smallest_mapped_block = ~std::size_t{0};
#else
constexpr std::size_t smallest_mapped_block = huge_page_size / 4;
#endif

std::size_t whole_huge_pages(std::size_t size) {
  return (size + huge_page_size - 1) / huge_page_size * huge_page_size;
}

}  // namespace

void* allocate_large(std::size_t size) {
  if (size < smallest_mapped_block) return ::operator new(size);
  const std::size_t length = whole_huge_pages(size);
  void* block = ::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
  ::madvise(block, length, MADV_HUGEPAGE);  // Only advice: small pages work too.
  return block;
}

void free_large(void* block, std::size_t size) noexcept {
  if (size < smallest_mapped_block) {
    ::operator delete(block);
  } else {
    ::munmap(block, whole_huge_pages(size));
  }
}

}  // namespace bbg
