// Writes names and values as the terms of N-Triples.
#pragma once

#include "bbg/trible/fact.h"

namespace bbg {

inline constexpr std::string_view xsd_namespace = "http://www.w3.org/2001/XMLSchema#";

/// Appends `text` in quotes, with the escapes of canonical N-Triples.
void append_quoted(std::string& line, std::string_view text);

/// Appends a blank node's label, or else an IRI.
void append_rdf_node(std::string& line, const Name& name);

/// Throws as `check_term` does.
void append_rdf_object(std::string& line, const Term& term);

/// The XML Schema type, such as "decimal", of a number or boolean that is written without quotes.
[[nodiscard]] std::string_view xsd_type_of(std::string_view bare);

}  // namespace bbg
