#include "bbg/base/text.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/transfer.h"

#include "conflicts.h"
#include "publish.h"
#include "tag_transfer.h"
#include "trust.h"

namespace bbg::cli {
namespace {

Exit pull_light(Context& context, const Arguments& arguments) {
  LightClone& clone = context.light_clone();
  if (arguments.has("BRANCH") && (!clone.trusted() || clone.trusted()->branch != arguments.get("BRANCH")))
    fail(ErrorKind::invalid_input,
         "a light clone stays on the branch that it was made for; make another for this one");
  const Root old_root = clone.checkpoint().root();
  const auto source = open_proof_source(context.settings().url_of(context.remote_name()), context.runtime());
  const auto root = arguments.has("--root") ? std::optional(arguments.hash<Root>("--root")) : std::nullopt;
  if (const Refusal refusal = clone.pull(*source, root, arguments.has("--reset")))
    return report_refusal(context, *refusal);
  if (clone.trusted() && !clone.is_signed())
    context.console().warn(
        "this root came with no head that the trusted key signed for its branch, so proofs made here verify "
        "only by --root");

  const Checkpoint checkpoint = clone.checkpoint();
  const std::string_view result = checkpoint.root() == old_root ? "up-to-date" : "fast-forward";
  context.report(concat("[light] ", result, ", root ", checkpoint.root()), [&](JsonWriter& json) {
    json.field("result", result)
        .field("root", checkpoint.root())
        .field("t", checkpoint.t())
        .field("old_root", old_root);
  });
  return Exit::done;
}

Exit run_pull(Context& context, const Arguments& arguments) {
  if (context.location().light) return pull_light(context, arguments);
  if (arguments.has("--root") || arguments.has("--reset"))
    fail(ErrorKind::invalid_input, "only a light clone takes --root and --reset");
  ConflictChoices choices(context, arguments);
  Repository& repository = context.repository();
  const std::string name = context.remote_name();
  const Author author = context.author();
  const File turn = repository.take_turn();
  const std::unique_ptr<Remote> remote = open_remote(repository.settings().url_of(name), context.runtime());
  const std::optional<Fetched> fetched = fetch(repository, *remote, name, author.clock);
  if (!fetched) return report_race(context);
  if (!fetched->tags.clashing.empty())
    return report_clashing_tags(context, name, fetched->tags, "all else was fetched, and nothing was merged");

  const std::string own = repository.current_branch().name;
  const std::string theirs = arguments.find("BRANCH").value_or(own);
  const std::optional<Branch> tracker = repository.find_branch(tracking_name(name, theirs));
  const std::optional<Branch> upstream = tracker ? tracker->read_upstream(repository.store()) : std::nullopt;
  if (!upstream)
    fail(ErrorKind::invalid_input, "remote '", name, "' has no branch ", quote(theirs),
         " of this history; 'bbg push' creates it");

  Workspace workspace(repository, own, author);
  const MergeOptions options = choices.options(concat("Merge ", name, '/', printable(theirs)));
  // Only a branch's own upstream goes first: any other would take its published roots off the first-parent
  // chain.
  const bool is_own_upstream = theirs == own || !upstream->head;
  const MergeResult result = is_own_upstream ? workspace.merge_upstream(*upstream, options)
                                             : workspace.merge(repository.head_of(*upstream), options);
  choices.expect_all_used();
  return publish_merge(context, workspace, result);
}

}  // namespace

Command pull_command() {
  return {
      "pull", "Fetch, and merge so that the result can be pushed", "bbg pull",
      with_conflict_options({remote_word,
                             {"BRANCH", Takes::optional,
                              "The remote's branch; the current one's name by default", ValueKind::branch},
                             message_option,
                             skip_conflicts_option,
                             {"--root", Takes::value, "In a light clone, move to this root", "HEX"},
                             {"--reset", Takes::flag, "In a light clone, take a rollback or a fork too"}}),
      run_pull};
}

}  // namespace bbg::cli
