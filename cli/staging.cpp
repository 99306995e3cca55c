#include "staging.h"

#include "bbg/base/text.h"
#include "bbg/repo/readable_state.h"

namespace bbg::cli {

FactCounts stage_edits(Context& context, const std::function<FactPatch(GraphEditor&)>& work_out,
                       const std::optional<std::string>& replaced_graph) {
  Repository& repository = context.repository();
  const File turn = repository.take_turn();
  const Stage stage(context.location());
  Staged earlier = stage.load(stage.list());
  Staged step;
  if (const auto head = repository.current_branch().head) step.bases.push_back({*head, replaced_graph});
  read_current_state(repository, [&](StateReader& state, const HashSuite& suite) {
    GraphEditor editor(state, suite, earlier.facts);
    step.facts = work_out(editor);
  });
  const FactCounts counts = FactCounts::of(step.facts.graphs);
  if (counts.added + counts.removed > 0) stage.add(step);
  return counts;
}

std::string summary_of(const FactCounts& counts) {
  return concat(counted(counts.added, "new fact"),
                counts.removed > 0 ? concat(", ", counts.removed, " removed") : "");
}

std::string summary_of(const CommittedCounts& counts) {
  if (counts.links_added + counts.links_removed == 0) return summary_of(counts.facts);
  return concat(summary_of(counts.facts), "; ", counted(counts.links_added, "link"), " added, ",
                counts.links_removed, " removed");
}

void write_counts(JsonWriter& json, const CommittedCounts& counts) {
  json.field("facts", counts.facts.added).field("removed", counts.facts.removed);
  json.field("links", counts.links_added).field("unlinked", counts.links_removed);
}

}  // namespace bbg::cli
