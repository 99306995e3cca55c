// Reads facts from tables, JSON and RDF. Names are taken exactly as they are written, and so are values
// unless the options ask for types.
#pragma once

#include <functional>

#include "bbg/text/text_input.h"
#include "bbg/trible/fact.h"

namespace bbg {

enum class FactFormat { csv, tsv, json, jsonl, nt, ttl, facts };

/// The format with a name such as "csv". Throws `invalid_input` for an unknown name.
[[nodiscard]] FactFormat fact_format_named(std::string_view name);

struct FactOptions {
  std::optional<FactFormat> format;  ///< If unset, chosen by extension, or else by content.
  std::optional<char> separator;
  std::optional<std::string> id;     ///< The column (a name, or a number from 1) or key that names entities.
  std::vector<std::string> vectors;  ///< JSON keys whose arrays of numbers stay whole, as one string.
  /// If set, called where the input says that an attribute has no value: for an empty or missing cell, a JSON
  /// null and an empty JSON array. The names are valid only during the call.
  std::function<void(const Name& entity, const Name& attribute)> on_no_value;
  /// Reads numbers, booleans and dates as such, by a header's suffix, an RDF datatype or a whole column.
  bool typed = false;
  std::vector<std::string> types;   ///< Each is NAME=TYPE, for a column, a key or a predicate.
  std::optional<std::string> base;  ///< The absolute IRI that relative ones in Turtle are resolved against.
};

/// Gives every fact of `input` to `sink`. Bad input, or a fact that `sink` refuses, throws
/// `invalid_input` with its file and line; `sink` has by then seen the facts before it.
void read_facts(const TextInput& input, const FactOptions& options, FactSink& sink, Reporter& reporter);

}  // namespace bbg
