// The attribute-value pairs of a single entity, stored as a SimpleArchive. Commits and branch
// metadata are such records.
#pragma once

#include <set>

#include "bbg/trible/trible.h"

namespace bbg {

/// The id that tribles derives from attribute-value pairs, laid end to end in ascending order.
[[nodiscard]] Id derive_id(ByteView pairs);

class EntityRecord {
 public:
  /// Throws `malformed` unless `blob` is a SimpleArchive of exactly one entity.
  [[nodiscard]] static EntityRecord read(ByteView blob);

  /// `value` is any 32-byte type.
  template <class Fixed>
  void add(const Id& attribute, const Fixed& value) {
    pairs_.emplace(attribute, value.template as<Value>());
  }
  void remove(const Id& attribute);

  [[nodiscard]] std::vector<Value> all(const Id& attribute) const;

  /// Throws `malformed` if the attribute has several values.
  template <class Fixed = Value>
  [[nodiscard]] std::optional<Fixed> find(const Id& attribute) const {
    const std::optional<Value> value = find_value(attribute);
    return value ? std::optional(value->as<Fixed>()) : std::nullopt;
  }

  /// Throws `malformed`, naming the attribute as `what`, unless it has exactly one value.
  template <class Fixed = Value>
  [[nodiscard]] Fixed get(const Id& attribute, std::string_view what) const {
    return get_value(attribute, what).template as<Fixed>();
  }

  /// Each attribute followed by its value, in ascending order.
  [[nodiscard]] Bytes pair_bytes() const;
  [[nodiscard]] Id derived_id() const { return derive_id(pair_bytes()); }
  /// The archive, with the derived id as its entity.
  [[nodiscard]] Bytes write() const;

 private:
  [[nodiscard]] std::optional<Value> find_value(const Id& attribute) const;
  [[nodiscard]] Value get_value(const Id& attribute, std::string_view what) const;

  std::set<std::pair<Id, Value>> pairs_;
};

}  // namespace bbg
