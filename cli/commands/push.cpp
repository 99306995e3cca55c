#include "bbg/base/text.h"
#include "bbg/state/tag_name.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/transfer.h"

#include "tag_transfer.h"

namespace bbg::cli {
namespace {

/// The current branch, or the branch or tag that is named.
Branch record_to_push(Repository& repository, const std::optional<std::string>& name) {
  if (!name) return repository.current_branch();
  const std::optional<Branch> tag = repository.find_branch(*name)
                                        ? std::nullopt
                                        : repository.find_tag(names_tag(*name) ? tag_in(*name) : *name);
  return tag ? *tag : repository.branch(*name);
}

Exit run_push(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::string name = context.remote_name();
  const Branch branch = record_to_push(repository, arguments.find("BRANCH"));
  const std::unique_ptr<Remote> remote =
      open_remote(repository.settings().url_of(name), context.runtime(), context.token());
  const Pushed pushed = push(repository, *remote, name, branch, context.author());

  const std::string target = concat(name, '/', printable(branch.name));
  if (!pushed.tags.clashing.empty()) {
    return report_clashing_tags(
        context, name, pushed.tags,
        pushed.outcome == PushOutcome::pushed ? "all else was pushed" : "nothing was pushed");
  }
  if (pushed.outcome == PushOutcome::behind) {
    return context.report_conflict(concat("this branch does not extend ", target,
                                          ", so nothing was pushed; run 'bbg pull' and push again"));
  }
  const bool moved = pushed.outcome == PushOutcome::pushed;
  context.report(moved ? concat(new_tag_lines(pushed.tags), "Pushed ", counted(pushed.traffic.blobs, "blob"),
                                ", ", counted(pushed.traffic.bytes, "byte"), " to ", target)
                       : concat(target, " is up to date"),
                 [&](JsonWriter& json) {
                   json.field("result", moved ? "pushed" : "up-to-date")
                       .field("remote", name)
                       .field("branch", branch.name);
                   json.field("commit", branch.head)
                       .field("blobs", pushed.traffic.blobs)
                       .field("bytes", pushed.traffic.bytes)
                       .field("tags", pushed.tags.added);
                 });
  return Exit::done;
}

}  // namespace

Command push_command() {
  return {"push",
          "Extend a remote's branch with this one's commits and their tags",
          "bbg push origin main",
          {remote_word,
           {"BRANCH", Takes::optional, "A branch or a tag; the current branch by default", ValueKind::branch},
           token_option},
          run_push};
}

}  // namespace bbg::cli
