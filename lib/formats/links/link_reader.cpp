#include "bbg/formats/links/link_reader.h"

#include "bbg/base/text.h"
#include "bbg/formats/format_names.h"
#include "bbg/formats/links/link_sources.h"

namespace bbg {
namespace {

constexpr FormatNames<LinkFormat, 5> link_formats{{"csv", "tsv", "edges", "json", "jsonl"}};

std::optional<LinkFormat> link_format_of(const TextInput& input, const LinkOptions& options) {
  input.refuse_markup("convert it to CSV, JSON or an edge list");
  const std::string extension = input.extension();
  if (extension == "nt" || extension == "ttl") input.fail_at(0, "RDF holds facts; give it to 'bbg add'");
  if (extension == "dot" || extension == "gv" || extension == "gml")
    input.fail_at(0, "DOT and GML cannot be read; convert it to CSV, JSON or an edge list");
  if (extension == "edges" || extension == "edgelist" || extension == "el") {
    const char separator = options.separator.value_or(' ');
    return separator == ' ' || separator == '\t' ? LinkFormat::edges : LinkFormat::csv;
  }
  if (const std::optional<LinkFormat> format = link_formats.find(extension)) return format;
  if (extension == "tab") return LinkFormat::tsv;
  const std::string_view text = trim(input.text());
  if (extension == "ndjson" || text.starts_with('{') || text.starts_with('[')) return LinkFormat::json;
  return std::nullopt;
}

}  // namespace

LinkFormat link_format_named(std::string_view name) {
  return link_formats.named(name, "links");
}

void read_links(const TextInput& input, const LinkOptions& options, SignalBuilder& links,
                Reporter& reporter) {
  const LinkReading reading{input, options.format ? options.format : link_format_of(input, options), options,
                            links, reporter};
  const bool is_json = reading.format == LinkFormat::json || reading.format == LinkFormat::jsonl;
  is_json ? read_json_links(reading) : read_table_links(reading);
}

}  // namespace bbg
