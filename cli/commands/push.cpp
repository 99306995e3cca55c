#include "bbg/base/text.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/transfer.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_push(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::string name = context.remote_name();
  const Branch branch =
      arguments.has("BRANCH") ? repository.branch(arguments.get("BRANCH")) : repository.current_branch();
  const std::unique_ptr<Remote> remote =
      open_remote(repository.settings().url_of(name), context.runtime(), context.token());
  const Pushed pushed = push(repository, *remote, name, branch, context.author());

  const std::string target = concat(name, '/', printable(branch.name));
  if (pushed.outcome == PushOutcome::behind) {
    return context.report_conflict(concat("this branch does not extend ", target,
                                          ", so nothing was pushed; run 'bbg pull' and push again"));
  }
  const bool moved = pushed.outcome == PushOutcome::pushed;
  context.report(moved ? concat("Pushed ", counted(pushed.traffic.blobs, "blob"), ", ",
                                counted(pushed.traffic.bytes, "byte"), " to ", target)
                       : concat(target, " is up to date"),
                 [&](JsonWriter& json) {
                   json.field("result", moved ? "pushed" : "up-to-date")
                       .field("remote", name)
                       .field("branch", branch.name);
                   json.field("commit", branch.head)
                       .field("blobs", pushed.traffic.blobs)
                       .field("bytes", pushed.traffic.bytes);
                 });
  return Exit::done;
}

}  // namespace

Command push_command() {
  return {"push",
          "Extend a remote's branch with this one's commits",
          "bbg push origin main",
          {remote_word,
           {"BRANCH", Takes::optional, "The current branch by default", ValueKind::branch},
           token_option},
          run_push};
}

}  // namespace bbg::cli
