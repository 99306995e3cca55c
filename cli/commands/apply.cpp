#include "bbg/formats/rdf/rdf_patch.h"
#include "bbg/repo/changes/patch_builder.h"

#include "staging.h"

namespace bbg::cli {
namespace {

Exit run_apply(Context& context, const Arguments& arguments) {
  PatchBuilder builder(context.repository().store());
  read_patch(
      TextInput::load(arguments.get("FILE"), data_limit, context.console()),
      [&](const PatchRow& row) { builder.add(row.graph, row.fact, row.is_added); }, context.console());
  FactPatch patch = builder.finish();
  if (patch.graphs.empty()) context.console().warn("the patch lists no change");

  std::size_t absent = 0;
  const FactCounts counts = stage_edits(context, [&](GraphEditor& editor) {
    absent = 0;
    for (const auto& [graph, edit] : patch.graphs)
      absent += edit.removed.size() - FactCounts::of(editor.removal_of(edit.removed, graph)).removed;
    return std::move(patch);
  });
  if (absent > 0) {
    context.console().warn(concat("the patch removes ", counted(absent, "fact"),
                                  " that the branch does not have; it may be for another version"));
  }
  context.report(concat("Staged ", summary_of(counts)), [&](JsonWriter& json) {
    json.field("added", counts.added).field("removed", counts.removed);
  });
  return Exit::done;
}

}  // namespace

Command apply_command() {
  return {
      "apply",
      "Stage the additions and removals in an RDF Patch",
      "bbg apply fix.rdfp",
      {{"FILE", Takes::one, "As 'bbg diff --format patch' writes it; - is standard input", ValueKind::file}},
      run_apply};
}

}  // namespace bbg::cli
