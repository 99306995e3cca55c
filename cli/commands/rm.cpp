#include "bbg/base/text.h"

#include "fact_input.h"
#include "staging.h"

namespace bbg::cli {
namespace {

FactPattern pattern_in(const Arguments& arguments) {
  const auto word = [&](std::string_view key) {
    std::optional<std::string> found = arguments.find(key);
    if (found && !is_utf8(*found)) fail(ErrorKind::invalid_input, quote(*found), " is not UTF-8");
    return found == any_word ? std::nullopt : found;
  };
  const std::optional<std::string> value = word("V");
  return {word("E"), word("A"), value ? std::optional(std::string(value_in_word(*value))) : std::nullopt};
}

Exit run_rm(Context& context, const Arguments& arguments) {
  const std::optional<std::string> graph = chosen_graph(arguments);
  const bool by_file = arguments.has("--file");
  if (arguments.has("E") ? by_file : !by_file && !graph)
    fail(ErrorKind::invalid_input, "name an entity, or give --file or --graph; see 'bbg rm --help'");
  FactChange listed =
      by_file ? read_fact_files(context, arguments, arguments.all("--file")).facts : FactChange();

  const FactCounts counts = stage_edits(context, [&](GraphEditor& editor) {
    if (by_file) {
      match_blank_nodes(context, editor, graph.value_or(""), listed);
      return FactPatch{editor.removal_of(listed.content, graph)};
    }
    if (arguments.has("E")) return FactPatch{editor.removal_of(editor.find(pattern_in(arguments)), graph)};
    FactPatch whole;
    whole.graphs[graph.value()].removed = editor.facts_in(*graph);
    return whole;
  });
  if (counts.removed == 0)
    fail(ErrorKind::invalid_input,
         "no fact matches, so nothing was staged; 'bbg describe' shows what is here");
  context.report(concat("Staged the removal of ", counted(counts.removed, "fact")),
                 [&](JsonWriter& json) { json.field("removed", counts.removed); });
  return Exit::done;
}

}  // namespace

Command rm_command() {
  return {"rm",
          "Stage the removal of facts; the history keeps them",
          "bbg rm LHR runways",
          with_fact_input_options({
              {"E", Takes::optional, "The entity; _ is any"},
              {"A", Takes::optional, "The attribute; any by default"},
              {"V", Takes::optional, "The value; any by default"},
              {"--file", Takes::value, "Remove the facts that this file has", "FILE", ValueKind::file},
              graph_option,
          }),
          run_rm,
          "Without --graph, a fact leaves every graph that has it. With only --graph, the whole graph goes."};
}

}  // namespace bbg::cli
