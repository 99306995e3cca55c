#include "bbg/base/text.h"
#include "bbg/formats/link_reader.h"
#include "bbg/formats/table_start.h"

#include "publish.h"

namespace bbg::cli {
namespace {

LinkOptions options_in(const Arguments& arguments) {
  LinkOptions options{.has_header = !arguments.has("--no-header"),
                      .from = arguments.find("--from"),
                      .to = arguments.find("--to"),
                      .amount = arguments.find("--amount"),
                      .valence = arguments.find("--valence")};
  if (const auto format = arguments.find("--format")) options.format = link_format_named(*format);
  if (const auto separator = arguments.find("--separator")) options.separator = separator_named(*separator);
  return options;
}

Exit run(Context& context, const Arguments& arguments) {
  const LinkOptions options = options_in(arguments);
  Repository& repository = context.repository();
  const Author author = context.author();

  auto links = std::make_unique<SignalBuilder>();
  std::vector<std::string> names;
  for (const std::string& file : arguments.all("FILE")) {
    const TextInput input = TextInput::load(file, context.console());
    read_links(input, options, *links, context.console());
    names.push_back(printable(Path(input.name()).filename().string()));
  }
  if (links->link_count() == 0) {
    fail(ErrorKind::invalid_input, "there are no links in ", join(names, ", "), ", so nothing was committed");
  }

  const File turn = repository.take_turn();
  Workspace workspace(repository, repository.current_branch().name, author);
  const Batch batch = workspace.sign(*links);
  links.reset();
  workspace.commit(batch, arguments.find("--message").value_or("Ingest " + join(names, ", ")));
  return publish(context, workspace, counted(batch.link_count(), "link"),
                 [&](JsonWriter& json) { json.field("links", batch.link_count()); });
}

}  // namespace

Command ingest_command() {
  return {"ingest",
          "Commit the links in some files, all or none",
          "bbg ingest packages.csv -m 'Weekly update'",
          {
              {"FILE", Takes::many, "Plain or zstd-compressed; - is standard input"},
              message_option,
              {"--format", Takes::value, "csv, tsv, edges, json or jsonl; detected by default", "FORMAT"},
              {"--from", Takes::value, "Where links start; 'from' or 'source' by default", "COL"},
              {"--to", Takes::value, "Where links end; 'to' or 'target' by default", "COL"},
              {"--amount", Takes::value, "Their amounts; 'amount' or 'weight' by default, or else 1", "COL"},
              {"--valence", Takes::value, "-1, 0 or 1 for each; 'valence' by default, or else 0", "COL"},
              {"--no-header", Takes::flag, "The first row is a link: from, to, amount, valence"},
              separator_option,
          },
          run,
          "COL is a column's name, or its number counting from 1."};
}

}  // namespace bbg::cli
