#include "bbg/repo/commits/checkout.h"

#include "bbg/formats/facts/fact_writer.h"
#include "bbg/formats/format_names.h"
#include "bbg/repo/changes/fact_history.h"
#include "bbg/succinct/succinct_archive.h"

#include "fact_input.h"
#include "output_format.h"

namespace bbg::cli {
namespace {

constexpr FormatNames<FactOutput, 3> fact_outputs{{"facts", "nt", "csv"}};

Exit run_checkout(Context& context, const Arguments& arguments) {
  const std::string format = chosen_format(arguments, "facts").value_or("facts");
  const bool is_binary = format == "tribles" || format == "succinct";
  const FactOutput text_format =
      is_binary ? FactOutput() : fact_outputs.named(format, "facts", ", tribles, succinct");
  Console& console = context.console();
  if (is_binary && console.output_is_terminal())
    fail(ErrorKind::invalid_input, "the format ", format, " is binary; send it to a file or a pipe");

  Store& store = context.repository().store();
  const std::vector<Commit> commits = context.selected_commits();
  const std::optional<std::string> graph = chosen_graph(arguments);
  const Tribles facts = arguments.has("--ever") ? facts_added_by(store, commits, graph)
                                                : facts_selected(context.repository(), store, commits, graph);
  if (facts.empty() && graph)
    console.warn(concat("graph ", quote(*graph), " has no facts here; 'bbg describe' lists the graphs"));
  if (format == "tribles") {
    console.write(as_text(std::as_bytes(std::span(facts))));
    return Exit::done;
  }
  std::vector<Handle> ids;
  std::ranges::transform(commits, std::back_inserter(ids), &Commit::id);
  if (format == "succinct") {
    const ByteWriter archive =
        write_succinct_archive(facts, labels_of(store, ids), store, context.runtime().threads);
    console.write(as_text(archive.view()));
    return Exit::done;
  }
  name_facts(store, ids, facts, *fact_writer(text_format, console.output(), csv_style(arguments)));
  return Exit::done;
}

constexpr auto fact_output_choices = std::to_array<Choice>({{"facts", "JSON Lines; the default"},
                                                            {"nt"},
                                                            {"csv"},
                                                            {"tribles"},
                                                            {"succinct", "for query --archive"}});

}  // namespace

Command checkout_command() {
  return {"checkout",
          "Print the facts that hold at a commit, or that some commits added",
          "bbg checkout HEAD~2.. --format nt",
          {selector_words,
           {"--format", Takes::value, "How to print them", "FORMAT", fact_output_choices},
           graph_option,
           {"--ever", Takes::flag, "Also print the facts that were added and later removed"},
           spreadsheet_option,
           at_option},
          run_checkout,
          selector_notes,
          selector_listing};
}

}  // namespace bbg::cli
