// The relation `fact`, and that of each attribute's name, which is the same without the column `a`.
#include <cmath>
#include <unordered_map>

#include "bbg/ask/costs.h"
#include "bbg/base/sort.h"
#include "bbg/crypto/table_hash.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/relations/row_source.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/trible/fact_decoder.h"
#include "bbg/trible/values/float_text.h"
#include "bbg/trible/values/value.h"

namespace bbg::ask {
namespace {

using FactValue = bbg::Term;

enum class FactColumn { e, a, v, type, datatype, lang };

/// A number that would not fit stays its text, so that no integer is ever rounded.
Datum number_in(std::string_view text, bool is_float) {
  if (!is_float) {
    const std::optional<std::int64_t> integer = parse_all<std::int64_t>(text);
    return integer ? Datum(*integer) : Datum(std::string(text));
  }
  const std::optional<double> real = parse_f64(text);
  return real && !std::isnan(*real) ? Datum(*real) : Datum(std::string(text));
}

Datum datum_of(const FactValue& value, const Id& schema) {
  using namespace schema_id;
  const std::string_view text = value.text;
  if (value.kind == TermKind::boolean) return text == "true";
  if (value.kind == TermKind::number)
    return number_in(text, text == "-0" || text.find_first_of(".eE") != text.npos);
  const bool is_integer = schema == u256_be || schema == u256_le || schema == i256_be || schema == i256_le;
  return is_integer || schema == f64 ? number_in(text, schema == f64) : Datum(std::string(text));
}

class FactRows final : public RowSource {
 public:
  /// If `attributes` is given, the rows are only the facts of those attributes.
  FactRows(RowContext& context, const Projection& projection, std::optional<std::vector<Id>> attributes)
      : context_(context),
        attributes_(std::move(attributes)),
        decoder_([&context](const Id& id) { return context.facts.label_of(id); }, context.strings) {
    using enum FactColumn;
    for (std::size_t place = 0; const FactColumn column : {e, a, v, type, datatype, lang}) {
      if ((column != a || !attributes_) && projection.has(place++)) columns_.push_back(column);
    }
  }

  std::vector<Namespace> everything() override { return places_of({}, attributes_, {}); }

  std::optional<std::vector<Namespace>> locate(const Pattern& pattern) override {
    std::optional<Id> entity;
    std::optional<std::vector<Id>> attributes = attributes_;
    std::optional<Readings> readings;
    bool is_narrowed = false;
    for (std::size_t i = 0; i < columns_.size() && columns_[i] <= FactColumn::v; ++i) {
      if (!pattern[i]) continue;
      const Datum& value = context_.names.value_of(*pattern[i]);
      context_.names.budget.work_on(8 * value.size());
      if (columns_[i] == FactColumn::v) {
        // A float has any number of spellings, so no key finds it.
        if (value.is<double>()) continue;
        readings = readings_of_value(value);
      } else if (!value.is<std::string>() || !Name::is_valid(value.string())) {
        return std::vector<Namespace>();
      } else if (columns_[i] == FactColumn::e) {
        entity = id_of(Name::parse(value.string()));
      } else {
        attributes = context_.facts.attributes_named(Name::parse(value.string()));
      }
      is_narrowed = true;
    }
    return is_narrowed ? std::optional(places_of(entity, attributes, readings)) : std::nullopt;
  }

  void read(std::span<const Namespace> places, RowList& rows) override {
    Budget& budget = context_.names.budget;
    LargeVector<Trible> found;
    for (const Namespace& place : places) {
      context_.facts.visit(place, [&](const Trible& fact) {
        budget.work(4);
        if (attributes_ && !std::ranges::binary_search(*attributes_, fact.attribute)) return;
        budget.hold(bytes_of::fact + 2 * columns_.size() * term_bytes);
        found.push_back(fact);
      });
    }
    name_entities(found);
    std::vector<Term> row(columns_.size());
    for (const Trible& fact : found) {
      fill(fact, row);
      rows.append(row);
    }
  }

  /// A new label changes how the old facts with its id read.
  std::vector<Namespace> differences(ProvableState& before, ProvableState& after) override {
    std::vector<Namespace> places;
    diff_trees(before.tree(Tree::facts_eav), after.tree(Tree::facts_eav), [&](ByteView key, auto, auto) {
      places.push_back({Tree::facts_eav, to_bytes(key)});
    });
    diff_trees(before.tree(Tree::labels), after.tree(Tree::labels), [&](ByteView id, auto, auto) {
      std::ranges::move(facts_using(Id::load(id.data())), std::back_inserter(places));
    });
    return places;
  }

