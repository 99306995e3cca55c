// Nouns: trees of pairs whose leaves are atoms. A noun keeps each distinct subtree once, so it can be
// exponentially larger than its bytes. Nothing here recurses, so it can also be as deep as it is large.
#pragma once

#include <functional>
#include <map>

#include "bbg/base/codec.h"
#include "bbg/crypto/digest.h"

namespace bbg {

/// The numbers are part of the format.
enum class NounKind : std::uint8_t { pair = 0, bit = 1, word = 2, field = 3, hash = 4 };

/// The way from the top of a noun to one of its parts: false for a head, true for a tail.
using Axis = std::vector<bool>;

/// Reads an axis as a number of any size: 1 is the whole, and 2n and 2n + 1 are the head and the tail of n.
/// Throws `invalid_input`.
[[nodiscard]] Axis parse_axis(std::string_view digits);

class Noun {
 public:
  using Place = std::size_t;

  struct Node {
    NounKind kind = NounKind::pair;
    std::uint64_t number = 0;  ///< Of a bit, a word or a field element.
    Digest hash;
    Place head = 0;
    Place tail = 0;

    auto operator<=>(const Node&) const = default;
  };

  /// Safe on any bytes. Throws `malformed` for anything but what `encode` writes.
  [[nodiscard]] static Noun decode(ByteView bytes);
  /// Whether `bytes` start with the magic of an encoded noun.
  [[nodiscard]] static bool starts(ByteView bytes);
  /// Equal nouns have equal bytes, so their hash is the noun's id.
  [[nodiscard]] Bytes encode() const;

  /// Reads `[1 [word:2 bit:0] hash:HEX]`, where `[a b c]` is `[a [b c]]`. Throws `invalid_input` with the
  /// line, calling the text `name`.
  [[nodiscard]] static Noun parse(std::string_view text, std::string_view name);
  /// Writes the text that `parse` reads, a piece at a time. A shared subtree is spelled out at each use.
  void write_text(const std::function<void(std::string_view)>& write) const;

  /// The subtree at `axis`, or nullopt if the axis goes on past an atom.
  [[nodiscard]] std::optional<Noun> at(const Axis& axis) const;

  /// Each distinct subtree, in the order that a walk from head to tail first finishes it. The whole is last.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  /// The number of atoms, counting a shared subtree at each use. Saturates at UINT64_MAX.
  [[nodiscard]] std::uint64_t atom_count() const;

  bool operator==(const Noun&) const = default;

 private:
  friend class NounBuilder;
  /// Copies the nodes that `top` reaches. `nodes` must hold no subtree twice.
  Noun(std::span<const Node> nodes, Place top);

  std::vector<Node> nodes_;
};

/// Builds a noun from the leaves up. Equal subtrees get the same place, in whatever order they are made.
class NounBuilder {
 public:
  /// Adds a bit, a word or a field element. Returns nullopt if `number` is too large for `kind`.
  [[nodiscard]] std::optional<Noun::Place> atom(NounKind kind, std::uint64_t number);
  [[nodiscard]] Noun::Place hash(const Digest& hash) {
    return place_of({.kind = NounKind::hash, .hash = hash});
  }
  /// `head` and `tail` must come from this builder.
  [[nodiscard]] Noun::Place pair(Noun::Place head, Noun::Place tail) {
    return place_of({.head = head, .tail = tail});
  }

  [[nodiscard]] Noun finish(Noun::Place top) const { return {nodes_, top}; }

 private:
  [[nodiscard]] Noun::Place place_of(const Noun::Node& node);

  std::vector<Noun::Node> nodes_;
  std::map<Noun::Node, Noun::Place> places_;
};

}  // namespace bbg
