// PATCH: a set of fixed-size keys as a persistent, path-compressed 256-ary trie. Each branch keeps a hash
// and counts of the keys below it, so set operations skip what is equal and counting takes one descent.
//
// Copies take constant time and share nodes until one changes. Threads may read one Patch together and
// change their own copies freely. A Patch whose change ran out of memory can only be destroyed or assigned.
#pragma once

#include <iterator>

#include "bbg/tribleset/patch_node.h"

namespace bbg {

/// Keys are given and returned as stored; prefixes are in the layout's order. A key, prefix or other Patch
/// that does not fit the layout throws `invalid_input`.
class Patch {
 public:
  /// A key in a leaf of its own, which all the tries that it is put into share.
  class Entry {
   public:
    explicit Entry(ByteView key);

    [[nodiscard]] ByteView key() const { return leaf_.sample().key(); }

   private:
    friend class Patch;
    patch::NodeRef leaf_;
    patch::Summary summary_;
  };

  /// A one-pass range of byte strings in ascending order, valid until the Patch changes or is destroyed.
  class Walk {
   public:
    struct Iterator {
      using value_type = ByteView;
      using difference_type = std::ptrdiff_t;

      ByteView operator*() const {
        return {walk->pending_.back()->sample_key() + walk->part_.offset, walk->part_.size};
      }
      Iterator& operator++();
      void operator++(int) { ++*this; }
      bool operator==(std::default_sentinel_t /*end*/) const { return walk->pending_.empty(); }

      Walk* walk;
    };

    [[nodiscard]] Iterator begin() { return {this}; }
    [[nodiscard]] static std::default_sentinel_t end() { return {}; }

   private:
    friend class Patch;
    /// Gives `part` of one key for each different prefix of `depth` bytes below `top`.
    Walk(const patch::NodeRef* top, std::size_t depth, KeyLayout::Segment part);
    void descend();

    std::vector<const patch::NodeRef*> pending_;  ///< The next is last.
    std::size_t depth_;
    KeyLayout::Segment part_;
  };

  /// The layout must outlive the Patch and its copies.
  explicit Patch(const KeyLayout& layout) : layout_(&layout) {}
  explicit Patch(KeyLayout&&) = delete;
  /// Builds the set at once, which is faster than inserting each entry. Entries may be in any order, and may
  /// repeat.
  Patch(const KeyLayout& layout, std::span<const Entry> entries);

  [[nodiscard]] const KeyLayout& layout() const { return *layout_; }
  [[nodiscard]] bool empty() const { return !root_; }
  [[nodiscard]] std::size_t size() const { return root_ ? root_.count() : 0; }
  [[nodiscard]] bool contains(ByteView key) const;

  /// `insert` and `remove` return whether the set changed.
  bool insert(const Entry& entry);
  bool insert(ByteView key) { return insert(Entry(key)); }
  bool remove(const Entry& entry);
  bool remove(ByteView key) { return remove(Entry(key)); }

  /// Loads the paths to `key` in up to eight tries side by side, so that their cache misses overlap.
  static void prefetch(std::span<const Patch> tries, ByteView key);

  Patch& operator|=(const Patch& other);
  Patch& operator&=(const Patch& other);
  Patch& operator-=(const Patch& other);
  /// Compares the sets in constant time, by their hashes.
  bool operator==(const Patch& other) const;

  [[nodiscard]] bool has_prefix(ByteView prefix) const { return find(prefix) != nullptr; }
  [[nodiscard]] std::size_t count(ByteView prefix) const;
  /// How many distinct continuations `prefix` has, up to the end of the segment that its next byte is in. For
  /// tribles in entity-first order, an entity as the prefix counts its attributes.
  [[nodiscard]] std::size_t count_distinct(ByteView prefix) const;

  /// The keys that start with `prefix`.
  [[nodiscard]] Walk keys(ByteView prefix = {}) const;
  /// The different strings of `size` bytes that follow `prefix`. They must lie within one segment.
  [[nodiscard]] Walk infixes(ByteView prefix, std::size_t size) const;

 private:
  class Builder;

  /// The subtree of the keys whose first `depth` bytes are those of `key`; null if there are none.
  [[nodiscard]] const patch::NodeRef* find(const std::byte* key, std::size_t depth) const;
  [[nodiscard]] const patch::NodeRef* find(ByteView prefix) const;
  void check_key(ByteView key) const;
  void check_infix(ByteView prefix, std::size_t size) const;
  void check_layout(const Patch& other) const;

  const KeyLayout* layout_;
  patch::NodeRef root_;
};

}  // namespace bbg
