// How names, ids and value schemas that RDF has no word for are spelled as IRIs under urn:bbg:, and read
// back.
#pragma once

#include "bbg/trible/fact.h"

namespace bbg {

/// Whether `name` is "_:" and a label that N-Triples allows.
[[nodiscard]] bool is_blank_node(std::string_view name);

/// Appends an absolute IRI, in angle brackets.
void append_iri_of_name(std::string& out, const Name& name);
void append_iri_of_schema(std::string& out, std::string_view schema);

/// The inverse of `append_iri_of_name`; any other IRI names itself. The text may be kept in `buffer`.
[[nodiscard]] Name name_of_iri(std::string_view iri, std::string& buffer);

/// A literal with a datatype: `native` if that is a schema's IRI, and otherwise `typed`.
[[nodiscard]] Term typed_literal(std::string_view text, std::string_view datatype, std::string& buffer);

}  // namespace bbg
