#include "bbg/files/noun.h"

#include "bbg/base/text.h"
#include "bbg/crypto/goldilocks.h"
#include "bbg/trible/values/natural.h"

namespace bbg {
namespace {

constexpr std::string_view noun_magic = "bbg-noun";
constexpr std::uint8_t noun_version = 1;

/// Reads one node into `builder`. `count` is the number of nodes read before it.
Noun::Place read_node(ByteReader& in, std::size_t count, NounBuilder& builder) {
  const auto kind = static_cast<NounKind>(in.u8());
  if (kind == NounKind::hash) return builder.hash(in.fixed<Digest>());
  if (kind != NounKind::pair) {
    const std::optional<Noun::Place> atom = builder.atom(kind, in.varint());
    if (!atom) fail(ErrorKind::malformed, "an atom is of no known kind, or too large for its kind");
    return *atom;
  }
  const auto read_earlier = [&] {
    const std::uint64_t distance = in.varint();
    if (distance == 0 || distance > count) fail(ErrorKind::malformed, "a pair refers to no earlier node");
    return count - distance;
  };
  const Noun::Place head = read_earlier();
  return builder.pair(head, read_earlier());
}

}  // namespace

Axis parse_axis(std::string_view digits) {
  const std::optional<Natural> number = Natural::from_digits(digits, 10);
  if (!number || number->is_zero())
    fail(ErrorKind::invalid_input, quote(digits), " is not an axis; give a whole number from 1");
  Axis axis;
  for (std::size_t bit = number->bit_width() - 1; bit > 0; --bit) axis.push_back(number->bit(bit - 1));
  return axis;
}

std::optional<Noun::Place> NounBuilder::atom(NounKind kind, std::uint64_t number) {
  const bool fits = (kind == NounKind::bit && number <= 1) ||
                    (kind == NounKind::word && number <= UINT32_MAX) ||
                    (kind == NounKind::field && number < goldilocks_prime);
  return fits ? std::optional(place_of({kind, number})) : std::nullopt;
}

Noun::Place NounBuilder::place_of(const Noun::Node& node) {
  const auto [entry, is_new] = places_.try_emplace(node, nodes_.size());
  if (is_new) nodes_.push_back(node);
  return entry->second;
}

Noun::Noun(std::span<const Node> nodes, Place top) {
  constexpr Place unplaced = SIZE_MAX;
  std::vector<Place> places(top + 1, unplaced);
  for (std::vector<Place> path{top}; !path.empty();) {
    Node node = nodes[path.back()];
    if (node.kind == NounKind::pair) {
      if (places[node.head] == unplaced || places[node.tail] == unplaced) {
        path.push_back(places[node.head] == unplaced ? node.head : node.tail);
        continue;
      }
      node = {.head = places[node.head], .tail = places[node.tail]};
    }
    places[path.back()] = nodes_.size();
    nodes_.push_back(node);
    path.pop_back();
  }
}

Noun Noun::decode(ByteView bytes) {
  ByteReader in(bytes);
  in.expect_format(noun_magic, noun_version);
  NounBuilder builder;
  std::size_t count = 0;
  do {
    if (read_node(in, count, builder) != count) fail(ErrorKind::malformed, "it holds a subtree twice");
    ++count;
  } while (!in.at_end());
  Noun noun = builder.finish(count - 1);
  if (!equal(noun.encode(), bytes))
    fail(ErrorKind::malformed, "its nodes are out of order, or one is unused");
  return noun;
}

bool Noun::starts(ByteView bytes) {
  return as_text(bytes).starts_with(noun_magic);
}

Bytes Noun::encode() const {
  ByteWriter out;
  write_format(out, noun_magic, noun_version);
  for (Place place = 0; place < nodes_.size(); ++place) {
    const Node& node = nodes_[place];
    out.u8(static_cast<std::uint8_t>(node.kind));
    if (node.kind == NounKind::pair) {
      out.varint(place - node.head);
      out.varint(place - node.tail);
    } else {
      node.kind == NounKind::hash ? out.raw(node.hash) : out.varint(node.number);
    }
  }
  return out.copy();
}

std::optional<Noun> Noun::at(const Axis& axis) const {
  Place place = nodes_.size() - 1;
  for (const bool to_tail : axis) {
    if (nodes_[place].kind != NounKind::pair) return std::nullopt;
    place = to_tail ? nodes_[place].tail : nodes_[place].head;
  }
  return Noun(nodes_, place);
}

std::uint64_t Noun::atom_count() const {
  std::vector<std::uint64_t> counts;
  counts.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    counts.push_back(node.kind != NounKind::pair
                         ? 1
                         : counts[node.head] + std::min(counts[node.tail], UINT64_MAX - counts[node.head]));
  }
  return counts.back();
}

}  // namespace bbg
