// Parses and prints the text form of nouns, such as `[1 [word:2 bit:0]]`.
#include "bbg/base/text.h"
#include "bbg/files/noun.h"

namespace bbg {
namespace {

/// Indexed by NounKind. A number with no prefix is a field element too.
constexpr std::array<std::string_view, 5> prefixes{"", "bit:", "word:", "field:", "hash:"};
constexpr std::string_view spaces = " \t\r\n,";
constexpr std::string_view atom_ends = " \t\r\n,[]";

std::string_view prefix_of(NounKind kind) {
  return prefixes.at(static_cast<std::size_t>(kind));
}

std::optional<Noun::Place> read_atom(std::string_view word, NounBuilder& builder) {
  const std::string_view prefix = word.substr(0, word.find(':') + 1);
  const std::string_view value = word.substr(prefix.size());
  if (prefix == prefix_of(NounKind::hash) || prefix == "cid:") {
    const std::optional<Digest> hash = Digest::from_hex(value);
    return hash ? std::optional(builder.hash(*hash)) : std::nullopt;
  }
  const auto kind = prefix.empty()
                        ? NounKind::field
                        : static_cast<NounKind>(std::ranges::find(prefixes, prefix) - prefixes.begin());
  const std::optional<std::uint64_t> number = parse_unsigned(value);
  return number ? builder.atom(kind, *number) : std::nullopt;
}

std::string text_of_atom(const Noun::Node& atom) {
  if (atom.kind == NounKind::hash) return concat(prefix_of(atom.kind), atom.hash);
  return concat(atom.kind == NounKind::field ? "" : prefix_of(atom.kind), atom.number);
}

}  // namespace

Noun Noun::parse(std::string_view text, std::string_view name) {
  NounBuilder builder;
  std::vector<Place> items;
  std::vector<std::size_t> open;  // For each bracket that is open, how many items came before it.
  std::size_t at = 0;
  const auto refuse = [&](const auto&... parts) {
    fail(ErrorKind::invalid_input, name, ':', std::ranges::count(text.substr(0, at), '\n') + 1, ": ",
         parts...);
  };

  while ((at = text.find_first_not_of(spaces, at)) != std::string_view::npos) {
    if (open.empty() && !items.empty()) refuse("there is more after the noun; put brackets around the whole");
    if (text[at] == '[') {
      open.push_back(items.size());
      ++at;
    } else if (text[at] == ']') {
      if (open.empty() || items.size() < open.back() + 2)
        refuse("']' must close a '[' with at least two nouns in it");
      for (; items.size() > open.back() + 1; items.pop_back())
        items[items.size() - 2] = builder.pair(items[items.size() - 2], items.back());
      open.pop_back();
      ++at;
    } else {
      const std::string_view word = text.substr(at, text.find_first_of(atom_ends, at) - at);
      const std::optional<Place> atom = read_atom(word, builder);
      if (!atom)
        refuse(quote(word),
               " is not an atom; write a number below 2^64 - 2^32 + 1, bit:0, bit:1, word:N below 2^32, or "
               "hash:HEX");
      items.push_back(atom.value());
      at += word.size();
    }
  }
  if (!open.empty() || items.empty()) refuse(open.empty() ? "there is no noun" : "a '[' is never closed");
  return builder.finish(items.front());
}

void Noun::write_text(const std::function<void(std::string_view)>& write) const {
  std::vector<Place> tails;  // Of the brackets that are open.
  for (Place place = nodes_.size() - 1;;) {
    for (; nodes_[place].kind == NounKind::pair; place = nodes_[place].head) {
      write("[");
      tails.push_back(nodes_[place].tail);
    }
    write(text_of_atom(nodes_[place]));
    for (; !tails.empty() && nodes_[tails.back()].kind != NounKind::pair; tails.pop_back())
      write(concat(' ', text_of_atom(nodes_[tails.back()]), ']'));
    if (tails.empty()) return;
    write(" ");
    place = nodes_[tails.back()].head;
    tails.back() = nodes_[tails.back()].tail;
  }
}

}  // namespace bbg
