#include "bbg/tribleset/trible_set.h"

#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

using enum TribleField;
using Order = std::array<TribleField, 3>;

// Ascending, so the first order that suits a pattern has the free fields in their stored order.
constexpr std::array<Order, 6> orders{{{entity, attribute, value},
                                       {entity, value, attribute},
                                       {attribute, entity, value},
                                       {attribute, value, entity},
                                       {value, entity, attribute},
                                       {value, attribute, entity}}};

constexpr KeyLayout::Segment segment_of(TribleField field) {
  return {static_cast<std::size_t>(field) * Id::size(), field == value ? Value::size() : Id::size()};
}

template <class Make>
constexpr auto for_all_orders(const Make& make) {
  return std::array{make(0U), make(1U), make(2U), make(3U), make(4U), make(5U)};
}

constexpr auto layouts = for_all_orders([](std::size_t i) {
  return KeyLayout{segment_of(orders[i][0]), segment_of(orders[i][1]), segment_of(orders[i][2])};
});

ByteView key_of(const Trible& trible) {
  return std::as_bytes(std::span(&trible, 1));
}

Patch::Entry entry_of(const Trible& trible) {
  if (trible.entity == Id() || trible.attribute == Id()) {
    fail(ErrorKind::invalid_input, "the entity and the attribute of a trible cannot be zero");
  }
  return Patch::Entry(key_of(trible));
}

std::array<Patch, 6> build_tries(std::span<const Trible> tribles) {
  LargeVector<Patch::Entry> entries;
  entries.reserve(tribles.size());
  for (const Trible& trible : tribles) entries.push_back(entry_of(trible));
  return for_all_orders([&](std::size_t i) { return Patch(layouts[i], entries); });
}

/// Empty if the field is free.
ByteView bound_bytes(const TriblePattern& pattern, TribleField field) {
  const auto bytes_of = [](const auto& bound) { return bound ? ByteView(*bound) : ByteView(); };
  if (field == value) return bytes_of(pattern.value);
  return bytes_of(field == entity ? pattern.entity : pattern.attribute);
}

/// A pattern as a prefix in the order that starts with its bound fields and goes on with `next`.
class Lookup {
 public:
  explicit Lookup(const TriblePattern& pattern, std::optional<TribleField> next = std::nullopt) {
    if (next && !bound_bytes(pattern, *next).empty()) {
      fail(ErrorKind::invalid_input, "the pattern already binds the field that is asked for");
    }
    const auto rank = [&](TribleField field) {
      return std::pair(bound_bytes(pattern, field).empty(), field != next);
    };
    while (!std::ranges::is_sorted(orders[order_], {}, rank)) ++order_;
    for (const TribleField field : orders[order_]) {
      const ByteView bytes = bound_bytes(pattern, field);
      std::ranges::copy(bytes, bytes_.data() + size_);
      size_ += bytes.size();
    }
  }

  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] ByteView prefix() const { return {bytes_.data(), size_}; }

 private:
  std::size_t order_ = 0;
  std::array<std::byte, sizeof(Trible)> bytes_{};
  std::size_t size_ = 0;
};

}  // namespace

TribleSet::TribleSet() : TribleSet(std::span<const Trible>()) {}

TribleSet::TribleSet(std::span<const Trible> tribles) : tries_(build_tries(tribles)) {}

TribleSet TribleSet::from_archive(ByteView blob) {
  return TribleSet(read_simple_archive(blob));
}

Bytes TribleSet::to_archive() const {
  Bytes archive;
  archive.reserve(size() * sizeof(Trible));
  for (const ByteView key : tries_.front().keys()) archive.insert(archive.end(), key.begin(), key.end());
  return archive;
}

bool TribleSet::contains(const Trible& trible) const {
  return tries_.front().contains(key_of(trible));
}

bool TribleSet::insert(const Trible& trible) {
  const Patch::Entry entry = entry_of(trible);
  Patch::prefetch(tries_, entry.key());
  return std::ranges::all_of(tries_, [&](Patch& trie) { return trie.insert(entry); });
}

bool TribleSet::remove(const Trible& trible) {
  const Patch::Entry entry(key_of(trible));
  return std::ranges::all_of(tries_, [&](Patch& trie) { return trie.remove(entry); });
}

TribleSet& TribleSet::operator|=(const TribleSet& other) {
  for (std::size_t i = 0; i < tries_.size(); ++i) tries_[i] |= other.tries_[i];
  return *this;
}

TribleSet& TribleSet::operator&=(const TribleSet& other) {
  for (std::size_t i = 0; i < tries_.size(); ++i) tries_[i] &= other.tries_[i];
  return *this;
}

TribleSet& TribleSet::operator-=(const TribleSet& other) {
  for (std::size_t i = 0; i < tries_.size(); ++i) tries_[i] -= other.tries_[i];
  return *this;
}

TribleSet::Tribles TribleSet::match(const TriblePattern& pattern) const {
  const Lookup lookup(pattern);
  return {tries_[lookup.order()].keys(lookup.prefix()), as_trible};
}

std::size_t TribleSet::count(const TriblePattern& pattern) const {
  const Lookup lookup(pattern);
  return tries_[lookup.order()].count(lookup.prefix());
}

TribleSet::Values TribleSet::distinct(const TriblePattern& pattern, TribleField field) const {
  const Lookup lookup(pattern, field);
  return {tries_[lookup.order()].infixes(lookup.prefix(), segment_of(field).size), as_value};
}

std::size_t TribleSet::count_distinct(const TriblePattern& pattern, TribleField field) const {
  const Lookup lookup(pattern, field);
  return tries_[lookup.order()].count_distinct(lookup.prefix());
}

Value TribleSet::as_value(ByteView field) {
  return field.size() == Id::size() ? id_value(Id::load(field.data())) : Value::load(field.data());
}

}  // namespace bbg
