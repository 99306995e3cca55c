#include "bbg/formats/facts/fact_drawing.h"

#include "bbg/base/concat.h"
#include "bbg/formats/drawing_text.h"

namespace bbg {

FactDrawing::FactDrawing(Format format, TextOutput output) : format_(format), output_(std::move(output)) {
  output_(format_ == Format::dot ? "digraph {\n" : R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="node" attr.name="name" attr.type="string"/>
  <key id="kind" for="node" attr.name="kind" attr.type="string"/>
  <key id="label" for="edge" attr.name="label" attr.type="string"/>
  <graph edgedefault="directed">
)");
}

void FactDrawing::add(const Fact& fact) {
  const Term& value = fact.value;
  const std::size_t from = entity_node(fact.entity);
  const std::size_t to =
      value.kind == TermKind::entity
          ? entity_node(value.entity())
          : write_node(value.kind == TermKind::tagged ? concat(value.text, '@', value.qualifier)
                                                      : concat(value.text),
                       false);
  const std::string label = fact.attribute.spelling();
  output_(format_ == Format::dot ? concat("  n", from, " -> n", to, " [label=", dot_string(label), "];\n")
                                 : concat("    <edge source=\"n", from, "\" target=\"n", to,
                                          R"("><data key="label">)", xml_text(label), "</data></edge>\n"));
}

void FactDrawing::finish() {
  output_(format_ == Format::dot ? "}\n" : "  </graph>\n</graphml>\n");
}

std::size_t FactDrawing::entity_node(const Name& entity) {
  const auto [node, is_new] = entities_.try_emplace(entity.spelling());
  if (is_new) node->second = write_node(node->first, true);
  return node->second;
}

std::size_t FactDrawing::write_node(std::string_view name, bool is_entity) {
  output_(format_ == Format::dot
              ? concat("  n", nodes_, " [label=", dot_string(name), is_entity ? "" : ", shape=box", "];\n")
              : concat("    <node id=\"n", nodes_, R"("><data key="name">)", xml_text(name),
                       R"(</data><data key="kind">)", is_entity ? "entity" : "value", "</data></node>\n"));
  return nodes_++;
}

}  // namespace bbg
