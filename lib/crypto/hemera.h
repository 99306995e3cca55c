// Hemera 0.2: Poseidon2 over the Goldilocks field, as a sponge and as a tree hash. Its authors call it
// unaudited. It is many times faster on a few hundred messages at once than on one.
#pragma once

#include "bbg/crypto/digest.h"
#include "bbg/crypto/instruction_set.h"

namespace bbg {

/// A choice of kernel. Immutable, so any thread may use it. No job's digest may overlap any job's message.
class Hemera {
 public:
  explicit Hemera(InstructionSet set = preferred_instruction_set()) : set_(set) {}

  /// `domain_tag` starts out in element 11. The plain sponge has 0, and Hemera's keyed modes 1 to 3.
  void sponge_many(std::span<const HashJob> jobs, std::uint32_t domain_tag = 0) const;

  /// The tree hash, which is the id of a particle.
  void hash_many(std::span<const HashJob> jobs) const;

  /// Whether every word is below the field's prime, as in any digest that Hemera gives.
  [[nodiscard]] static bool is_digest(const Digest& digest);

 private:
  friend class HemeraStream;

  InstructionSet set_;
};

/// The tree hash of a message that arrives in pieces.
class HemeraStream {
 public:
  explicit HemeraStream(const Hemera& hemera = Hemera()) : hemera_(hemera) {}

  void update(ByteView bytes);

  /// The digest of the bytes so far. More may follow.
  [[nodiscard]] Digest digest() const;

 private:
  [[nodiscard]] Digest hash_pending(bool is_root) const;
  [[nodiscard]] Digest hash_parent(const Digest& left, const Digest& right, bool is_root) const;

  Hemera hemera_;
  /// Chunks are hashed in spans that fill a batch. The last is held back, since it may be the root.
  Bytes pending_;
  std::uint64_t spans_done_ = 0;
  std::vector<Digest> subtrees_;  ///< One for each set bit of `spans_done_`, largest first.
};

}  // namespace bbg
