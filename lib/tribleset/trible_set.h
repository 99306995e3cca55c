// A set of tribles in memory, indexed in all six orders of entity, attribute and value. The six tries share
// their leaves. Copies take constant time. Threads may read one set together and change their own copies. A
// set whose change ran out of memory can only be destroyed or assigned.
#pragma once

#include <ranges>

#include "bbg/trible/trible.h"
#include "bbg/tribleset/patch.h"

namespace bbg {

enum class TribleField { entity, attribute, value };

/// Matches the tribles that have every field that it binds.
struct TriblePattern {
  std::optional<Id> entity;
  std::optional<Id> attribute;
  std::optional<Value> value;
};

/// A trible with a zero id is refused as `invalid_input`, so every set can be archived.
class TribleSet {
  static const Trible& as_trible(ByteView key) { return *reinterpret_cast<const Trible*>(key.data()); }
  static Value as_value(ByteView field);

  template <class Convert>
  using Range = std::ranges::transform_view<std::ranges::owning_view<Patch::Walk>, Convert*>;

 public:
  // One-pass ranges, valid until the set changes or is destroyed.
  using Tribles = Range<decltype(as_trible)>;
  using Values = Range<decltype(as_value)>;

  TribleSet();
  /// Builds the set at once, which is faster than inserting each trible. They may be in any order, and may
  /// repeat.
  explicit TribleSet(std::span<const Trible> tribles);

  /// Throws `malformed` unless `blob` is a SimpleArchive.
  [[nodiscard]] static TribleSet from_archive(ByteView blob);
  [[nodiscard]] Bytes to_archive() const;

  [[nodiscard]] bool empty() const { return tries_.front().empty(); }
  [[nodiscard]] std::size_t size() const { return tries_.front().size(); }
  [[nodiscard]] bool contains(const Trible& trible) const;

  /// `insert` and `remove` return whether the set changed.
  bool insert(const Trible& trible);
  bool remove(const Trible& trible);

  TribleSet& operator|=(const TribleSet& other);
  TribleSet& operator&=(const TribleSet& other);
  TribleSet& operator-=(const TribleSet& other);
  friend TribleSet operator|(TribleSet a, const TribleSet& b) { return std::move(a |= b); }
  friend TribleSet operator&(TribleSet a, const TribleSet& b) { return std::move(a &= b); }
  friend TribleSet operator-(TribleSet a, const TribleSet& b) { return std::move(a -= b); }
  bool operator==(const TribleSet& other) const { return tries_.front() == other.tries_.front(); }

  /// The tribles that match, in ascending order.
  [[nodiscard]] Tribles match(const TriblePattern& pattern = {}) const;
  /// The number of tribles that match. It takes one descent of a trie, however many there are.
  [[nodiscard]] std::size_t count(const TriblePattern& pattern) const;

  /// What the matches have in `field`: each once, in ascending order, with ids as GenId values.
  /// Throws `invalid_input` if the pattern binds that field.
  [[nodiscard]] Values distinct(const TriblePattern& pattern, TribleField field) const;
  /// How many values `distinct` would give, found in one descent of a trie.
  [[nodiscard]] std::size_t count_distinct(const TriblePattern& pattern, TribleField field) const;

 private:
  std::array<Patch, 6> tries_;  ///< The first is in the stored order.
};

}  // namespace bbg
