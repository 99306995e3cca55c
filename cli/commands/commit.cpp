#include "bbg/base/text.h"
#include "bbg/repo/local/stage.h"
#include "bbg/repo/locked_workspace.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_commit(Context& context, const Arguments& arguments) {
  if (!arguments.has("--message"))
    fail(ErrorKind::invalid_input, "a commit needs a message; give one with -m");
  const std::string message = arguments.get("--message");
  LockedWorkspace locked{context.repository(), context.author()};
  const Stage stage(context.location());
  const std::vector<std::string> additions = stage.list();

  Workspace& workspace = locked.workspace();
  const bool adopted = additions.empty() && workspace.adopt(message);
  const std::optional<std::size_t> count =
      adopted ? 0 : workspace.commit(stage.load(additions), message, arguments.has("--allow-empty"));
  if (workspace.head().id == workspace.branch().head) {
    stage.remove(additions);
    fail(ErrorKind::invalid_input, "nothing to commit: ",
         additions.empty() ? "stage facts with 'bbg add', or pass --allow-empty"
                           : "the branch already has every staged fact");
  }

  const Exit exit = publish(context, workspace, adopted ? "adopted" : counted(count.value_or(0), "new fact"),
                            [&](JsonWriter& json) { json.field("facts", count.value_or(0)); });
  if (exit == Exit::done) stage.remove(additions);
  return exit;
}

}  // namespace

Command commit_command() {
  return {"commit",
          "Commit the staged facts that are new",
          "bbg commit -m 'Add the airports'",
          {message_option, {"--allow-empty", Takes::flag, "Commit even if nothing is new"}},
          run_commit};
}

}  // namespace bbg::cli
