#include "publish.h"

#include "bbg/base/text.h"

namespace bbg::cli {
namespace {

/// Indexed by MergeOutcome.
constexpr std::array<std::string_view, 4> outcome_names{"up-to-date", "fast-forward", "merged", "conflict"};

void write_rejections(JsonWriter& json, std::string_view key, std::span<const Rejection> rejections) {
  json.key(key).begin_array();
  for (const auto& [signal, reason] : rejections)
    json.begin_object().field("signal", signal).field("reason", reason).end_object();
  json.end_array();
}

}  // namespace

Exit report_race(Context& context) {
  context.console().error("another writer changed the repository meanwhile, so nothing was done; try again");
  return Exit::conflict;
}

Exit publish(Context& context, Workspace& workspace, std::string_view what,
             const std::function<void(JsonWriter&)>& fields) {
  if (workspace.push()) return report_race(context);
  const Commit& head = workspace.head();
  const std::string& branch = workspace.branch().name;
  const auto root = head.step ? std::optional(head.read_checkpoint(workspace).root()) : std::nullopt;
  context.report(
      concat('[', printable(branch), ' ', abbreviated(head.id), "] ", what,
             root ? concat(", root ", *root) : ""),
      [&](JsonWriter& json) {
        json.field("commit", head.id).field("root", root);
        fields(
            json.field("t", head.step ? std::optional(head.step->t) : std::nullopt).field("branch", branch));
      });
  return Exit::done;
}

Exit publish_merge(Context& context, Workspace& workspace, const MergeResult& result) {
  const std::string_view outcome = outcome_names.at(static_cast<std::size_t>(result.outcome));
  if (result.outcome == MergeOutcome::conflict) {
    for (const auto& [signal, reason] : result.rejections)
      context.console().error(concat("signal ", signal, " conflicts: ", reason));
    context.console().error("nothing was merged; pass --skip-conflicts to merge without those signals");
    if (context.wants_json()) {
      context.print_object([&](JsonWriter& json) {
        write_rejections(json.field("result", outcome), "conflicts", result.rejections);
      });
    }
    return Exit::conflict;
  }
  for (const auto& [signal, reason] : result.rejections)
    context.console().warn(concat("skipped signal ", signal, ": ", reason));
  return publish(context, workspace, outcome, [&](JsonWriter& json) {
    write_rejections(json.field("result", outcome), "skipped", result.rejections);
  });
}

}  // namespace bbg::cli
