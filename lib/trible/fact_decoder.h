// Turns tribles back into facts.
#pragma once

#include <functional>

#include "bbg/trible/label.h"
#include "bbg/trible/values/value_schema.h"

namespace bbg {

/// Null for an id with no label. A label must stay in place until the next fact is decoded.
using LabelLookup = std::function<const Label*(const Id&)>;

/// The schema that values of an attribute with this label are read by; Unknown if it is not known.
[[nodiscard]] const ValueSchema& schema_of(const Label* attribute, const SchemaRegistry& schemas);

class FactDecoder {
 public:
  /// `blobs` and `schemas` must outlive it. A long string that `blobs` lacks is damage.
  FactDecoder(LabelLookup labels, BlobSource& blobs,
              const SchemaRegistry& schemas = SchemaRegistry::builtin())
      : labels_(std::move(labels)), blobs_(blobs), schemas_(schemas) {}

  /// Valid until the next call, and only as long as `trible`.
  [[nodiscard]] Fact decode(const Trible& trible);
  /// These two are parts of that.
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
