// Nodes and records, laid out in memory as they are in files (docs/reference/formats/lattice.md).
#pragma once

#include "bbg/sources/lattice/key.h"

namespace bbg::lattice {

/// Stays the same until its record is deleted. After a compaction, a new record may take it.
using RecordId = std::uint32_t;
/// Stays the same only until the lattice changes.
using NodeId = std::uint32_t;

/// In place of either.
inline constexpr std::uint32_t none = UINT32_MAX;

struct Node {
  static constexpr std::size_t capacity = 8;

  std::array<Key, capacity> keys;          ///< Ascending; unused ones are `last_key`.
  std::array<RecordId, capacity> records;  ///< `none` beside a deleted key.
  std::array<NodeId, capacity + 1> children;
  std::uint8_t multiplier;  ///< Always 1.
  std::uint8_t flags;       ///< Holds the size and the branch.
  std::uint8_t height;      ///< 0 for a leaf.
  std::uint8_t padding;

  [[nodiscard]] std::size_t size() const { return flags >> 4U; }
  [[nodiscard]] Branch branch() const { return static_cast<Branch>(flags >> 1U & 7U); }
};

enum class RecordState : std::uint8_t {
  live = 1,
  deleted,  ///< Links may still name it.
  free,     ///< No link names it, so its id can be used again.
};

struct Record {
  static constexpr std::size_t inline_capacity = 23;

  std::uint32_t flags;  ///< The caller's.
  std::uint32_t data_offset;
  std::uint32_t data_size;
  std::array<RecordId, 2> links;
  std::uint8_t tag;  ///< The caller's.
  Branch branch;
  RecordState state;
  std::uint8_t padding;
  std::array<char, inline_capacity> inline_data;
  std::uint8_t inline_size;

  /// How much of the overflow pool it takes.
  [[nodiscard]] std::uint32_t overflow_size() const { return data_size > inline_capacity ? data_size : 0; }
};

static_assert(sizeof(Node) == 200 && std::has_unique_object_representations_v<Node>);
static_assert(sizeof(Record) == 48 && std::has_unique_object_representations_v<Record>);

/// What a caller keeps in a record.
struct Content {
  std::string_view data;
  std::uint32_t flags = 0;
  std::uint8_t tag = 0;
};

/// The way from a branch's root to a key, or to the leaf where it would go.
struct Descent {
  std::vector<NodeId> nodes;
  std::size_t slot = 0;  ///< In the last of them.
  bool found = false;
};

/// A key in its node.
struct Entry {
  Key key;
  RecordId record;
  NodeId node;
};

}  // namespace bbg::lattice
