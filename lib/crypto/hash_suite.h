// The hash function behind a repository's particle ids and trees. Callers hand over many messages at
// once wherever they can, and a suite is free to spread them over vector lanes.
#pragma once

#include <memory>

#include "bbg/crypto/digest.h"
#include "bbg/crypto/instruction_set.h"

namespace bbg {

/// Stored in genesis records and checkpoints.
enum class SuiteId : std::uint8_t { blake3 = 1, hemera = 2 };

/// What a message is. Digests from two domains never collide. The numbers are part of the formats.
enum class Domain : std::uint8_t {
  content = 0,  ///< The suite's plain hash, of any length: a particle's id.
  empty_tree = 1,
  leaf = 2,
  fork = 3,
  section = 4,
  checkpoint = 5,
  genesis = 6,
  neuron = 7,
  axon = 8,
  signal = 9,
  batch = 10,
  blinding = 11,
  record = 12,
  claim = 13,
  removal = 14,
  candidates = 15,
  share = 16,
  transcript = 17,
  challenge = 18,
  grinding = 19,
  oracle_row = 20,
  oracle_node = 21,
  commitment = 22,
  edge = 23,
};

/// A particle's id, computed from content that arrives in pieces.
class ContentHasher {
 public:
  virtual ~ContentHasher() = default;
  virtual void update(ByteView bytes) = 0;
  [[nodiscard]] virtual Digest digest() const = 0;
};

/// Immutable, so any thread may use it.
class HashSuite {
 public:
  virtual ~HashSuite() = default;

  [[nodiscard]] virtual SuiteId id() const = 0;
  [[nodiscard]] virtual std::string_view name() const = 0;

  /// No job's digest may overlap any job's message.
  virtual void hash_many(Domain domain, std::span<const HashJob> jobs) const = 0;
  [[nodiscard]] virtual std::unique_ptr<ContentHasher> content_hasher() const = 0;

  /// False for bytes that the suite never gives, and that are therefore no valid id.
  [[nodiscard]] virtual bool is_digest(const Digest& /*digest*/) const { return true; }

  [[nodiscard]] Digest hash(Domain domain, ByteView message) const;

  /// For messages of any size. Only the content hash is sure to be a tree that fills the lanes from a
  /// single message, so that digest is what gets hashed in `domain`.
  [[nodiscard]] Digest hash_long(Domain domain, ByteView message) const;
};

/// The suite on the preferred instruction set. Throws `malformed` for an id that this build lacks.
[[nodiscard]] const HashSuite& hash_suite(SuiteId id);

/// Throws `invalid_input` for an unknown name.
[[nodiscard]] const HashSuite& hash_suite_named(std::string_view name);

}  // namespace bbg
