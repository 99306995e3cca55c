#include "bbg/base/text.h"
#include "bbg/formats/facts/blank_matching.h"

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

/// The file's facts with its blank nodes named as in `graph`, if the graph has just those nodes. A file is
/// only a part of a graph, so a node that is merely alike may belong to something else.
Tribles as_in_graph(Context& context, GraphEditor& editor, FactChange& file, std::string_view graph) {
  if (!has_blank_nodes(file)) return file.content;
  const Tribles current = editor.facts_in(graph);
  FactChange matched = file;
  keep_blank_nodes(matched, current, editor.labels(), context.console());
  const auto is_whole = [&](const Trible& fact) {
    return !facts_about(file.content, fact.entity).empty() ||
           facts_about(matched.content, fact.entity).size() == facts_about(current, fact.entity).size();
  };
  const bool fits =
      std::ranges::includes(current, matched.content) && std::ranges::all_of(matched.content, is_whole);
  return fits ? matched.content : file.content;
}

GraphEdits removal_of_file(Context& context, GraphEditor& editor, FactChange& file,
                           const std::optional<std::string>& graph) {
  const Tribles facts = as_in_graph(context, editor, file, graph.value_or(""));
  GraphEdits edits = editor.removal_of(facts, graph);
  Tribles absent = facts;
  for (const auto& [name, edit] : edits) absent = difference_of(absent, edit.removed);
  if (!absent.empty() && !edits.empty()) {
    context.console().warn(
        concat("the file has ", counted(absent.size(), "fact"),
               " that matched nothing; give the --graph and the options that it was added with"));
  }
  return edits;
}

Exit run_rm(Context& context, const Arguments& arguments) {
  const std::optional<std::string> graph = chosen_graph(arguments);
  const bool by_file = arguments.has("--file");
  if (arguments.has("E") ? by_file : !by_file && !graph)
    fail(ErrorKind::invalid_input, "name an entity, or give --file or --graph; see 'bbg rm --help'");
  FactChange listed =
      by_file ? read_fact_files(context, arguments, arguments.all("--file")).facts : FactChange();

  const FactCounts counts = stage_edits(context, [&](GraphEditor& editor) {
    if (by_file) return FactPatch{removal_of_file(context, editor, listed, graph)};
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
