// `revert` and `cherry-pick`, which make one commit's change backwards or forwards.
#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/locked_workspace.h"
#include "bbg/wallet/repeat.h"

#include "conflicts.h"
#include "publish.h"
#include "staging.h"
#include "submission.h"

namespace bbg::cli {
namespace {

/// The author in --as, unless that is the signer.
std::optional<NeuronId> principal_in(const Arguments& arguments, Workspace& workspace, const Author& author) {
  if (!arguments.has("--as")) return std::nullopt;
  workspace.adopt();
  const HashSuite& suite = workspace.checkpoint().suite();
  const NeuronId named = neuron_named(suite, arguments.get("--as"));
  return named == neuron_id(suite, author.key.public_key()) ? std::nullopt : std::optional(named);
}

Exit repeat_commit(Context& context, const Arguments& arguments, bool backwards) {
  ConflictChoices choices(context, arguments);
  Repository& repository = context.repository();
  const Author author = context.author();
  LockedWorkspace locked{repository, author};
  const Commit commit = context.resolve(arguments.get("COMMIT"));
  const std::optional<Commit> parent = parent_of(repository.store(), commit);
  const std::string message = commit.read_message(repository.store());

  const Repeated result = repeat_change(
      repository, locked.workspace(), author, backwards ? commit : parent, backwards ? parent : commit,
      choices.options(
          backwards ? concat("Revert ", abbreviated(commit.id), ": ", message.substr(0, message.find('\n')))
                    : message),
      principal_in(arguments, locked.workspace(), author));
  choices.expect_all_used();
  if (!result.conflicts.empty())
    return report_conflicts(context, "nothing was committed", result.conflicts, {});
  if (!result.committed) {
    fail(ErrorKind::invalid_input, "nothing to commit: no fact and none of your links would change");
  }
  return publish(context, locked.workspace(), summary_of(*result.committed),
                 [&](JsonWriter& json) { write_counts(json, *result.committed); });
}

Exit run_revert(Context& context, const Arguments& arguments) {
  return repeat_commit(context, arguments, true);
}

Exit run_cherry_pick(Context& context, const Arguments& arguments) {
  return repeat_commit(context, arguments, false);
}

std::vector<Parameter> repeat_parameters() {
  return with_conflict_options(
      {{"COMMIT", Takes::one, "Its change is how it differs from its first parent", ValueKind::commit},
       message_option,
       as_option});
}

}  // namespace

Command revert_command() {
  return {"revert", "Undo a commit's facts and your links in it, with a new commit", "bbg revert HEAD",
          repeat_parameters(), run_revert};
}

Command cherry_pick_command() {
  return {"cherry-pick", "Repeat a commit's facts and your links in it on the current branch",
          "bbg cherry-pick fix", repeat_parameters(), run_cherry_pick};
}

}  // namespace bbg::cli
