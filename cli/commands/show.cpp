#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/changes/label_finders.h"

#include "change_printer.h"
#include "commit_printer.h"

namespace bbg::cli {
namespace {

Exit run_show(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Commit commit =
      arguments.has("COMMIT") ? context.resolve(arguments.get("COMMIT")) : context.commit_to_read();
  const Changes changes = Changes::between(repository, parent_of(repository.store(), commit), commit);
  HistoryLabels labels(repository, repository.store(), {commit.id});
  const FactNames names{labels.lookup(), repository.store()};
  if (!context.wants_json()) {
    CommitPrinter(context).print(commit);
    print_changes(context.console(), changes, names);
    return Exit::done;
  }
  context.print_object([&](JsonWriter& json) {
    CommitPrinter(context).write_fields(json, commit);
    json.key("changes").begin_array();
    write_changes(changes, names, [&](const auto& fields) {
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
          "Show a commit and how it differs from its first parent",
          "bbg show HEAD~1",
          {{"COMMIT", Takes::optional, "The current commit by default", ValueKind::commit}, at_option},
          run_show};
}

}  // namespace bbg::cli
