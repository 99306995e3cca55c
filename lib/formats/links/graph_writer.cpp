#include "bbg/formats/links/graph_writer.h"

#include <unordered_map>

#include "bbg/base/concat.h"
#include "bbg/base/json_writer.h"
#include "bbg/formats/drawing_text.h"
#include "bbg/formats/format_names.h"

namespace bbg {
namespace {

using Axons = std::span<const NamedAxon>;

constexpr FormatNames<GraphOutput, 4> graph_formats{{"csv", "jsonl", "dot", "graphml"}};

void write_csv(Axons axons, CsvWriter csv) {
  csv.cell("from").cell("to").cell("weight").end_row();
  for (const NamedAxon& axon : axons) {
    const bool repeats_header = axon.from == "from" && axon.to == "to";
    csv.cell(repeats_header ? "text:from" : axon.from).cell(axon.to).cell(concat(axon.weight)).end_row();
  }
}

void write_jsonl(Axons axons, const TextOutput& output) {
  for (const NamedAxon& axon : axons) {
    JsonWriter json;
    json.begin_object()
        .field("from", axon.from)
        .field("to", axon.to)
        .field("weight", axon.weight)
        .end_object();
    output(json.take() + '\n');
  }
}

/// A weight is a label, since DOT's own `weight` steers the layout and overflows at 32 bits.
void write_dot(Axons axons, const TextOutput& output) {
  output("digraph {\n");
  for (const NamedAxon& axon : axons) {
    output(concat("  ", dot_string(axon.from), " -> ", dot_string(axon.to), " [label=", axon.weight, "];\n"));
  }
  output("}\n");
}

/// Nodes are numbered, since a GraphML id cannot be any text.
void write_graphml(Axons axons, const TextOutput& output) {
  output(R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="long"/>
  <graph edgedefault="directed">
)");
  std::unordered_map<std::string_view, std::size_t> numbers;
  for (const NamedAxon& axon : axons) {
    for (const std::string_view name : {axon.from, axon.to}) {
      const std::size_t number = numbers.size();
      if (!numbers.try_emplace(name, number).second) continue;
      output(
          concat("    <node id=\"n", number, R"("><data key="name">)", xml_text(name), "</data></node>\n"));
    }
  }
  for (const NamedAxon& axon : axons) {
    output(concat("    <edge source=\"n", numbers.at(axon.from), "\" target=\"n", numbers.at(axon.to),
                  R"("><data key="weight">)", axon.weight, "</data></edge>\n"));
  }
  output("  </graph>\n</graphml>\n");
}

}  // namespace

GraphOutput graph_output_named(std::string_view name) {
  return graph_formats.named(name, "graphs");
}

void write_graph(GraphOutput format, std::span<const NamedAxon> axons, const TextOutput& output,
                 CsvStyle style) {
  switch (format) {
    case GraphOutput::csv:
      return write_csv(axons, {style, output});
    case GraphOutput::jsonl:
      return write_jsonl(axons, output);
    case GraphOutput::dot:
      return write_dot(axons, output);
    case GraphOutput::graphml:
      return write_graphml(axons, output);
  }
}

}  // namespace bbg
