#include "bbg/trible/fact_decoder.h"

#include "bbg/base/text.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

Term flavoured(std::string_view text, const Label& attribute) {
  if (attribute.flavour == Flavour::typed) return {TermKind::typed, text, attribute.qualifier};
  if (attribute.flavour == Flavour::tagged) return {TermKind::tagged, text, attribute.qualifier};
  return {attribute.flavour == Flavour::number && is_json_number(text) ? TermKind::number : TermKind::string,
          text};
}

}  // namespace

const ValueSchema& schema_of(const Label* attribute, const SchemaRegistry& schemas) {
  // Without a name, the fact could not be written in a form that gives the same schema back.
  const ValueSchema* schema =
      attribute == nullptr || attribute->name.empty() ? nullptr : schemas.find(attribute->schema);
  if (schema == nullptr) schema = schemas.find(schema_id::unknown);
  if (schema == nullptr) fail(ErrorKind::invalid_input, "the schemas must include Unknown");
  return *schema;
}

Fact FactDecoder::decode(const Trible& trible) {
  return {entity_name(trible.entity), attribute_name(trible.attribute), value_of(trible)};
}

Name FactDecoder::attribute_name(const Id& id) const {
  const Label* label = labels_(id);
  return {label != nullptr && !label->names_entity() ? std::string_view(label->name) : "", id};
}

Name FactDecoder::entity_name(const Id& id) const {
  const Label* label = labels_(id);
  return {label != nullptr && label->names_entity() ? std::string_view(label->name) : "", id};
}

Term FactDecoder::value_of(const Trible& trible) {
  const Value& value = trible.value;
  const Label* attribute = labels_(trible.attribute);
  const ValueSchema* schema = &schema_of(attribute, schemas_);
  if (!schema->is_valid(value)) schema = &schema_of(nullptr, schemas_);
  const Id id = schema->id();
  if (id == schema_id::gen_id) return Term::reference_to(entity_name(read_id_value(value)));
  if (const auto text = string_in(value, id); text && attribute != nullptr)
    return flavoured(*text, *attribute);
  text_ = schema->to_text(value);
  return id == schema_id::boolean ? Term{TermKind::boolean, text_}
                                  : Term{TermKind::native, text_, schema->name()};
}

std::optional<std::string_view> FactDecoder::string_in(const Value& value, const Id& schema) {
  if (schema == schema_id::short_string) return as_text(value).substr(0, as_text(value).find('\0'));
  if (schema != schema_id::long_string_handle) return std::nullopt;
  // To show the handle instead would let damage, or a prover, hide any long value.
  long_string_ = blobs_.get(value.as<Handle>(), "the long string");
  const std::string_view text = as_text(long_string_.bytes);
  return is_utf8(text) ? std::optional(text) : std::nullopt;
}

}  // namespace bbg
