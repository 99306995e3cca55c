#include "bbg/formats/facts/fact_reader.h"

#include "bbg/base/iri.h"
#include "bbg/formats/facts/fact_sources.h"
#include "bbg/formats/facts/typing_sink.h"
#include "bbg/formats/format_names.h"

namespace bbg {
namespace {

constexpr FormatNames<FactFormat, 7> fact_formats{{"csv", "tsv", "json", "jsonl", "nt", "ttl", "facts"}};

bool starts_like_turtle(std::string_view text) {
  while (text.starts_with('#')) text = trim(text.substr(std::min(text.find_first_of("\r\n"), text.size())));
  if (text.starts_with('<') || text.starts_with("_:")) return true;
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  const std::size_t keyword_start = line.starts_with('@') ? 1 : 0;
  const std::string keyword = ascii_lower(line.substr(0, line.find_first_of(" \t<:")).substr(keyword_start));
  return (keyword == "prefix" || keyword == "base") && line.find('<') != std::string_view::npos;
}

FactFormat fact_format_of(const TextInput& input) {
  input.refuse_markup("convert it to Turtle, N-Triples, JSON or CSV");
  const std::string extension = input.extension();
  if (const std::optional<FactFormat> format = fact_formats.find(extension)) return *format;
  if (extension == "tab") return FactFormat::tsv;
  const std::string_view text = trim(input.text());
  if (extension == "ndjson" || text.starts_with('{') || text.starts_with('[')) return FactFormat::json;
  // N-Triples is a subset of Turtle, and a table's separator is found from its rows.
  return starts_like_turtle(text) ? FactFormat::ttl : FactFormat::csv;
}

void read_with_types(const FactReading& reading, void (*read)(const FactReading&)) {
  if (!reading.options.typed && reading.options.types.empty()) return read(reading);
  TypingSink sink(reading);
  read({reading.input, reading.format, reading.options, sink, reading.reporter});
  sink.warn_of_unused_types();
}

void check_fact_options(const FactReading& reading) {
  for (const std::string& type : reading.options.types) std::ignore = DeclaredType::parse(type);
  const std::optional<std::string>& base = reading.options.base;
  if (!base) return;
  if (!is_utf8(*base) || !is_absolute_iri(*base)) {
    fail(ErrorKind::invalid_input, "--base takes an absolute IRI such as https://example.org/data/, not ",
         quote(*base));
  }
  if (reading.format != FactFormat::ttl && reading.format != FactFormat::nt)
    reading.reporter.warn(concat(reading.input.name(), " is not RDF, so --base does not apply to it"));
}

}  // namespace

FactFormat fact_format_named(std::string_view name) {
  return fact_formats.named(name, "facts", ", tribles");
}

void read_facts(const TextInput& input, const FactOptions& options, FactSink& sink, Reporter& reporter) {
  const FactReading reading{input, options.format ? *options.format : fact_format_of(input), options, sink,
                            reporter};
  check_fact_options(reading);
  switch (reading.format) {
    case FactFormat::csv:
    case FactFormat::tsv:
      return read_table_facts(reading);
    case FactFormat::json:
    case FactFormat::jsonl:
    case FactFormat::facts:
      return read_with_types(reading, read_json_facts);
    case FactFormat::nt:
    case FactFormat::ttl:
      return read_with_types(reading, read_rdf_facts);
  }
}

}  // namespace bbg
