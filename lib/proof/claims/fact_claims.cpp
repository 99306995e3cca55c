#include "bbg/proof/claims/fact_claims.h"

#include "bbg/proof/claims/changes_claim.h"
#include "bbg/state/facts/fact_finder.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {

std::vector<Column> fact_columns() {
  return {{"e"}, {"a"}, {"v"}, {"type", true}, {"datatype", true}, {"lang", true}};
}

Row fact_row(const Fact& fact) {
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

namespace {

Rows facts(const Question& question) {
  const Claim& claim = question.claim;
  FactFinder finder(question.state, question.suite());
  std::optional<Id> entity;
  std::vector<std::optional<Id>> attributes(1);
  std::optional<Readings> readings;
  if (claim.argument(0) != any_word) entity = id_of(Name::parse(claim.argument(0)));
  if (claim.argument(1) != any_word) {
    const std::vector<Id> named = finder.attributes_named(Name::parse(claim.argument(1)));
    attributes.assign(named.begin(), named.end());
  }
  if (claim.argument(2) != any_word) readings = readings_of(value_in_word(claim.argument(2)));

  Rows result{fact_columns()};
  FactDecoder decoder([&](const Id& id) { return finder.label_of(id); }, question.strings);
  RowBudget budget(question);
  const auto add = [&](const Trible& fact) {
    if (!readings || readings->contains({finder.schema_read_by(fact), fact.value}))
      budget.hold(result.rows.emplace_back(fact_row(decoder.decode(fact))));
  };
  for (const std::optional<Id>& attribute : attributes) {
    for (const Namespace& place : finder.locate(entity, attribute, readings)) finder.visit(place, add);
  }
  std::sort(result.rows.begin(), result.rows.end());
  return result;
}

}  // namespace

std::span<const ClaimKind> fact_claims() {
  static const auto kinds = std::to_array<ClaimKind>({
      {"facts",
       "E A V",
       "all facts with this entity, attribute and value; _ is any",
       {Parameter::name_or_any, Parameter::name_or_any, Parameter::value_or_any},
       facts},
      {.name = "changes",
       .usage = "OLD_ROOT",
       .meaning = "exactly what changed since the ancestor OLD_ROOT",
       .parameters = {Parameter::hash},
       .evaluate = changes_since,
       .takes_hint = true,
       .has_weights = true},
  });
  return kinds;
}

}  // namespace bbg