 private:
  static Readings readings_of_value(const Datum& value) {
    if (value.is<bool>() || value.is<std::int64_t>()) return readings_of(value.text());
    if (!value.is<std::string>()) return {};
    Readings readings = readings_of(value.string());
    if (Name::is_valid(value.string()))
      readings.emplace(schema_id::gen_id, id_value(id_of(Name::parse(value.string()))));
    return readings;
  }

  std::vector<Namespace> places_of(const std::optional<Id>& entity,
                                   const std::optional<std::vector<Id>>& attributes,
                                   const std::optional<Readings>& readings) {
    if (!attributes) return context_.facts.locate(entity, std::nullopt, readings);
    std::vector<Namespace> places;
    for (const Id& attribute : *attributes) {
      context_.names.budget.work(1);
      std::ranges::move(context_.facts.locate(entity, attribute, readings), std::back_inserter(places));
    }
    return places;
  }

  /// Fills `entities_` for these facts. It reads labels in the order of their ids, which is many times faster
  /// than in the order of the facts.
  void name_entities(std::span<const Trible> facts) {
    constexpr std::size_t map_node_size = 64;
    LargeVector<Id> ids;
    const auto add = [&](const Id& id) {
      if (entities_.try_emplace(id).second) ids.push_back(id);
    };
    for (const Trible& fact : facts) {
      add(fact.entity);
      if (context_.facts.schema_read_by(fact) == schema_id::gen_id) add(read_id_value(fact.value));
    }
    context_.names.budget.hold(ids.size() * map_node_size);
    for (const std::uint32_t i : order_of<Id>(ids)) {
      const std::optional<Label> label = context_.state.leaf<Label>(Tree::labels, ids[i]);
      const bool is_named = label && label->names_entity();
      entities_[ids[i]] =
          context_.names.term_of(name_spelling({is_named ? std::string_view(label->name) : "", ids[i]}));
    }
  }

  Term attribute_term(const Id& id) {
    const auto [entry, is_new] = attribute_terms_.try_emplace(id);
    if (is_new) entry->second = context_.names.term_of(name_spelling(decoder_.attribute_name(id)));
    return entry->second;
  }

  void fill(const Trible& fact, std::span<Term> row) {
    NameDictionary& names = context_.names;
    const Id schema = context_.facts.schema_read_by(fact);
    const bool is_reference = schema == schema_id::gen_id;
    const FactValue value = is_reference ? FactValue{TermKind::entity} : decoder_.value_of(fact);
    const auto qualifier_if = [&](TermKind kind) {
      return names.term_of(value.kind == kind ? Datum(std::string(value.qualifier)) : Datum());
    };
    std::ranges::transform(columns_, row.begin(), [&](FactColumn column) {
      switch (column) {
        case FactColumn::e:
          return entities_.at(fact.entity);
        case FactColumn::a:
          return attribute_term(fact.attribute);
        case FactColumn::v:
          return is_reference ? entities_.at(read_id_value(fact.value))
                              : names.term_of(datum_of(value, schema));
        case FactColumn::type:
          return is_reference ? names.term_of("entity") : qualifier_if(TermKind::native);
        default:
          return qualifier_if(column == FactColumn::datatype ? TermKind::typed : TermKind::tagged);
      }
    });
  }

  RowContext& context_;
  std::optional<std::vector<Id>> attributes_;  ///< Ascending.
  FactDecoder decoder_;
  std::vector<FactColumn> columns_;
  std::unordered_map<Id, Term, TableHash> entities_;
  std::map<Id, Term> attribute_terms_;
};

}  // namespace

BuiltInRelation fact_relation() {
  return {"fact",
          {{"e", "a", "v", "type", "datatype", "lang"}, 3},
          [](RowContext& context, const Projection& projection) {
            return std::make_unique<FactRows>(context, projection, std::nullopt);
          }};
}

Schema attribute_schema() {
  return {{"e", "v", "type", "datatype", "lang"}, 2};
}

std::unique_ptr<RowSource> open_attribute(RowContext& context, const Projection& projection) {
  return std::make_unique<FactRows>(context, projection,
                                    context.facts.attributes_named(Name::parse(projection.relation)));
}

}  // namespace bbg::ask
