#include "bbg/formats/facts/fact_form.h"

#include <algorithm>

#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/base/iri.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::array<std::pair<std::string_view, TermKind>, 4> built_in_types{{
    {"string", TermKind::string},
    {"number", TermKind::number},
    {"boolean", TermKind::boolean},
    {"entity", TermKind::entity},
}};

TermKind kind_of_type(std::string_view type) {
  for (const auto& [name, kind] : built_in_types) {
    if (name == type) return kind;
  }
  return TermKind::native;
}

/// Letters, then any groups of letters and digits, each after a hyphen.
bool is_language_tag(std::string_view tag) {
  const std::string_view language = tag.substr(0, tag.find('-'));
  return !language.empty() && std::ranges::all_of(language, is_letter) && !tag.ends_with('-') &&
         tag.find("--") == std::string_view::npos &&
         std::ranges::all_of(tag, [](char c) { return is_alphanumeric(c) || c == '-'; });
}

void require(bool holds, std::string_view text, std::string_view what) {
  if (!holds) fail(ErrorKind::invalid_input, quote(text), " is not ", what);
}

}  // namespace

FactForm::Field FactForm::field_named(std::string_view name) {
  return static_cast<Field>(std::ranges::find(names, name) - names.begin());
}

FactForm FactForm::qualifiers_of(const Term& term) {
  check_term(term);
  FactForm form;
  if (term.kind == TermKind::typed) form.fields[datatype] = term.qualifier;
  if (term.kind == TermKind::tagged) form.fields[lang] = term.qualifier;
  if (term.kind == TermKind::native) form.fields[type] = term.qualifier;
  for (const auto& [name, kind] : built_in_types) {
    if (kind == term.kind && kind != TermKind::string) form.fields[type] = name;
  }
  return form;
}

Fact FactForm::fact(TermKind plain_kind) const {
  if (std::ranges::count(std::span(fields).subspan(type), std::string_view()) < 2) {
    fail(ErrorKind::invalid_input,
         "a value has at most one of 'type', 'datatype' and 'lang'; delete the others");
  }
  Term term{plain_kind, fields[v]};
  if (!fields[datatype].empty()) term = {TermKind::typed, fields[v], fields[datatype]};
  if (!fields[lang].empty()) term = {TermKind::tagged, fields[v], fields[lang]};
  if (!fields[type].empty()) term.kind = kind_of_type(fields[type]);
  if (term.kind == TermKind::native) term.qualifier = fields[type];
  if (term.kind == TermKind::entity) term = Term::reference_to(Name::parse(fields[v]));
  check_term(term);
  return {Name::parse(fields[e]), Name::parse(fields[a]), term};
}

bool is_schema_name(std::string_view name) {
  return !name.empty() && kind_of_type(name) == TermKind::native;
}

void check_term(const Term& term) {
  switch (term.kind) {
    case TermKind::number:
      return require(is_json_number(term.text), term.text, "a number such as -12.5e3; make it a string");
    case TermKind::boolean:
      return require(term.text == "true" || term.text == "false", term.text,
                     "a boolean; write true or false");
    case TermKind::tagged:
      return require(is_language_tag(term.qualifier), term.qualifier, "a language tag such as en or pt-BR");
    case TermKind::typed:
      return require(is_absolute_iri(term.qualifier), term.qualifier,
                     "a datatype; write an absolute IRI such as http://www.w3.org/2001/XMLSchema#date");
    case TermKind::native:
      return require(is_schema_name(term.qualifier), term.qualifier, "the name of a value schema");
    case TermKind::string:
    case TermKind::entity:
      return;
  }
}

}  // namespace bbg
