// The claim `facts E A V`.
#include <set>

#include "bbg/proof/question.h"
#include "bbg/state/fact_keys.h"
#include "bbg/state/fact_update.h"
#include "bbg/trible/fact_decoder.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/trible/value.h"

namespace bbg {
namespace {

/// A missing string is a failure here, or a prover could hide any long value.
class RequiredStrings final : public BlobSource {
 public:
  explicit RequiredStrings(BlobSource& strings) : strings_(strings) {}

  std::optional<Blob> find(const Handle& handle) override { return strings_.get(handle, "string"); }

 private:
  BlobSource& strings_;
};

/// Every (schema, value) that shows as `text`. A word does not say whether it is a string, a number or a
/// name.
std::set<std::pair<Id, Value>> readings_of(std::string_view text) {
  std::set<std::pair<Id, Value>> readings{
      string_value(text), {schema_id::long_string_handle, handle_of(as_bytes(text)).as<Value>()}};
  if (!text.empty()) readings.emplace(schema_id::gen_id, id_value(id_of({text})));
  if (text.starts_with("id:") && !Name::parse(text).has_text()) {
    readings.emplace(schema_id::gen_id, id_value(Name::parse(text).id));
  }
  for (const auto& schema : SchemaRegistry::builtin().all()) {
    const Id id = schema->id();
    if (id == schema_id::gen_id) continue;
    const std::optional<Value> value = schema->from_text(text);
    if (value && schema->to_text(*value) == text) readings.emplace(id, *value);
  }
  return readings;
}

Row row_of(const Fact& fact) {
  const Term& term = fact.value;
  Cell value = std::string(term.text);
  if (term.kind == TermKind::entity) value = term.entity().spelling();
  if (term.kind == TermKind::number) value = Number{std::string(term.text)};
  if (term.kind == TermKind::boolean) value = term.text == "true";
  const auto qualifier_if = [&](TermKind kind) {
    return term.kind == kind ? Cell(std::string(term.qualifier)) : Cell(std::monostate());
  };
  return {fact.entity.spelling(),
          fact.attribute.spelling(),
          std::move(value),
          term.kind == TermKind::entity ? Cell(std::string("entity")) : qualifier_if(TermKind::native),
          qualifier_if(TermKind::typed),
          qualifier_if(TermKind::tagged)};
}

class FactSearch {
 public:
  explicit FactSearch(const Question& question) : question_(question) {
    const Claim& claim = question.claim;
    if (claim.argument(0) != any_word) entity_ = id_of(Name::parse(claim.argument(0)));
    if (claim.argument(2) != any_word) readings_ = readings_of(value_in_word(claim.argument(2)));
  }

  Rows run() {
    if (question_.claim.argument(1) == any_word) {
      find_values(std::nullopt);
    } else {
      for (const Id& attribute : attributes_named(Name::parse(question_.claim.argument(1))))
        find_values(attribute);
    }

    Rows result{{{"e"}, {"a"}, {"v"}, {"type", true}, {"datatype", true}, {"lang", true}}};
    RequiredStrings strings(question_.strings);
    FactDecoder decoder([this](const Id& id) { return label_of(id); }, strings);
    for (const Trible& trible : found_) {
      if (!readings_ || readings_->contains({schema_read_by(trible), trible.value})) {
        result.rows.push_back(row_of(decoder.decode(trible)));
      }
    }
    std::sort(result.rows.begin(), result.rows.end());
    return result;
  }

 private:
  const Label* label_of(const Id& id) {
    const auto [entry, is_new] = labels_.try_emplace(id);
    if (is_new) entry->second = question_.state.leaf<Label>(Tree::labels, id);
    return entry->second ? &*entry->second : nullptr;
  }

  Id schema_read_by(const Trible& trible) {
    const ValueSchema& schema = schema_of(label_of(trible.attribute), SchemaRegistry::builtin());
    return schema.is_valid(trible.value) ? schema.id() : schema_id::unknown;
  }

  std::vector<Id> attributes_named(const Name& name) {
    if (!name.has_text()) return {name.id};
    std::vector<Id> ids;
    question_.state.scan(Tree::attributes,
                         KeyRange::starting_with(attribute_namespace(question_.suite(), name.text)),
                         [&](ByteView key, ByteView leaf) {
                           ByteReader(leaf).expect_end();
                           ids.push_back(Id::load(&key[Digest::size()]));
                         });
    std::erase_if(ids, [&](const Id& id) {
      const Label* label = label_of(id);
      return label == nullptr || label->name != name.text;
    });
    return ids;
  }

  void find_values(const std::optional<Id>& attribute) {
    if (!readings_) return find(attribute, std::nullopt);
    std::set<Value> values;
    for (const auto& [schema, value] : *readings_) {
      if (!attribute || schema_read_by({{}, *attribute, value}) == schema) values.insert(value);
    }
    for (const Value& value : values) find(attribute, value);
  }

  void find(const std::optional<Id>& attribute, const std::optional<Value>& value) {
    const Tree order = attribute && !entity_ ? Tree::facts_ave
                       : value && !attribute ? Tree::facts_vea
                                             : Tree::facts_eav;
    const KeyBuffer key =
        fact_key(order, {entity_.value_or(Id()), attribute.value_or(Id()), value.value_or(Value())});
    const std::size_t bound =
        (entity_ ? sizeof(Id) : 0) + (attribute ? sizeof(Id) : 0) + (value ? sizeof(Value) : 0);
    question_.state.scan(order, KeyRange::starting_with(ByteView(key).first(bound)),
                         [&](ByteView match, ByteView leaf) {
                           ByteReader(leaf).expect_end();
                           found_.push_back(trible_in(order, match));
                         });
  }

  const Question& question_;
  std::optional<Id> entity_;
  std::optional<std::set<std::pair<Id, Value>>> readings_;
  std::map<Id, std::optional<Label>> labels_;
  std::vector<Trible> found_;
};

Rows facts(const Question& question) {
  return FactSearch(question).run();
}

}  // namespace

std::span<const ClaimKind> fact_claims() {
  static const auto kinds = std::to_array<ClaimKind>({
      {"facts",
       "E A V",
       "all facts with this entity, attribute and value; _ is any",
       {Parameter::name_or_any, Parameter::name_or_any, Parameter::value_or_any},
       facts},
  });
  return kinds;
}

}  // namespace bbg
