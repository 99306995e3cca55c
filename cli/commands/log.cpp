#include "bbg/base/text.h"
#include "bbg/repo/history.h"
#include "bbg/repo/revision.h"

#include "context.h"

namespace bbg::cli {
namespace {

void print_commit(Context& context, const Commit& commit) {
  Store& store = context.repository().store();
  const std::string message = commit.read_message(store);
  const auto time = commit.time ? std::optional(format_time(*commit.time)) : std::nullopt;
  const auto t = commit.step ? std::optional(commit.step->t) : std::nullopt;
  const auto root = commit.step ? std::optional(commit.read_checkpoint(store).root()) : std::nullopt;
  if (context.wants_json()) {
    return context.print_object([&](JsonWriter& json) {
      json.field("commit", commit.id)
          .field("parents", commit.parents)
          .field("t", t)
          .field("time", commit.time);
      json.field("date", time).field("author", commit.author).field("message", message).field("root", root);
    });
  }

  Console& console = context.console();
  console.line("commit ", commit.id);
  if (root && t) console.line("Root:   ", *root, " (t ", *t, ')');
  if (commit.author) console.line("Author: ", *commit.author);
  if (time) console.line("Date:   ", *time);
  console.line();
  for (std::string_view rest = message; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    console.line("    ", printable(line));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  console.line();
}

Exit run(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::optional<std::string> named = arguments.find("COMMIT");
  const Commit tip = named ? resolve_revision(repository, *named) : context.commit_to_read();
  std::vector<Commit> commits = history_of(repository.store(), {&tip.id, 1});
  commits.resize(std::min(commits.size(), arguments.number("--max-count").value_or(SIZE_MAX)));
  for (const Commit& commit : commits) print_commit(context, commit);
  return Exit::done;
}

}  // namespace

Command log_command() {
  return {"log",
          "List commits, newest first",
          "bbg log --json | jq -r .root",
          {
              {"COMMIT", Takes::optional, "Where to start; the current commit by default"},
              {"-n,--max-count", Takes::value, "List at most N commits", "N"},
              at_option,
          },
          run};
}

}  // namespace bbg::cli
