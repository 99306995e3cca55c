#include "bbg/repo/changes/stage_freshness.h"
#include "bbg/repo/locked_workspace.h"

#include "publish.h"
#include "staging.h"

namespace bbg::cli {
namespace {

Exit run_commit(Context& context, const Arguments& arguments) {
  if (!arguments.has("--message"))
    fail(ErrorKind::invalid_input, "a commit needs a message; give one with -m");
  const std::string message = arguments.get("--message");
  const Author author = context.author();
  LockedWorkspace locked{context.repository(), author};
  const Stage stage(context.location());
  const std::vector<std::string> steps = stage.list();
  Staged staged = stage.load(steps);
  if (is_stale(context.repository(), staged))
    return context.report_conflict(concat("nothing was committed: ", stale_stage_message));

  Workspace& workspace = locked.workspace();
  const bool adopted = steps.empty() && workspace.adopt(message);
  const CommittedCounts counts = adopted
                                     ? CommittedCounts()
                                     : commit_staged(workspace, author, context.console(), std::move(staged),
                                                     message, arguments.has("--allow-empty"));
  if (workspace.head().id == workspace.branch().head) {
    stage.remove(steps);
    fail(ErrorKind::invalid_input, "nothing to commit: ",
         steps.empty() ? "stage facts with 'bbg add', or pass --allow-empty"
                       : "the branch already has every staged fact");
  }

  const Exit exit = publish(context, workspace, adopted ? "adopted" : summary_of(counts),
                            [&](JsonWriter& json) { write_counts(json, counts); });
  if (exit == Exit::done) stage.remove(steps);
  return exit;
}

}  // namespace

Command commit_command() {
  return {"commit",
          "Commit the staged changes",
          "bbg commit -m 'Add the airports'",
          {message_option, {"--allow-empty", Takes::flag, "Commit even if nothing is new"}},
          run_commit};
}

}  // namespace bbg::cli
