#include "bbg/repo/checkout.h"

#include "bbg/base/text.h"
#include "bbg/formats/fact_writer.h"
#include "bbg/formats/succinct_archive.h"

#include "context.h"

namespace bbg::cli {
namespace {

FactOutput output_named(std::string_view name) {
  if (name == "facts") return FactOutput::facts;
  if (name == "nt") return FactOutput::nt;
  if (name == "csv") return FactOutput::csv;
  fail(ErrorKind::invalid_input, quote(name),
       " is not a format of facts; use one of: facts, nt, csv, tribles, succinct");
}

Exit run_checkout(Context& context, const Arguments& arguments) {
  const std::string format = arguments.find("--format").value_or("facts");
  const bool is_binary = format == "tribles" || format == "succinct";
  const auto output = is_binary ? std::nullopt : std::optional(output_named(format));
  Console& console = context.console();
  if (is_binary && console.output_is_terminal())
    fail(ErrorKind::invalid_input, "the format ", format, " is binary; send it to a file or a pipe");

  Store& store = context.repository().store();
  const std::vector<Commit> commits = context.selected_commits();
  const Tribles facts = facts_of(store, commits);
  if (format == "tribles") {
    console.write(as_text(std::as_bytes(std::span(facts))));
    return Exit::done;
  }
  std::vector<Handle> ids;
  std::ranges::transform(commits, std::back_inserter(ids), &Commit::id);
  if (!output) {
    const ByteWriter archive =
        write_succinct_archive(facts, labels_of(store, ids), store, context.runtime().threads);
    console.write(as_text(archive.view()));
    return Exit::done;
  }
  name_facts(store, ids, facts, *fact_writer(*output, [&](std::string_view text) { console.write(text); }));
  return Exit::done;
}

}  // namespace

Command checkout_command() {
  return {"checkout",
          "Print the facts of some commits; it does not change the current branch",
          "bbg checkout HEAD~2.. --format nt",
          {selector_words,
           {"--format", Takes::value,
            "facts (JSON Lines; the default), nt, csv, tribles, or succinct (for query --archive)", "FORMAT"},
           at_option},
          run_checkout,
          std::string(selector_notes)};
}

}  // namespace bbg::cli
