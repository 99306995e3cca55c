#include "bbg/base/text.h"
#include "bbg/formats/facts/blank_matching.h"
#include "bbg/repo/changes/patch_trimming.h"

#include "fact_input.h"
#include "staging.h"

namespace bbg::cli {
namespace {

GraphEdit replacement(Context& context, GraphEditor& editor, const std::string& graph, FactChange& facts) {
  const Tribles current = editor.facts_in(graph);
  keep_blank_nodes(facts, current, editor.labels(), context.console());
  GraphEdit edit = GraphEdit::between(current, facts.content);
  if (edit.removed.size() * 2 > current.size()) {
    context.console().warn(concat("this removes ", edit.removed.size(), " of the ",
                                  counted(current.size(), "fact"), " in ",
                                  graph.empty() ? "the unnamed graph" : "graph " + quote(graph),
                                  "; 'bbg diff --staged' lists them, and 'bbg reset' takes it back"));
  }
  return edit;
}

Exit stage_difference(Context& context, const Arguments& arguments, const std::string& graph,
                      FactInput input) {
  FactChange& facts = input.facts;
  const auto work_out = [&](GraphEditor& editor) {
    GraphEdit edit = arguments.has("--replace") ? replacement(context, editor, graph, facts)
                                                : editor.update(graph, facts, input.empty_cells);
    FactPatch patch{{}, std::move(facts.metadata), std::move(facts.blobs), std::move(facts.attachments)};
    patch.graphs[graph] = std::move(edit);
    drop_unused_parts(patch);
    return patch;
  };
  const FactCounts counts =
      stage_edits(context, work_out, arguments.has("--replace") ? std::optional(graph) : std::nullopt);
  context.report(concat("Staged ", summary_of(counts)), [&](JsonWriter& json) {
    json.field("facts", facts.content.size()).field("blobs", input.blobs);
    json.field("added", counts.added).field("removed", counts.removed);
  });
  return Exit::done;
}

Exit run_add(Context& context, const Arguments& arguments) {
  if (arguments.has("--update") && arguments.has("--replace"))
    fail(ErrorKind::invalid_input, "give --update or --replace, not both");
  const std::string graph = chosen_graph(arguments).value_or("");
  FactInput input = read_fact_files(context, arguments, arguments.all("FILE"));
  if (arguments.has("--update") || arguments.has("--replace"))
    return stage_difference(context, arguments, graph, std::move(input));

  const std::size_t count = input.facts.content.size();
  if (count > 0) Stage(context.location()).add({FactPatch::adding(std::move(input.facts), graph)});
  context.report(concat("Staged ", counted(count, "fact")),
                 [&](JsonWriter& json) { json.field("facts", count).field("blobs", input.blobs); });
  return Exit::done;
}

}  // namespace

Command add_command() {
  std::vector<Parameter> parameters = with_fact_input_options({
      {"FILE", Takes::many, "Plain or zstd-compressed; - is standard input", ValueKind::file},
      {"--graph", Takes::value, "Put them in this graph instead of the unnamed one", "NAME"},
      {"--update", Takes::flag, "Also remove the other values of each entity and attribute in the files"},
      {"--replace", Takes::flag, "Also remove all else, so that the graph equals the files"},
  });
  parameters.emplace_back("--blob", Takes::flag,
                          "Store each file as it is, with facts for its content and size");
  return {"add", "Stage the facts in some files, all or none", "bbg add airports.csv --id code",
          std::move(parameters), run_add};
}

}  // namespace bbg::cli
