// Facts from JSON: an entity in each object, or a fact in each object of the facts form.
#include <algorithm>
#include <map>

#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/formats/facts/blank_nodes.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/facts/fact_sources.h"
#include "bbg/formats/json_record.h"

namespace bbg {
namespace {

/// The longest `<parent name>/<key>` that a nested object's name spells out.
constexpr std::size_t max_stem_size = 200;

constexpr unsigned required_fields = 1U << FactForm::e | 1U << FactForm::a | 1U << FactForm::v;

/// The kind of term that a token gives. Nullopt for null, which gives no fact, and for an array, whose items
/// follow it.
std::optional<TermKind> term_kind_of(JsonToken token) {
  switch (token) {
    case JsonToken::string:
      return TermKind::string;
    case JsonToken::number:
      return TermKind::number;
    case JsonToken::boolean:
      return TermKind::boolean;
    case JsonToken::object:
      return TermKind::entity;
    default:
      return std::nullopt;
  }
}

bool has_fact_form_keys(const JsonMember& record) {
  unsigned seen = 0;
  for_each_member(record, [&](const JsonMember& member) { seen |= 1U << FactForm::field_named(member.key); });
  return (seen & required_fields) == required_fields && seen >> FactForm::field_count == 0;
}

Fact fact_in(const JsonMember& record) {
  FactForm form;
  TermKind plain_kind = TermKind::string;
  unsigned seen = 0;
  for_each_member(record, [&](const JsonMember& member) {
    const FactForm::Field field = FactForm::field_named(member.key);
    if (field == FactForm::field_count) {
      fail(ErrorKind::invalid_input, "a fact has no key ", quote(member.key),
           "; delete it, or pass --format json to read each object as an entity");
    }
    if (member.kind == JsonToken::null) return;
    if (member.kind == JsonToken::object || member.kind == JsonToken::array || (seen >> field & 1) != 0) {
      fail(ErrorKind::invalid_input, "a fact has one string, number or boolean as its ", quote(member.key),
           "; write a fact for each value");
    }
    seen |= 1U << field;
    form.fields[field] = member.text;
    if (field == FactForm::v) plain_kind = term_kind_of(member.kind).value();
  });
  if ((seen & required_fields) != required_fields) {
    fail(ErrorKind::invalid_input, "this fact has no ",
         quote(FactForm::names[static_cast<std::size_t>(std::countr_one(seen))]),
         "; each needs 'e', 'a' and 'v'");
  }
  return form.fact(plain_kind);
}

class JsonEntities : FactReading {
 public:
  explicit JsonEntities(const FactReading& reading) : FactReading(reading), blank_nodes_(input) {}

  void add_record(const JsonMember& record) {
    ++records_;
    digests_.clear();
    nested_names_.clear();
    if (const JsonMember* id = id_of(record)) return add_members(record, id->text);
    if (blank_name_.empty()) {
      reporter.warn(concat(input.place(record.offset), ": an object with no ",
                           quote(options.id.value_or("id")),
                           " is a blank node; choose the key that names objects with --id"));
    }
    add_members(record, blank_nodes_.name(std::to_string(records_), blank_name_));
  }

 private:
  [[nodiscard]] bool is_id_key(std::string_view key) const {
    return options.id ? key == *options.id : key == "id" || key == "@id";
  }

  /// The member that names `object`, or null if it has none.
  [[nodiscard]] const JsonMember* id_of(const JsonMember& object) const {
    const JsonMember* id = nullptr;
    for_each_member(object, [&](const JsonMember& member) {
      if (!is_id_key(member.key) || member.kind == JsonToken::null) return;
      if ((member.kind != JsonToken::string && member.kind != JsonToken::number) || member.text.empty()) {
        input.fail_at(member.offset, quote(member.key),
                      " names its object, so it must be a number or a string ",
                      "that is not empty; choose another key with --id");
      }
      if (id != nullptr) {
        input.fail_at(member.offset, "both ", quote(id->key), " and ", quote(member.key),
                      " could name this object; delete one, or choose with --id");
      }
      id = &member;
    });
    return id;
  }

  void add_members(const JsonMember& object, std::string_view name) {
    for_each_member(object, [&](const JsonMember& member) {
      if (is_id_key(member.key)) return;
      const std::optional<TermKind> kind = term_kind_of(member.kind);
      if (!kind) return report_if_no_value(member, name);
      if (member.key.empty()) input.fail_at(member.offset, "a key cannot be empty; give this value a name");
      const std::string_view text = kind == TermKind::entity ? name_of_nested(member, name) : member.text;
      input.blame(member.offset, [&] { sink.add({{name}, {member.key}, {*kind, text}}); });
      if (kind == TermKind::entity) add_members(member, text);
    });
  }

  void report_if_no_value(const JsonMember& member, std::string_view entity) const {
    if (!options.on_no_value || member.key.empty()) return;
    if (member.kind == JsonToken::null || member.is_empty_array)
      input.blame(member.offset, [&] { options.on_no_value({entity}, {member.key}); });
  }

  /// The entity name of a nested object. Valid until the next record.
  std::string_view name_of_nested(const JsonMember& object, std::string_view parent) {
    if (const JsonMember* id = id_of(object)) return id->text;
    std::string stem = concat(parent, '/', object.key);
    if (stem.size() > max_stem_size) stem = short_digest(blake3_.hash(as_bytes(stem)), shortened_stem_size);

    // Among a million siblings, two are likely to share 40 bits. The later one then takes more.
    const Digest digest = digest_of(object);
    auto named =
        nested_names_.emplace(concat(stem, '/', short_digest(digest, nested_digest_size)), digest).first;
    if (named->second != digest)
      named = nested_names_.emplace(concat(stem, '/', short_digest(digest, 32)), digest).first;
    return named->first;
  }

  /// A hash of the facts that `object` gives, whatever their order.
  Digest digest_of(const JsonMember& object) {
    if (const auto known = digests_.find(&object); known != digests_.end()) return known->second;
    std::vector<std::string> members;
    for_each_member(object, [&](const JsonMember& member) {
      const std::optional<TermKind> kind = term_kind_of(member.kind);
      if (!kind) return;
      const std::string value = kind == TermKind::entity   ? concat('{', digest_of(member))
                                : kind == TermKind::string ? concat('"', member.text)
                                                           : concat(member.text);
      members.push_back(concat(member.key.size(), ':', member.key, value.size(), ':', value));
    });
    std::ranges::sort(members);
    return digests_[&object] = blake3_.hash(as_bytes(join(members, "")));
  }

  Blake3 blake3_;
  BlankNodes blank_nodes_;
  std::string blank_name_;
  std::size_t records_ = 0;

  // Of the current record.
  std::map<const JsonMember*, Digest> digests_;
  std::map<std::string, Digest> nested_names_;
};

}  // namespace

void read_json_facts(const FactReading& reading) {
  JsonRecords records(reading.input, reading.reporter, reading.options.vectors);
  const JsonMember* record = records.next();
  if (record == nullptr) return;
  const bool is_fact_form = reading.format == FactFormat::facts ||
                            (!reading.options.format && !reading.options.id && has_fact_form_keys(*record));
  JsonEntities entities(reading);
  for (; record != nullptr; record = records.next()) {
    if (is_fact_form) {
      reading.input.blame(record->offset, [&] { reading.sink.add(fact_in(*record)); });
    } else {
      entities.add_record(*record);
    }
  }
  for (const std::string_view key : records.unused_keys())
    reading.reporter.warn(
        concat(reading.input.name(), " has no array under ", quote(key), ", which --vectors names"));
}

}  // namespace bbg
