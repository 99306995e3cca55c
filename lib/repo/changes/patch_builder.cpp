#include "bbg/repo/changes/patch_builder.h"

#include "bbg/base/sort.h"
#include "bbg/repo/changes/patch_trimming.h"
#include "bbg/state/facts/graphs.h"

namespace bbg {

void PatchBuilder::add(std::string_view graph, const Fact& fact, bool is_added) {
  check_graph_name(graph, ErrorKind::invalid_input);
  const Trible trible = encoder_.encode(fact);
  Rows& rows = graphs_[std::string(graph)];
  rows.facts.push_back(trible);
  rows.are_added.push_back(is_added);
}

FactPatch PatchBuilder::finish() {
  FactPatch patch = FactPatch::adding(encoder_.finish());
  for (const auto& [graph, rows] : graphs_) {
    GraphEdit& edit = patch.graphs[graph];
    const LargeVector<std::uint32_t> order = order_of<Trible>(rows.facts);
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Trible& fact = rows.facts[order[i]];
      if (i + 1 == order.size() || rows.facts[order[i + 1]] != fact)
        (rows.are_added[order[i]] ? edit.added : edit.removed).push_back(fact);
    }
  }
  drop_unused_parts(patch);
  return patch;
}

}  // namespace bbg
