#include "bbg/trible/fact_encoder.h"

#include "bbg/base/sort.h"
#include "bbg/base/text.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

bool fits_inline(std::string_view text) {
  return text.size() <= Value::size() && text.find('\0') == std::string_view::npos;
}

void check_length(std::string_view name) {
  if (name.size() > max_name_size) {
    fail(ErrorKind::invalid_input, "the name ", quote(name), " is longer than ", max_name_size, " bytes");
  }
}

Flavour flavour_of(TermKind kind) {
  if (kind == TermKind::typed) return Flavour::typed;
  if (kind == TermKind::tagged) return Flavour::tagged;
  return kind == TermKind::number ? Flavour::number : Flavour::plain;
}

Id checked(const Id& id) {
  if (id == Id()) fail(ErrorKind::invalid_input, "a name cannot be empty, and an id cannot be zero");
  return id;
}

}  // namespace

std::pair<Id, Value> string_value(std::string_view text) {
  if (!fits_inline(text)) return {schema_id::long_string_handle, handle_of(as_bytes(text)).as<Value>()};
  Value value;
  std::ranges::copy(as_bytes(text), value.data());
  return {schema_id::short_string, value};
}

Trible FactEncoder::encode(const Fact& fact) {
  if (!fact.entity.has_text() || fact.entity.text != subject_) {
    subject_id_ = entity_id(fact.entity);
    subject_ = fact.entity.text;
  }
  const auto [schema, value] = value_of(fact.value);
  return {subject_id_, attribute_id(fact.attribute, schema, fact.value), value};
}

void FactEncoder::add_file(std::string_view name, Blob blob) {
  const std::string size = concat(blob.bytes.size());
  const Handle handle = change_.blobs.put(std::move(blob));
  add({{name},
       {"content"},
       {TermKind::native, handle.hex(), schemas_.find(schema_id::unknown_blob_handle)->name()}});
  add({{name}, {"size"}, {TermKind::number, size}});
}

void FactEncoder::add_trible(const Trible& trible) {
  change_.content.push_back({checked(trible.entity), checked(trible.attribute), trible.value});
  if (could_be_handle(trible.value)) attach(trible.value.as<Handle>());
}

FactChange FactEncoder::finish() {
  const Handle* previous = nullptr;
  for (const std::uint32_t i : order_of<Handle>(entity_names_)) {
    const Handle& name = entity_names_[i];
    if (previous == nullptr || *previous != name)
      change_.metadata.push_back({named_id(name), attribute::name, name.as<Value>()});
    previous = &name;
  }
  sort_tribles(change_.content);
  sort_tribles(change_.metadata);
  return std::move(change_);
}

Id FactEncoder::entity_id(const Name& name) {
  if (!name.has_text()) return checked(name.id);
  check_length(name.text);
  return named_id(entity_names_.emplace_back(change_.blobs.put(as_bytes(name.text))));
}

Id FactEncoder::attribute_id(const Name& name, const Id& schema, const Term& term) {
  if (!name.has_text()) {
    if (schema == schema_id::unknown) return checked(name.id);
    fail(ErrorKind::invalid_input, "the attribute ", name.spelling(),
         " has no name, so its values must be of type Unknown");
  }
  const Flavour flavour = flavour_of(term.kind);
  const bool is_qualified = flavour == Flavour::typed || flavour == Flavour::tagged;
  const std::string_view qualifier = is_qualified ? term.qualifier : "";
  // The byte 0xff is in no UTF-8 text.
  attribute_key_.assign(as_text(schema))
      .append(1, static_cast<char>(flavour))
      .append(qualifier)
      .append("\xff")
      .append(name.text);
  if (const auto known = attributes_.find(attribute_key_); known != attributes_.end()) return known->second;

  check_length(name.text);
  check_length(qualifier);
  if (is_qualified && qualifier.empty())
    fail(ErrorKind::invalid_input, "a datatype or a language cannot be empty");
  const std::vector<Trible> tribles =
      label_tribles({std::string(name.text), schema, flavour, std::string(qualifier)}, change_.blobs);
  change_.metadata.insert(change_.metadata.end(), tribles.begin(), tribles.end());
  return attributes_[attribute_key_] = tribles.front().entity;
}

std::pair<Id, Value> FactEncoder::value_of(const Term& term) {
  if (term.kind == TermKind::entity) return {schema_id::gen_id, id_value(entity_id(term.entity()))};
  if (term.kind == TermKind::boolean) return parsed_value(schemas_.find(schema_id::boolean), term);
  if (term.kind == TermKind::native) return parsed_value(schemas_.find(term.qualifier), term);
  if (term.kind == TermKind::number && !is_json_number(term.text)) {
    fail(ErrorKind::invalid_input, quote(term.text), " is not a number");
  }
  if (fits_inline(term.text)) return string_value(term.text);
  return {schema_id::long_string_handle, change_.blobs.put(as_bytes(term.text)).as<Value>()};
}

std::pair<Id, Value> FactEncoder::parsed_value(const ValueSchema* schema, const Term& term) {
  if (schema == nullptr) fail(ErrorKind::invalid_input, "there is no type ", quote(term.qualifier));
  const std::optional<Value> value = schema->from_text(term.text);
  if (!value) fail(ErrorKind::invalid_input, quote(term.text), " is not a value of type ", schema->name());

  const bool dangles = could_be_handle(*value) && !attach(value->as<Handle>());
  if (dangles && schema->id() == schema_id::unknown_blob_handle) ++missing_files_;
  if (dangles && schema->id() == schema_id::long_string_handle) {
    fail(ErrorKind::invalid_input, "the text with handle ", *value,
         " is not in this repository; give the text itself");
  }
  return {schema->id(), *value};
}

// Copies the blob into the change, since otherwise gc might collect it. Returns whether it was found.
bool FactEncoder::attach(const Handle& handle) {
  std::optional<Blob> blob = BlobOverlay(change_.blobs, existing_).find(handle);
  if (blob) change_.attachments.insert(change_.blobs.put(std::move(*blob)));
  return blob.has_value();
}

}  // namespace bbg
