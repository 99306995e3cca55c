// Reads links from CSV, TSV, edge lists, JSON and JSON Lines. Names are taken as they are written.
#pragma once

#include "bbg/signing/signal_builder.h"
#include "bbg/text/text_input.h"

namespace bbg {

enum class LinkFormat { csv, tsv, edges, json, jsonl };

/// The format with a name such as "csv". Throws `invalid_input` for an unknown name.
[[nodiscard]] LinkFormat link_format_named(std::string_view name);

struct LinkOptions {
  std::optional<LinkFormat> format;  ///< If unset, chosen by extension, or else by content.
  std::optional<char> separator;
  bool has_header = true;

  // The columns to read. Each is a name, or a number counting from 1.
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::optional<std::string> amount;
  std::optional<std::string> valence;
};

/// Adds every link of `input` to `links`. A bad row throws `invalid_input` with its file and line.
void read_links(const TextInput& input, const LinkOptions& options, SignalBuilder& links, Reporter& reporter);

}  // namespace bbg
