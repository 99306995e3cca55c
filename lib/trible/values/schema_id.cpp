#include "bbg/trible/values/schema_id.h"

#include "bbg/trible/entity_record.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

constexpr Id blob_schema_attribute = id_from_hex("43C134652906547383054B1E31E23DF4");
constexpr Id hash_schema_attribute = id_from_hex("51C08CFABB2C848CE0B4A799F0EFE5EA");
constexpr Id tag_attribute = id_from_hex("91C50E9FBB1F73E892EBD5FFDE46C251");
constexpr Id value_schema_tag = id_from_hex("9A169BF2383E7B1A3E019808DFE3C2EB");

}  // namespace

Id handle_schema_id(const Id& blob_schema, const Id& hash_schema) {
  EntityRecord record;
  record.add(blob_schema_attribute, id_value(blob_schema));
  record.add(hash_schema_attribute, id_value(hash_schema));
  record.add(tag_attribute, id_value(value_schema_tag));
  return record.derived_id();
}

Id named_attribute_id(std::string_view name, const Id& value_schema) {
  EntityRecord record;
  record.add(attribute::name, handle_of(as_bytes(name)));
  record.add(attribute::value_schema, id_value(value_schema));
  return record.derived_id();
}

}  // namespace bbg
