// Turns tribles back into facts.
#pragma once

#include <functional>

#include "bbg/trible/label.h"
#include "bbg/trible/values/value_schema.h"

namespace bbg {

/// Returns an id's label, or null if it has none. The label must stay valid until the next fact is decoded.
using LabelLookup = std::function<const Label*(const Id&)>;

/// The schema that values of an attribute with this label are read by; Unknown if it is not known.
[[nodiscard]] const ValueSchema& schema_of(const Label* attribute, const SchemaRegistry& schemas);

class FactDecoder {
 public:
  /// Keeps references to `blobs` and `schemas`. Decoding throws `damaged` if `blobs` lacks a long string.
  FactDecoder(LabelLookup labels, BlobSource& blobs,
              const SchemaRegistry& schemas = SchemaRegistry::builtin())
      : labels_(std::move(labels)), blobs_(blobs), schemas_(schemas) {}

  /// The fact's text is valid until the next call, and only as long as `trible`.
  [[nodiscard]] Fact decode(const Trible& trible);
  /// `attribute_name` and `value_of` each decode one field, as `decode` does.
  [[nodiscard]] Name attribute_name(const Id& id) const;
  [[nodiscard]] Term value_of(const Trible& trible);

 private:
  [[nodiscard]] Name entity_name(const Id& id) const;
  [[nodiscard]] std::optional<std::string_view> string_in(const Value& value, const Id& schema);

  LabelLookup labels_;
  BlobSource& blobs_;
  const SchemaRegistry& schemas_;
  Blob long_string_;
  std::string text_;
};

}  // namespace bbg
