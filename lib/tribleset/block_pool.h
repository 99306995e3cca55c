// Memory for trie nodes. There are millions of them in a few sizes, so malloc's header on each and its 4 KiB
// pages would cost more than the work done in them.
//
// Sets share nodes freely, so there is one pool for the process. Any thread may free any block. Freed
// blocks are reused, but are not returned to the operating system.
#pragma once

#include <cstddef>

namespace bbg::patch {

inline constexpr std::size_t largest_block = 2112;

/// Aligned to 8 bytes.
[[nodiscard]] void* allocate_block(std::size_t size);
void free_block(void* block, std::size_t size) noexcept;

}  // namespace bbg::patch
