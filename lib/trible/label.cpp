#include "bbg/trible/label.h"

#include "bbg/base/sort.h"
#include "bbg/base/text.h"
#include "bbg/trible/entity_record.h"
#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

constexpr Id iri_attribute = id_from_hex("325F05DB88184B4540AAEEFAE1E9667F");
constexpr Id legacy_blob_schema_attribute = id_from_hex("02FAF947325161918C6D2E7D9DBA3485");
// The Rust crate names a hand-picked attribute on a "usage" entity that points at it with this.
constexpr Id usage_attribute = id_from_hex("F10DE6D8E60E0E86013F1B867173A85C");

// bbg's own.
constexpr Id datatype_attribute = id_from_hex("69573F932C20F02EBCC0511304405C74");
constexpr Id language_attribute = id_from_hex("EF7F85A588E4EA8BEAC629176A5EFF8D");
constexpr Id number_attribute = id_from_hex("159E9EA14BB40BC65A0C9502B3597757");

constexpr std::array label_attributes{
    attribute::name,         attribute::legacy_name,       iri_attribute,
    attribute::value_schema, legacy_blob_schema_attribute, usage_attribute,
    datatype_attribute,      language_attribute,           number_attribute};

/// `store` turns a text into its handle.
template <class Store>
EntityRecord record_of(const Label& label, const Store& store) {
  EntityRecord record;
  record.add(attribute::name, store(label.name));
  if (label.schema != Id()) record.add(attribute::value_schema, id_value(label.schema));
  if (label.flavour == Flavour::typed) record.add(datatype_attribute, store(label.qualifier));
  if (label.flavour == Flavour::tagged) record.add(language_attribute, store(label.qualifier));
  if (label.flavour == Flavour::number) record.add(number_attribute, to_value(true));
  return record;
}

/// Reads the label in one entity's tribles. Of several values, the first in the archive counts.
class LabelReader {
 public:
  LabelReader(std::span<const Trible> tribles, BlobSource& blobs) : tribles_(tribles), blobs_(blobs) {}

  LabelledId read() {
    const Id subject = id_in(usage_attribute);
    Label label{name(), schema()};
    if (label.schema != Id()) read_flavour(label);
    if (subject != Id()) return {subject, {label.name}};

    const Id& id = tribles_.front().entity;
    const auto hash = [](std::string_view text) { return handle_of(as_bytes(text)); };
    label.intrinsic =
        !label.name.empty() &&
        id == (label.schema == Id() ? named_id(hash(label.name)) : record_of(label, hash).derived_id());
    if (!label.intrinsic) label = {label.name, label.schema};
    return {id, std::move(label)};
  }

 private:
  std::string name() {
    std::string text = text_in(attribute::name);
    if (text.empty()) text = text_in(iri_attribute);
    const Value* legacy = value_in(attribute::legacy_name);
    if (!text.empty() || legacy == nullptr) return text;
    return ValueCodec<std::string>::decode(*legacy).value_or("");
  }

  [[nodiscard]] Id schema() const {
    const Id value_schema = id_in(attribute::value_schema);
    const Id blob_schema = id_in(legacy_blob_schema_attribute);
    return value_schema == Id() || blob_schema == Id() ? value_schema
                                                       : handle_schema_id(blob_schema, value_schema);
  }

  void read_flavour(Label& label) {
    if (value_in(number_attribute) != nullptr) {
      label.flavour = Flavour::number;
    } else if (label.qualifier = text_in(language_attribute); !label.qualifier.empty()) {
      label.flavour = Flavour::tagged;
    } else if (label.qualifier = text_in(datatype_attribute); !label.qualifier.empty()) {
      label.flavour = Flavour::typed;
    }
  }

  [[nodiscard]] const Value* value_in(const Id& attribute) const {
    const auto found = std::ranges::find(tribles_, attribute, &Trible::attribute);
    return found == tribles_.end() ? nullptr : &found->value;
  }

