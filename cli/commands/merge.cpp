#include "bbg/repo/locked_workspace.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_merge(Context& context, const Arguments& arguments) {
  LockedWorkspace locked{context.repository(), context.author()};
  const std::string revision = arguments.get("COMMIT");
  const Commit other = context.resolve(revision);
  Workspace& workspace = locked.workspace();
  const MergeOptions options{arguments.find("--message").value_or("Merge " + revision),
                             arguments.has("--skip-conflicts")};
  return publish_merge(context, workspace, workspace.merge(other, options));
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Add another commit's facts and links to the current branch",
          "bbg merge feature",
          {{"COMMIT", Takes::one, "A branch or a commit", ValueKind::commit},
           message_option,
           skip_conflicts_option},
          run_merge};
}

}  // namespace bbg::cli
