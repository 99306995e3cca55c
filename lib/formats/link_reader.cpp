#include "bbg/formats/link_reader.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/formats/link_columns.h"

namespace bbg {
namespace {

/// Indexed by LinkFormat.
constexpr std::array<std::string_view, 5> format_names{"csv", "tsv", "edges", "json", "jsonl"};

std::optional<LinkFormat> find_format(std::string_view name) {
  const auto* found = std::ranges::find(format_names, name);
  if (found == format_names.end()) return std::nullopt;
  return static_cast<LinkFormat>(found - format_names.begin());
}

/// Nothing if it takes a look at the rows to tell a table from an edge list.
std::optional<LinkFormat> format_of(const TextInput& input) {
  const std::string extension = input.extension();
  if (const std::optional<LinkFormat> format = find_format(extension)) return format;
  if (extension == "tab") return LinkFormat::tsv;
  if (extension == "edgelist" || extension == "el") return LinkFormat::edges;
  const std::string_view text = trim(input.text());
  if (extension == "ndjson" || text.starts_with('{') || text.starts_with('[')) return LinkFormat::json;
  return std::nullopt;
}

}  // namespace

LinkFormat link_format_named(std::string_view name) {
  if (const std::optional<LinkFormat> format = find_format(name)) return *format;
  fail(ErrorKind::invalid_input, quote(name),
       " is not a format of links; use one of: ", join(format_names, ", "));
}

void read_links(const TextInput& input, const LinkOptions& options, SignalBuilder& links,
                Reporter& reporter) {
  LinkOptions settled = options;
  if (!settled.format) settled.format = format_of(input);
  const bool is_json = settled.format == LinkFormat::json || settled.format == LinkFormat::jsonl;
  (is_json ? read_json_links : read_table_links)(input, settled, links, reporter);
}

}  // namespace bbg
