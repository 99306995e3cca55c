// Value schemas: how a trible's 32 bytes are checked and written as text, chosen at run time. The built-in
// ones are listed in docs/reference/formats/values.md.
#pragma once

#include "bbg/trible/values/registry.h"
#include "bbg/trible/values/schema_id.h"

namespace bbg {

/// Immutable, so threads may share one. For every valid value, `from_text(to_text(value)) == value`.
class ValueSchema {
 public:
  virtual ~ValueSchema() = default;

  [[nodiscard]] virtual Id id() const = 0;
  [[nodiscard]] virtual std::string_view name() const = 0;
  [[nodiscard]] virtual bool is_valid(const Value& value) const = 0;

  /// The one canonical text. Throws `malformed` unless the value is valid.
  [[nodiscard]] virtual std::string to_text(const Value& value) const = 0;

  /// Returns nullopt unless `text` is exactly representable, except that a decimal float reads as the nearest
  /// float. Some texts that are not canonical are read too.
  [[nodiscard]] virtual std::optional<Value> from_text(std::string_view text) const = 0;
};

/// To add schemas of your own, copy `builtin()`.
class SchemaRegistry : public Registry<ValueSchema> {
 public:
  /// Proofs of facts are read by these, so the list and its text forms are part of the proof format.
  [[nodiscard]] static const SchemaRegistry& builtin();
};

/// The schema of BLAKE3 handles to blobs of a schema of your own.
[[nodiscard]] std::shared_ptr<const ValueSchema> make_handle_schema(std::string_view name,
                                                                    const Id& blob_schema);

}  // namespace bbg
