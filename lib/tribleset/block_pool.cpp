#include "bbg/tribleset/block_pool.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "bbg/base/memory.h"

namespace bbg::patch {
namespace {

// AddressSanitizer guards only what comes from the heap.
#ifdef __SANITIZE_ADDRESS__
constexpr bool pooled = false;
#else
constexpr bool pooled = true;
#endif

/// A block that is not in use. They form batches, which move between threads as a whole.
struct FreeBlock {
  FreeBlock* next;
  std::size_t batch_bytes;  ///< From this block on.
  FreeBlock* next_batch;
};

constexpr std::size_t word = 8;
constexpr std::size_t size_classes = largest_block / word + 1;
constexpr std::size_t full_batch_bytes = std::size_t{16} << 10;
constexpr std::size_t largest_chunk = std::size_t{32} << 20;

std::size_t words_for(std::size_t size) {
  return (std::max(size, sizeof(FreeBlock)) + word - 1) / word;
}

FreeBlock* prepend(void* block, std::size_t words, FreeBlock* batch) {
  return new (block) FreeBlock{batch, words * word + (batch != nullptr ? batch->batch_bytes : 0), nullptr};
}

/// The batches that no thread holds, and the memory that new ones are cut from.
class Depot {
 public:
  FreeBlock* take(std::size_t words) {
    const std::lock_guard lock(mutex_);
    if (FreeBlock*& top = batches_[words]; top != nullptr) return std::exchange(top, top->next_batch);

    if (unused_ < full_batch_bytes) {
      const std::size_t size = std::min(chunk_size_ * 4, largest_chunk);
      chunk_ = static_cast<std::byte*>(allocate_large(size));
      unused_ = chunk_size_ = size;
    }
    FreeBlock* batch = nullptr;
    for (std::size_t i = 0; i < full_batch_bytes / (words * word); ++i) {
      unused_ -= words * word;
      batch = prepend(chunk_ + unused_, words, batch);
    }
    return batch;
  }

  void give(std::size_t words, FreeBlock* batch) {
    if (batch == nullptr) return;
    const std::lock_guard lock(mutex_);
    batch->next_batch = std::exchange(batches_[words], batch);
  }

 private:
  std::mutex mutex_;
  std::array<FreeBlock*, size_classes> batches_{};
  std::byte* chunk_ = nullptr;
  std::size_t chunk_size_ = 4 * full_batch_bytes;
  std::size_t unused_ = 0;
};

/// With a spare, a thread that allocates and frees in turn never has to visit the depot.
struct Shelf {
  FreeBlock* current;
  FreeBlock* spare;
};

// `depot` and `shelves` have no destructor, because static sets free their nodes after everything else has
// gone.
constinit Depot depot;
constinit thread_local std::array<Shelf, size_classes> shelves{};

void empty_shelves_at_thread_exit() {
  thread_local struct Emptier {
    ~Emptier() {
      for (std::size_t words = 0; words < size_classes; ++words) {
        depot.give(words, std::exchange(shelves[words].current, nullptr));
        depot.give(words, std::exchange(shelves[words].spare, nullptr));
      }
    }
  } const emptier;
}

}  // namespace

void* allocate_block(std::size_t size) {
  if (!pooled) return ::operator new(size);
  const std::size_t words = words_for(size);
  Shelf& shelf = shelves[words];
  if (shelf.current == nullptr) {
    empty_shelves_at_thread_exit();
    shelf.current = shelf.spare != nullptr ? std::exchange(shelf.spare, nullptr) : depot.take(words);
  }
  return std::exchange(shelf.current, shelf.current->next);
}

void free_block(void* block, std::size_t size) noexcept {
  if (!pooled) return ::operator delete(block);
  const std::size_t words = words_for(size);
  Shelf& shelf = shelves[words];
  if (shelf.current == nullptr) {
    empty_shelves_at_thread_exit();
  } else if (shelf.current->batch_bytes >= full_batch_bytes) {
    depot.give(words, std::exchange(shelf.spare, std::exchange(shelf.current, nullptr)));
  }
  shelf.current = prepend(block, words, shelf.current);
}

}  // namespace bbg::patch
