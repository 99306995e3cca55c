// BLAKE3 with 32 bytes of output, plain or keyed, for one long input or many short ones.
#pragma once

#include "bbg/crypto/digest.h"
#include "bbg/crypto/instruction_set.h"

namespace bbg {

/// A choice of key and kernel. Immutable, so any thread may use it.
class Blake3 {
 public:
  using Key = std::array<std::byte, 32>;

  explicit Blake3(InstructionSet set = preferred_instruction_set());
  explicit Blake3(const Key& key, InstructionSet set = preferred_instruction_set());

  [[nodiscard]] Digest hash(ByteView message) const;

  /// Hashes messages side by side in vector lanes. No job's digest may overlap any job's message.
  void hash_many(std::span<const HashJob> jobs) const;

 private:
  friend class Blake3Stream;

  [[nodiscard]] Digest hash_chunk(ByteView chunk, std::uint64_t index, bool is_root) const;
  [[nodiscard]] Digest hash_parent(const Digest& left, const Digest& right, bool is_root) const;
  /// The chaining value of a power-of-two number of whole chunks.
  [[nodiscard]] Digest hash_subtree(ByteView chunks, std::uint64_t first_index) const;

  std::array<std::uint32_t, 8> key_{};
  std::uint32_t flags_ = 0;
  InstructionSet set_;
};

/// Hashes a message that arrives in pieces.
class Blake3Stream {
 public:
  explicit Blake3Stream(const Blake3& mode = Blake3()) : mode_(mode) {}

  void update(ByteView bytes);

  /// The digest of the bytes so far. More may follow.
  [[nodiscard]] Digest digest() const;

 private:
  void push_subtree(ByteView chunks);

  Blake3 mode_;
  std::vector<Digest> subtrees_;  ///< One for each set bit of `chunks_done_`, largest first.
  std::uint64_t chunks_done_ = 0;
  Bytes last_chunk_;  ///< Held back because the final chunk is hashed differently.
};

}  // namespace bbg