  [[nodiscard]] Id id_in(const Id& attribute) const {
    const Value* value = value_in(attribute);
    return value == nullptr ? Id() : ValueCodec<Id>::decode(*value).value_or(Id());
  }

  std::string text_in(const Id& attribute) {
    const Value* value = value_in(attribute);
    if (value == nullptr) return "";
    const Blob blob = blobs_.get(value->as<Handle>(), "name");
    return std::string(
        blob.bytes.size() <= max_name_size && is_utf8(as_text(blob.bytes)) ? as_text(blob.bytes) : "");
  }

  std::span<const Trible> tribles_;
  BlobSource& blobs_;
};

}  // namespace

Label Label::decode(ByteView value) {
  ByteReader in(value);
  Label label{.name = std::string(in.text())};
  label.intrinsic = in.flag();
  if (!in.at_end()) {
    label.schema = in.fixed<Id>();
    label.flavour = static_cast<Flavour>(in.u8());
    label.qualifier = in.text();
    if (label.schema == Id() || label.flavour > Flavour::number)
      fail(ErrorKind::malformed, "a label is not valid");
  }
  in.expect_end();
  return label;
}

void Label::encode(ByteWriter& out) const {
  out.text(name);
  out.u8(intrinsic ? 1 : 0);
  if (schema == Id()) return;
  out.raw(schema);
  out.u8(static_cast<std::uint8_t>(flavour));
  out.text(qualifier);
}

void Label::merge(const Label& other) {
  if (intrinsic) return;
  if (other.intrinsic) {
    *this = other;
    return;
  }
  if (name.empty() || (!other.name.empty() && other.name < name)) name = other.name;
  if (schema == Id() || (other.schema != Id() && other.schema < schema)) schema = other.schema;
}

Id named_id(const Handle& name) {
  struct {
    Id attribute;
    Handle value;
  } const pair{attribute::name, name};
  return derive_id(std::as_bytes(std::span(&pair, 1)));
}

Id id_of(const Name& entity) {
  return entity.has_text() ? named_id(handle_of(as_bytes(entity.text))) : entity.id;
}

std::vector<Trible> label_tribles(const Label& label, BlobBuffer& blobs) {
  const Bytes archive =
      record_of(label, [&](std::string_view text) { return blobs.put(as_bytes(text)); }).write();
  const std::span<const Trible> tribles = read_simple_archive(archive);
  return {tribles.begin(), tribles.end()};
}

void find_labels(std::span<const Trible> archive, BlobSource& blobs, LargeVector<LabelledId>& found) {
  const auto is_label = [](const Trible& trible) {
    return std::ranges::find(label_attributes, trible.attribute) != label_attributes.end();
  };
  for (auto start = archive.begin();
       (start = std::find_if(start, archive.end(), is_label)) != archive.end();) {
    const auto end =
        std::find_if(start, archive.end(), [&](const Trible& next) { return next.entity != start->entity; });
    LabelledId labelled = LabelReader({start, end}, blobs).read();
    if (labelled.label != Label()) found.push_back(std::move(labelled));
    start = end;
  }
}

void merge_labels(LargeVector<LabelledId>& labels) {
  if (is_sorted_distinct(labels, &LabelledId::id)) return;
  LargeVector<LabelledId> merged;
  merged.reserve(labels.size());
  for (const std::uint32_t i :
       order_of_keys(labels.front().id.data(), labels.size(), sizeof(Id), sizeof(LabelledId))) {
    if (!merged.empty() && merged.back().id == labels[i].id) {
      merged.back().label.merge(labels[i].label);
    } else {
      merged.push_back(std::move(labels[i]));
    }
  }
  labels = std::move(merged);
}

const Label* label_in(std::span<const LabelledId> labels, const Id& id) {
  const auto found = std::ranges::lower_bound(labels, id, {}, &LabelledId::id);
  return found != labels.end() && found->id == id ? &found->label : nullptr;
}

}  // namespace bbg
