// Writes weighted links: as CSV or JSON Lines that read_links reads back, or for drawing tools.
#pragma once

#include <cstdint>
#include <span>

#include "bbg/formats/tables/csv_writer.h"

namespace bbg {

/// A weighted edge, with both ends spelled as ParticleRef::spelling does.
struct NamedAxon {
  std::string_view from;
  std::string_view to;
  std::uint64_t weight;
};

enum class GraphOutput { csv, jsonl, dot, graphml };

/// The format with a name such as "dot". Throws `invalid_input` for an unknown name.
[[nodiscard]] GraphOutput graph_output_named(std::string_view name);

void write_graph(GraphOutput format, std::span<const NamedAxon> axons, const TextOutput& output,
                 CsvStyle style = CsvStyle::exact);

}  // namespace bbg
