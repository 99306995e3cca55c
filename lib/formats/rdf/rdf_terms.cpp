#include "bbg/formats/rdf/rdf_terms.h"

#include "bbg/base/code_point.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/rdf/rdf_names.h"

namespace bbg {

void append_quoted(std::string& line, std::string_view text) {
  constexpr std::u32string_view escaped = U"\"\\\b\t\n\f\r";
  line += '"';
  while (!text.empty()) {
    const char32_t code = take_code_point(text);
    if (const std::size_t found = escaped.find(code); found != std::u32string_view::npos) {
      line += {'\\', "\"\\btnfr"[found]};
    } else if (is_control(code) || code == 0xfffe || code == 0xffff) {
      append_hex(line += "\\u", code, 4);
    } else {
      append_utf8(line, code);
    }
  }
  line += '"';
}

void append_rdf_node(std::string& line, const Name& name) {
  if (is_blank_node(name.text)) {
    line += name.text;
  } else {
    append_iri_of_name(line, name);
  }
}

std::string_view xsd_type_of(std::string_view bare) {
  if (bare == "true" || bare == "false") return "boolean";
  if (bare.find_first_of("eE") != std::string_view::npos) return "double";
  return bare.find('.') == std::string_view::npos ? "integer" : "decimal";
}

void append_rdf_object(std::string& line, const Term& term) {
  if (term.kind == TermKind::entity) return append_rdf_node(line, term.entity());
  check_term(term);
  append_quoted(line, term.text);
  if (term.kind == TermKind::tagged) line.append("@").append(term.qualifier);
  if (term.kind == TermKind::typed) append_iri_of_name(line += "^^", {term.qualifier});
  if (term.kind == TermKind::native) append_iri_of_schema(line += "^^", term.qualifier);
  if (term.kind == TermKind::number || term.kind == TermKind::boolean)
    line.append("^^<").append(xsd_namespace).append(xsd_type_of(term.text)).append(">");
}

}  // namespace bbg
