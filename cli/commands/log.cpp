#include "bbg/base/text.h"
#include "bbg/state/tag_name.h"

#include "commit_printer.h"
#include "lanes.h"

namespace bbg::cli {
namespace {

std::string labels_of(std::span<const Branch> branches, const CommitPrinter& printer, const Handle& commit) {
  std::vector<std::string> names;
  for (const Branch& branch : branches) {
    if (branch.head == commit)
      names.push_back(printable(branch.name.substr(branch.upstream ? tracking_prefix.size() : 0)));
  }
  for (const std::string& tag : printer.tags_of(commit)) names.push_back(stored_tag_name(printable(tag)));
  return names.empty() ? "" : concat(" (", join(names, ", "), ')');
}

void print_graph(Context& context, const CommitPrinter& printer, std::span<const Commit> commits) {
  const std::vector<Branch> branches = context.repository().branches();
  std::set<Handle> shown;
  for (const Commit& commit : commits) shown.insert(commit.id);
  Lanes lanes;
  for (Commit commit : commits) {
    std::erase_if(commit.parents, [&](const Handle& parent) { return !shown.contains(parent); });
    std::vector<std::string> rows = lanes.draw(commit.id, commit.parents);
    const std::string message = commit.read_message(context.repository().store());
    rows.front() += concat(' ', abbreviated(commit.id), labels_of(branches, printer, commit.id),
                           message.empty() ? "" : " ", printable(message.substr(0, message.find('\n'))));
    for (const std::string& row : rows) context.console().line(row);
  }
}

Exit run_log(Context& context, const Arguments& arguments) {
  const std::vector<Commit> commits =
      context.selected_commits(arguments.number("--max-count").value_or(SIZE_MAX));
  const CommitPrinter printer(context);
  if (arguments.has("--graph") && !context.wants_json()) {
    print_graph(context, printer, commits);
    return Exit::done;
  }
  for (const Commit& commit : commits) {
    if (context.wants_json()) {
      context.print_object([&](JsonWriter& json) { printer.write_fields(json, commit); });
    } else {
      printer.print(commit);
    }
  }
  return Exit::done;
}

}  // namespace

Command log_command() {
  return {"log",
          "List commits, newest first",
          "bbg log main..feature --graph",
          {
              selector_words,
              {"--all", Takes::flag, "Select the history of every branch and tag too"},
              {"--graph", Takes::flag, "Draw the history, one line for each commit"},
              {"-n,--max-count", Takes::value, "List at most N commits", "N"},
              at_option,
          },
          run_log,
          selector_notes,
          selector_listing};
}

}  // namespace bbg::cli
