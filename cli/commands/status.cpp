#include "bbg/base/text.h"
#include "bbg/repo/changes/stage_freshness.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/readable_state.h"
#include "bbg/state/facts/graphs.h"
#include "bbg/sync/light_clone.h"

#include "staging.h"

namespace bbg::cli {
namespace {

struct Status {
  Branch branch;
  std::optional<Checkpoint> checkpoint;
  std::size_t staged = 0;
  FactCounts changes;  ///< What a commit would add and remove.
  std::size_t signals = 0;
  std::optional<std::string> upstream;
  std::size_t ahead = 0;
  std::size_t behind = 0;
};

Status status_of(Context& context) {
  Repository& repository = context.repository();
  Store& store = repository.store();
  const Stage stage(context.location());
  const std::vector<std::string> steps = stage.list();
  Staged staged = stage.load(steps);
  Status status{repository.current_branch(), std::nullopt, FactCounts::of(staged.facts.graphs).added};
  if (is_stale(repository, staged)) context.console().warn(stale_stage_message);
  if (!steps.empty()) {
    read_current_state(repository, [&](StateReader& state, const HashSuite& suite) {
      drop_idle_edits(state, staged.facts.graphs);
      status.signals = fresh_signals(state, suite, staged).size();
    });
  }
  status.changes = FactCounts::of(staged.facts.graphs);
  if (!status.branch.head) return status;

  const Commit head = repository.head_of(status.branch);
  if (head.step) status.checkpoint = head.read_checkpoint(store);
  const std::optional<Branch> tracker =
      repository.find_branch(tracking_name(default_remote, status.branch.name));
  if (tracker && tracker->head) {
    status.upstream = tracker->name.substr(tracking_prefix.size());
    status.ahead = commits_between(store, {&*tracker->head, 1}, {&head.id, 1}).size();
    status.behind = commits_between(store, {&head.id, 1}, {&*tracker->head, 1}).size();
  }
  return status;
}

void print_text(Console& console, const Status& status) {
  const std::optional<Handle>& head = status.branch.head;
  console.line("On branch ", printable(status.branch.name),
               head ? ", at " + abbreviated(*head) : ", which has no commit");
  if (status.checkpoint) {
    console.line("Root ", status.checkpoint->root(), " (t ", status.checkpoint->t(), ')');
  } else if (head) {
    console.line("This commit was not made by bbg; 'bbg commit' adopts its facts and gives them a root");
  }
  if (status.upstream) {
    console.line(counted(status.ahead, "commit"), " ahead of ", printable(*status.upstream), " and ",
                 status.behind, " behind");
  }
  const auto [added, removed] = status.changes;
  if (status.staged > 0) console.line(counted(status.staged, "fact"), " staged, ", added, " new");
  if (removed > 0) console.line(counted(removed, "fact"), " staged for removal");
  if (status.signals > 0) console.line(counted(status.signals, "signal"), " of links staged");
  if (status.staged + removed + status.signals == 0) console.line("Nothing is staged");
}

Exit print_light(Context& context) {
  const LightClone& clone = context.light_clone();
  const Checkpoint checkpoint = clone.checkpoint();
  const std::optional<TrustedKey>& trusted = clone.trusted();
  const std::size_t followed = clone.followed().size();
  context.print_item(
      concat("A light clone that follows ", counted(followed, "claim"), "\nRoot ", checkpoint.root(), " (t ",
             checkpoint.t(), ")\n",
             trusted ? concat("Trusts key ", trusted->key, " on branch ", printable(trusted->branch))
                     : "Trusts no key"),
      [&](JsonWriter& json) {
        json.field("light", true)
            .field("root", checkpoint.root())
            .field("t", checkpoint.t())
            .field("followed", followed);
        json.field("branch", trusted ? std::optional(trusted->branch) : std::nullopt);
        json.field("trust", trusted ? std::optional(trusted->key) : std::nullopt);
      });
  return Exit::done;
}

Exit run_status(Context& context, const Arguments& /*arguments*/) {
  if (context.location().light) return print_light(context);
  const Status status = status_of(context);
  if (!context.wants_json()) {
    print_text(context.console(), status);
    return Exit::done;
  }
  const std::optional<Checkpoint>& checkpoint = status.checkpoint;
  context.print_object([&](JsonWriter& json) {
    json.field("light", false).field("branch", status.branch.name).field("commit", status.branch.head);
    json.field("root", checkpoint ? std::optional(checkpoint->root()) : std::nullopt);
    json.field("t", checkpoint ? std::optional(checkpoint->t()) : std::nullopt);
    json.field("staged", status.staged).field("new", status.changes.added);
    json.field("removed", status.changes.removed).field("signals", status.signals);
    json.field("upstream", status.upstream).field("ahead", status.ahead).field("behind", status.behind);
  });
  return Exit::done;
}

}  // namespace

Command status_command() {
  return {"status", "Show the current branch and what is staged", "bbg status", {}, run_status};
}

}  // namespace bbg::cli
