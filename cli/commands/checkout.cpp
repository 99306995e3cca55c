#include "bbg/repo/checkout.h"

#include "bbg/base/text.h"
#include "bbg/formats/fact_writer.h"

#include "context.h"

namespace bbg::cli {
namespace {

FactOutput output_named(std::string_view name) {
  if (name == "facts") return FactOutput::facts;
  if (name == "nt") return FactOutput::nt;
  if (name == "csv") return FactOutput::csv;
  fail(ErrorKind::invalid_input, quote(name),
       " is not a format of facts; use one of: facts, nt, csv, tribles");
}

Exit run(Context& context, const Arguments& arguments) {
  const std::string format = arguments.find("--format").value_or("facts");
  const auto output = format == "tribles" ? std::nullopt : std::optional(output_named(format));
  Console& console = context.console();
  if (!output && console.output_is_terminal())
    fail(ErrorKind::invalid_input, "tribles are binary; send them to a file or a pipe");

  Store& store = context.repository().store();
  const std::vector<Commit> commits = context.selected_commits();
  const Tribles facts = facts_of(store, commits);
  if (!output) {
    console.write(as_text(std::as_bytes(std::span(facts))));
    return Exit::done;
  }
  std::vector<Handle> ids;
  std::ranges::transform(commits, std::back_inserter(ids), &Commit::id);
  name_facts(store, ids, facts, *fact_writer(*output, [&](std::string_view text) { console.write(text); }));
  return Exit::done;
}

}  // namespace

Command checkout_command() {
  return {"checkout",
          "Print the facts of some commits; it does not change the current branch",
          "bbg checkout HEAD~2.. --format nt",
          {selector_words,
           {"--format", Takes::value, "facts (JSON Lines; the default), nt, csv or tribles", "FORMAT"},
           at_option},
          run,
          std::string(selector_notes)};
}

}  // namespace bbg::cli
