#include "bbg/formats/facts/fact_writer.h"

#include "bbg/base/concat.h"
#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/rdf/rdf_names.h"
#include "bbg/formats/rdf/rdf_terms.h"

namespace bbg {
namespace {

bool is_bare(const Term& term) {
  return term.kind == TermKind::number || term.kind == TermKind::boolean;
}

void append_json(std::string& line, const Fact& fact) {
  JsonWriter json;
  write_fact_fields(json.begin_object(), fact);
  line += json.end_object().take();
}

void append_triple(std::string& line, const Fact& fact) {
  append_rdf_node(line, fact.entity);
  append_iri_of_name(line += ' ', fact.attribute);
  append_rdf_object(line += ' ', fact.value);
  line += " .";
}

class LineWriter final : public FactSink {
 public:
  using Append = void (*)(std::string&, const Fact&);

  LineWriter(Append append, TextOutput output) : append_(append), output_(std::move(output)) {}

  void add(const Fact& fact) override {
    line_.clear();
    append_(line_, fact);
    output_(line_ += '\n');
  }

 private:
  Append append_;
  TextOutput output_;
  std::string line_;
};

class CsvFactWriter final : public FactSink {
 public:
  CsvFactWriter(CsvStyle style, TextOutput output) : csv_(style, std::move(output)) {
    for (const std::string_view name : FactForm::names) csv_.cell(name);
    csv_.end_row();
  }

  void add(const Fact& fact) override {
    const FactForm form = FactForm::qualifiers_of(fact.value);
    csv_.cell(fact.entity.spelling()).cell(fact.attribute.spelling());
    fact.value.kind == TermKind::entity ? csv_.cell(fact.value.entity().spelling())
                                        : csv_.cell(fact.value.text);
    for (const std::string_view qualifier : std::span(form.fields).subspan(FactForm::type))
      qualifier.empty() ? csv_.no_value() : csv_.cell(qualifier);
    csv_.end_row();
  }

 private:
  CsvWriter csv_;
};

/// A name for display, in angle brackets if it could be taken for several names.
std::string shown(const Name& name) {
  const std::string spelling = name.spelling();
  return spelling.find_first_of(" \"<") == std::string::npos ? spelling : concat('<', spelling, '>');
}

std::string shown(const Term& term) {
  if (is_bare(term)) return std::string(term.text);
  if (term.kind == TermKind::entity) {
    const bool looks_bare = is_json_number(term.text) || term.text == "true" || term.text == "false";
    return looks_bare ? concat('<', term.text, '>') : shown(term.entity());
  }
  std::string text;
  append_quoted(text, term.text);
  if (term.kind == TermKind::string) return text;
  return concat(text, term.kind == TermKind::tagged ? "@" : "^^", term.qualifier);
}

}  // namespace

std::unique_ptr<FactSink> fact_writer(FactOutput format, TextOutput output, CsvStyle style) {
  if (format == FactOutput::csv) return std::make_unique<CsvFactWriter>(style, std::move(output));
  return std::make_unique<LineWriter>(format == FactOutput::nt ? append_triple : append_json,
                                      std::move(output));
}

void write_fact_fields(JsonWriter& json, const Fact& fact) {
  const FactForm form = FactForm::qualifiers_of(fact.value);
  json.field("e", fact.entity.spelling()).field("a", fact.attribute.spelling()).key("v");
  if (is_bare(fact.value)) {
    json.literal(fact.value.text);
    return;
  }
  fact.value.kind == TermKind::entity ? json.value(fact.value.entity().spelling())
                                      : json.value(fact.value.text);
  for (const FactForm::Field field : {FactForm::type, FactForm::datatype, FactForm::lang}) {
    if (!form.fields[field].empty()) json.field(FactForm::names[field], form.fields[field]);
  }
}

std::string term_line(const Term& term) {
  return printable(shown(term));
}

std::string fact_line(const Fact& fact) {
  return printable(concat(shown(fact.entity), ' ', shown(fact.attribute), ' ', shown(fact.value)));
}

}  // namespace bbg
