// Adds tribles about an entity to a TribleSet, with values given as C++ types.
#pragma once

#include "bbg/trible/values/value.h"
#include "bbg/tribleset/exclusive_id.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg {

/// An attribute whose values are Ts, by ValueCodec<T>.
template <class T>
struct TypedAttribute {
  Id id;

  /// With the id that tribles derives from the name and the schema.
  [[nodiscard]] static TypedAttribute named(std::string_view name) {
    return {named_attribute_id(name, ValueCodec<T>::schema)};
  }
};

/// Adds tribles about an entity that the caller owns. Keeps references to `set` and `entity`.
class EntityWriter {
 public:
  EntityWriter(TribleSet& set, const ExclusiveId& entity) : set_(set), entity_(entity) {}
  EntityWriter(TribleSet&, ExclusiveId&&) = delete;

  /// Throws `invalid_input` if the ExclusiveId has been moved from.
  EntityWriter& add(const Id& attribute, const Value& value) {
    set_.insert({entity_.id(), attribute, value});
    return *this;
  }

  /// Throws `invalid_input` as above, and also if `item` does not fit the attribute's schema.
  template <class T>
  EntityWriter& add(const TypedAttribute<T>& attribute, const std::type_identity_t<T>& item) {
    return add(attribute.id, to_value(item));
  }

 private:
  TribleSet& set_;
  const ExclusiveId& entity_;
};

}  // namespace bbg
