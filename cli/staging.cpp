#include "staging.h"

#include "bbg/base/text.h"
#include "bbg/formats/facts/blank_matching.h"
#include "bbg/repo/readable_state.h"

namespace bbg::cli {

FactCounts stage_edits(Context& context, const std::function<FactPatch(GraphEditor&)>& work_out) {
  Repository& repository = context.repository();
  const File turn = repository.take_turn();
  const Stage stage(context.location());
  Staged earlier = stage.load(stage.list());
  Staged step;
  read_current_state(repository, [&](StateReader& state, const HashSuite& suite) {
    GraphEditor editor(state, suite, earlier.facts);
    step.facts = work_out(editor);
  });
  const FactCounts counts = FactCounts::of(step.facts.graphs);
  if (counts.added + counts.removed > 0) stage.add(step);
  return counts;
}

void match_blank_nodes(Context& context, GraphEditor& editor, std::string_view graph, FactChange& facts) {
  if (has_blank_nodes(facts))
    keep_blank_nodes(facts, editor.facts_in(graph), editor.labels(), context.console());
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
