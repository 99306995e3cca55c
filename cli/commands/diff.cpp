#include "change_printer.h"

namespace bbg::cli {
namespace {

Exit run_diff(Context& context, const Arguments& arguments) {
  const Commit before = context.resolve(arguments.get("A"));
  const Commit after = arguments.has("B") ? context.resolve(arguments.get("B")) : context.commit_to_read();
  visit_changes(context.repository(), before, after,
                [&](std::string_view line, const auto& fields) { context.print_item(line, fields); });
  return Exit::done;
}

}  // namespace

Command diff_command() {
  return {"diff",
          "List the facts and link weights in which two commits differ",
          "bbg diff main feature",
          {{"A", Takes::one, "The commit to compare from", ValueKind::commit},
           {"B", Takes::optional, "The one to compare to; the current commit by default", ValueKind::commit},
           at_option},
          run_diff};
}

}  // namespace bbg::cli
