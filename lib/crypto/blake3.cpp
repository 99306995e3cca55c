#include "bbg/crypto/blake3.h"

#include <algorithm>

#include "bbg/crypto/blake3_kernel.h"

namespace bbg {
namespace {

using blake3::block_size;
using blake3::chunk_size;
using blake3::Lane;
using blake3::Pass;

constexpr std::uint32_t chunk_start_flag = 1;
constexpr std::uint32_t chunk_end_flag = 2;
constexpr std::uint32_t parent_flag = 4;
constexpr std::uint32_t root_flag = 8;
constexpr std::uint32_t keyed_flag = 16;

constexpr std::size_t blocks_per_chunk = chunk_size / block_size;
constexpr std::size_t widest_kernel = 16;
constexpr std::size_t largest_subtree = 512;  // In chunks.

void hash_lanes([[maybe_unused]] InstructionSet set, const Pass& pass, const Lane* lanes, std::size_t count) {
  blake3::Kernel kernel = blake3::hash_lanes_portable;
#ifdef __x86_64__
  if (set == InstructionSet::avx2) kernel = blake3::hash_lanes_avx2;
  if (set == InstructionSet::avx512) kernel = blake3::hash_lanes_avx512;
#endif
  (count == 1 ? blake3::hash_lanes_scalar : kernel)(pass, lanes, count);
}

std::size_t blocks_in(ByteView chunk) {
  return std::max<std::size_t>(1, (chunk.size() + block_size - 1) / block_size);
}

Pass chunk_pass(const std::uint32_t* key, std::uint32_t flags, std::size_t blocks, bool is_root) {
  return {key, blocks, flags, chunk_start_flag, chunk_end_flag | (is_root ? root_flag : 0)};
}

Pass parent_pass(const std::uint32_t* key, std::uint32_t flags, bool is_root) {
  return {key, 1, flags | parent_flag, 0, is_root ? root_flag : 0};
}

}  // namespace

Blake3::Blake3(InstructionSet set) : key_(std::to_array(blake3::initial_words)), set_(set) {}

Blake3::Blake3(const Key& key, InstructionSet set)
    : key_(std::bit_cast<std::array<std::uint32_t, 8>>(key)), flags_(keyed_flag), set_(set) {}

Digest Blake3::hash(ByteView message) const {
  if (message.size() <= chunk_size) return hash_chunk(message, 0, true);
  Blake3Stream stream(*this);
  stream.update(message);
  return stream.digest();
}

void Blake3::hash_many(std::span<const HashJob> jobs) const {
  // Lanes move in step, so each message waits for others with the same number of blocks.
  std::array<std::array<Lane, widest_kernel>, blocks_per_chunk + 1> queues;
  std::array<std::size_t, blocks_per_chunk + 1> waiting{};
  const auto drain = [&](std::size_t blocks) {
    hash_lanes(set_, chunk_pass(key_.data(), flags_, blocks, true), queues[blocks].data(), waiting[blocks]);
    waiting[blocks] = 0;
  };
  for (const HashJob& job : jobs) {
    if (job.message.size() > chunk_size) {
      std::ranges::copy(hash(job.message).bytes, job.digest);
      continue;
    }
    const std::size_t blocks = blocks_in(job.message);
    queues[blocks][waiting[blocks]++] = {job.message.data(), job.message.size(), 0, job.digest};
    if (waiting[blocks] == widest_kernel) drain(blocks);
  }
  for (std::size_t blocks = 1; blocks <= blocks_per_chunk; ++blocks) {
    if (waiting[blocks] > 0) drain(blocks);
  }
}

Digest Blake3::hash_chunk(ByteView chunk, std::uint64_t index, bool is_root) const {
  Digest digest;
  const Lane lane{chunk.data(), chunk.size(), index, digest.data()};
  hash_lanes(set_, chunk_pass(key_.data(), flags_, blocks_in(chunk), is_root), &lane, 1);
  return digest;
}

Digest Blake3::hash_parent(const Digest& left, const Digest& right, bool is_root) const {
  const auto children = std::bit_cast<std::array<std::byte, block_size>>(std::array{left, right});
  Digest digest;
  const Lane lane{children.data(), block_size, 0, digest.data()};
  hash_lanes(set_, parent_pass(key_.data(), flags_, is_root), &lane, 1);
  return digest;
}

Digest Blake3::hash_subtree(ByteView chunks, std::uint64_t first_index) const {
  std::array<std::byte, largest_subtree * Digest::size()> level;
  std::array<Lane, largest_subtree> lanes;
  std::size_t count = 0;
  do {
    lanes[count] = {&chunks[count * chunk_size], chunk_size, first_index + count,
                    &level[count * Digest::size()]};
  } while (++count < chunks.size() / chunk_size);
  hash_lanes(set_, chunk_pass(key_.data(), flags_, blocks_per_chunk, false), lanes.data(), count);
  while ((count /= 2) > 0) {
    for (std::size_t i = 0; i < count; ++i) {
      lanes[i] = {&level[i * block_size], block_size, 0, &level[i * Digest::size()]};
    }
    hash_lanes(set_, parent_pass(key_.data(), flags_, false), lanes.data(), count);
  }
  return Digest::load(level.data());
}

void Blake3Stream::update(ByteView bytes) {
  if (!last_chunk_.empty()) {
    const ByteView filling = bytes.first(std::min(bytes.size(), chunk_size - last_chunk_.size()));
    last_chunk_.insert(last_chunk_.end(), filling.begin(), filling.end());
    bytes = bytes.subspan(filling.size());
    if (bytes.empty()) return;
    push_subtree(last_chunk_);
  }
  while (bytes.size() > chunk_size) {
    // A subtree starts at a multiple of its own size.
    const std::size_t alignment = std::size_t{1} << std::countr_zero(chunks_done_ | largest_subtree);
    const std::size_t size =
        std::min(alignment, std::bit_floor((bytes.size() - 1) / chunk_size)) * chunk_size;
    push_subtree(bytes.first(size));
    bytes = bytes.subspan(size);
  }
  last_chunk_.assign(bytes.begin(), bytes.end());
}

void Blake3Stream::push_subtree(ByteView chunks) {
  Digest subtree = mode_.hash_subtree(chunks, chunks_done_);
  chunks_done_ += chunks.size() / chunk_size;
  while (subtrees_.size() >= static_cast<std::size_t>(std::popcount(chunks_done_))) {
    subtree = mode_.hash_parent(subtrees_.back(), subtree, false);
    subtrees_.pop_back();
  }
  subtrees_.push_back(subtree);
}

Digest Blake3Stream::digest() const {
  Digest right = mode_.hash_chunk(last_chunk_, chunks_done_, subtrees_.empty());
  for (std::size_t i = subtrees_.size(); i-- > 0;) right = mode_.hash_parent(subtrees_[i], right, i == 0);
  return right;
}

}  // namespace bbg
