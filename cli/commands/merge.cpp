#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_merge(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Author author = context.author();
  const File turn = repository.take_turn();
  const std::string revision = arguments.get("COMMIT");
  const Commit other = context.resolve(revision);
  Workspace workspace(repository, repository.current_branch().name, author);
  const MergeOptions options{arguments.find("--message").value_or("Merge " + revision),
                             arguments.has("--skip-conflicts")};
  return publish_merge(context, workspace, workspace.merge(other, options));
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Add another commit's facts and links to the current branch",
          "bbg merge feature",
          {{"COMMIT", Takes::one, "A branch or a commit"}, message_option, skip_conflicts_option},
          run_merge};
}

}  // namespace bbg::cli
