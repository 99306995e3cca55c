#include "bbg/base/text.h"
#include "bbg/sync/transfer.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::string name = context.remote_name();
  const Author author = context.author();
  const File turn = repository.take_turn();
  const std::unique_ptr<Remote> remote = open_remote(repository.settings().url_of(name), context.runtime());
  if (!fetch(repository, *remote, name, author.clock)) return report_race(context);

  const std::string own = repository.current_branch().name;
  const std::string theirs = arguments.find("BRANCH").value_or(own);
  const std::optional<Branch> tracker = repository.find_branch(tracking_name(name, theirs));
  const std::optional<Branch> upstream = tracker ? tracker->read_upstream(repository.store()) : std::nullopt;
  if (!upstream)
    fail(ErrorKind::invalid_input, "remote '", name, "' has no branch ", quote(theirs),
         " of this history; 'bbg push' creates it");

  Workspace workspace(repository, own, author);
  const MergeOptions options{
      arguments.find("--message").value_or(concat("Merge ", name, '/', printable(theirs))),
      arguments.has("--skip-conflicts")};
  // Only a branch's own upstream goes first: any other would take its published roots off the first-parent
  // chain.
  const bool is_own_upstream = theirs == own || !upstream->head;
  return publish_merge(context, workspace,
                       is_own_upstream ? workspace.merge_upstream(*upstream, options)
                                       : workspace.merge(repository.head_of(*upstream), options));
}

}  // namespace

Command pull_command() {
  return {"pull",
          "Fetch, and merge so that the result can be pushed",
          "bbg pull",
          {remote_word,
           {"BRANCH", Takes::optional, "The remote's branch; the current one's name by default"},
           message_option,
           skip_conflicts_option},
          run};
}

}  // namespace bbg::cli
