#include "change_printer.h"
#include "commit_printer.h"

namespace bbg::cli {
namespace {

Exit run_show(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Commit commit =
      arguments.has("COMMIT") ? context.resolve(arguments.get("COMMIT")) : context.commit_to_read();
  const auto parent = commit.parents.empty()
                          ? std::nullopt
                          : std::optional(Commit::read(repository.store(), commit.parents.front()));
  if (!context.wants_json()) {
    print_commit(context.console(), repository.store(), commit);
    visit_changes(repository, parent, commit,
                  [&](std::string_view line, const auto&) { context.console().line(line); });
    return Exit::done;
  }
  context.print_object([&](JsonWriter& json) {
    write_commit_fields(json, repository.store(), commit);
    json.key("changes").begin_array();
    visit_changes(repository, parent, commit, [&](std::string_view, const auto& fields) {
      fields(json.begin_object());
      context.console().write(json.end_object().take());
    });
    json.end_array();
  });
  return Exit::done;
}

}  // namespace

Command show_command() {
  return {"show",
          "Show a commit and what it adds to its first parent",
          "bbg show HEAD~1",
          {{"COMMIT", Takes::optional, "The current commit by default", ValueKind::commit}, at_option},
          run_show};
}

}  // namespace bbg::cli
