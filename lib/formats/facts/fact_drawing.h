// Writes facts as a graph for drawing tools. An entity is a node, and a fact is an edge labelled with its
// attribute. A value that is no entity gets a node for each fact, so that a common one does not become a hub.
#pragma once

#include <unordered_map>

#include "bbg/base/text_output.h"
#include "bbg/trible/fact.h"

namespace bbg {

class FactDrawing final : public FactSink {
 public:
  enum class Format { dot, graphml };

  /// Writes the start of the graph.
  FactDrawing(Format format, TextOutput output);

  void add(const Fact& fact) override;
  /// Writes the end of the graph.
  void finish();

 private:
  /// These two return the node's number.
  std::size_t entity_node(const Name& entity);
  std::size_t write_node(std::string_view name, bool is_entity);

  Format format_;
  TextOutput output_;
  std::unordered_map<std::string, std::size_t> entities_;
  std::size_t nodes_ = 0;
};

}  // namespace bbg
