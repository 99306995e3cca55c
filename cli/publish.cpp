#include "publish.h"

#include "bbg/base/text.h"

#include "conflicts.h"

namespace bbg::cli {
namespace {

/// Indexed by MergeOutcome, short of a conflict.
constexpr std::array<std::string_view, 3> outcome_names{"up-to-date", "fast-forward", "merged"};

/// Nothing for a commit of the Rust crate.
std::optional<Root> root_of(Workspace& workspace) {
  const Commit& head = workspace.head();
  return head.step ? std::optional(head.read_checkpoint(workspace).root()) : std::nullopt;
}

}  // namespace

Exit report_race(Context& context) {
  return context.report_conflict(
      "another writer changed the repository meanwhile, so nothing was done; try again");
}

JsonWriter& write_head(JsonWriter& json, Workspace& workspace) {
  const Commit& head = workspace.head();
  json.field("commit", head.id).field("root", root_of(workspace));
  json.field("t", head.step ? std::optional(head.step->t) : std::nullopt);
  return json.field("branch", workspace.branch().name);
}

Exit publish(Context& context, Workspace& workspace, std::string_view what,
             const std::function<void(JsonWriter&)>& fields) {
  if (workspace.push()) return report_race(context);
  const std::optional<Root> root = root_of(workspace);
  context.report(concat('[', printable(workspace.branch().name), ' ', abbreviated(workspace.head().id), "] ",
                        what, root ? concat(", root ", *root) : ""),
                 [&](JsonWriter& json) { fields(write_head(json, workspace)); });
  return Exit::done;
}

Exit publish_merge(Context& context, Workspace& workspace, const MergeResult& result) {
  if (result.outcome == MergeOutcome::conflict)
    return report_conflicts(context, "nothing was merged", result.fact_conflicts, result.rejections);
  for (const auto& [signal, reason] : result.rejections)
    context.console().warn(concat("skipped signal ", signal, ": ", reason));
  const std::string_view outcome = outcome_names.at(static_cast<std::size_t>(result.outcome));
  return publish(context, workspace, outcome, [&](JsonWriter& json) {
    write_rejections(json.field("result", outcome), "skipped", result.rejections);
  });
}

}  // namespace bbg::cli
