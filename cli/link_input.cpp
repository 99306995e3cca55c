#include "link_input.h"

#include "bbg/base/text.h"
#include "bbg/formats/links/link_reader.h"
#include "bbg/formats/tables/table_start.h"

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

constexpr auto link_input_choices = std::to_array<Choice>({{"csv"}, {"tsv"}, {"edges"}, {"json"}, {"jsonl"}});

}  // namespace

std::vector<Parameter> link_input_parameters(std::initializer_list<Parameter> more) {
  std::vector<Parameter> parameters{
      {"FILE", Takes::many, "Plain or zstd-compressed; - is standard input", ValueKind::file},
      {"--replace", Takes::flag, "Make these your only links, by removing and adding just the difference"},
      private_option,
      as_option,
      {"--format", Takes::value, "Detected by default", "FORMAT", link_input_choices},
      {"--from", Takes::value, "Where links start; 'from' or 'source' by default", "COL"},
      {"--to", Takes::value, "Where links end; 'to' or 'target' by default", "COL"},
      {"--amount", Takes::value, "Their amounts; 'amount' or 'weight' by default, or else 1", "COL"},
      {"--valence", Takes::value, "-1, 0 or 1 for each; 'valence' by default, or else 0", "COL"},
      {"--no-header", Takes::flag, "The first row is a link: from, to, amount, valence"},
      separator_option,
  };
  parameters.insert(parameters.end(), more);
  return parameters;
}

std::string read_link_files(Context& context, const Arguments& arguments, Submission& submission,
                            bool takes_signals) {
  const LinkOptions options = options_in(arguments);
  const bool replaces = arguments.has("--replace");
  std::vector<std::string> names;
  bool has_signals = false;
  for (const std::string& path : arguments.all("FILE")) {
    File file = File::open_input(path, data_limit);
    const std::string name = file.path();
    names.push_back(printable(file.path().filename().string()));
    FileBytes bytes(file);
    if (Signal::starts(bytes.view())) {
      if (replaces || !takes_signals || arguments.has("--as"))
        fail(ErrorKind::invalid_input, name,
             " is already signed; give it to 'bbg ingest', without --replace or --as");
      submission.add_signed(name, bytes.view());
      has_signals = true;
      continue;
    }
    const TextInput input(name, std::move(bytes), context.console());
    // That is what a failed download looks like, and it would remove every link.
    if (replaces && trim(input.text()).empty())
      fail(ErrorKind::invalid_input, name, " is empty; to remove all your links, give it just a header");
    read_links(input, options, submission.links(), context.console());
  }
  if (replaces) {
    submission.replace_links();
  } else if (submission.links().is_empty() && !has_signals) {
    fail(ErrorKind::invalid_input, "there are no links in ", join(names, ", "), ", so nothing was committed");
  }
  return join(names, ", ");
}

}  // namespace bbg::cli
