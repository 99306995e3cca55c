#include "bbg/formats/rdf/rdf_names.h"

#include <algorithm>

#include "bbg/base/code_point.h"
#include "bbg/base/iri.h"
#include "bbg/formats/facts/fact_form.h"

namespace bbg {
namespace {

constexpr std::string_view own_prefix = "urn:bbg:";
constexpr std::string_view name_prefix = "urn:bbg:name:";
constexpr std::string_view id_prefix = "urn:bbg:id:";
constexpr std::string_view schema_prefix = "urn:bbg:schema:";

using CodeRange = std::pair<char32_t, char32_t>;

// From the rule BLANK_NODE_LABEL of the grammar.
constexpr std::array<CodeRange, 16> anywhere_in_label{{{'a', 'z'},
                                                       {'0', '9'},
                                                       {'A', 'Z'},
                                                       {'_', '_'},
                                                       {0xc0, 0xd6},
                                                       {0xd8, 0xf6},
                                                       {0xf8, 0x2ff},
                                                       {0x370, 0x37d},
                                                       {0x37f, 0x1fff},
                                                       {0x200c, 0x200d},
                                                       {0x2070, 0x218f},
                                                       {0x2c00, 0x2fef},
                                                       {0x3001, 0xd7ff},
                                                       {0xf900, 0xfdcf},
                                                       {0xfdf0, 0xfffd},
                                                       {0x10000, 0xeffff}}};
constexpr std::array<CodeRange, 4> later_in_label{
    {{'-', '.'}, {0xb7, 0xb7}, {0x300, 0x36f}, {0x203f, 0x2040}}};

bool is_among(std::span<const CodeRange> ranges, char32_t code) {
  return std::ranges::any_of(ranges,
                             [code](CodeRange range) { return code >= range.first && code <= range.second; });
}

void append_encoded_iri(std::string& out, std::string_view prefix, std::string_view text) {
  append_percent_encoded(out.append("<").append(prefix), text);
  out += '>';
}

bool decode_after(std::string_view prefix, std::string_view iri, std::string& text) {
  return iri.starts_with(prefix) && percent_decode(iri.substr(prefix.size()), text) && !text.empty();
}

}  // namespace

bool is_blank_node(std::string_view name) {
  if (!name.starts_with("_:") || name.size() == 2 || name.ends_with('.')) return false;
  name.remove_prefix(2);
  if (!is_among(anywhere_in_label, take_code_point(name))) return false;
  while (!name.empty()) {
    const char32_t code = take_code_point(name);
    if (!is_among(anywhere_in_label, code) && !is_among(later_in_label, code)) return false;
  }
  return true;
}

void append_iri_of_name(std::string& out, const Name& name) {
  if (!name.has_text()) return append_encoded_iri(out, id_prefix, name.id.hex());
  if (!is_absolute_iri(name.text) || name.text.starts_with(own_prefix)) {
    return append_encoded_iri(out, name_prefix, name.text);
  }
  out.append("<").append(name.text).append(">");
}

void append_iri_of_schema(std::string& out, std::string_view schema) {
  append_encoded_iri(out, schema_prefix, schema);
}

Name name_of_iri(std::string_view iri, std::string& buffer) {
  if (decode_after(name_prefix, iri, buffer)) return {buffer};
  if (iri.starts_with(id_prefix)) {
    const Id id = Id::from_hex(iri.substr(id_prefix.size())).value_or(Id());
    if (id != Id()) return {{}, id};
  }
  return {iri};
}

Term typed_literal(std::string_view text, std::string_view datatype, std::string& buffer) {
  if (decode_after(schema_prefix, datatype, buffer) && is_schema_name(buffer)) {
    return {TermKind::native, text, buffer};
  }
  return {TermKind::typed, text, decode_after(name_prefix, datatype, buffer) ? buffer : datatype};
}

}  // namespace bbg
