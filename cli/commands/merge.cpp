#include "bbg/repo/locked_workspace.h"

#include "conflicts.h"
#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_merge(Context& context, const Arguments& arguments) {
  ConflictChoices choices(context, arguments);
  LockedWorkspace locked{context.repository(), context.author()};
  const std::string revision = arguments.get("COMMIT");
  const Commit other = context.resolve(revision);
  Workspace& workspace = locked.workspace();
  const MergeResult result = workspace.merge(other, choices.options("Merge " + revision));
  choices.expect_all_used();
  return publish_merge(context, workspace, result);
}

}  // namespace

Command merge_command() {
  return {"merge", "Bring another branch's changes into the current one", "bbg merge feature",
          with_conflict_options({{"COMMIT", Takes::one, "A branch or a commit", ValueKind::commit},
                                 message_option,
                                 skip_conflicts_option}),
          run_merge};
}

}  // namespace bbg::cli
