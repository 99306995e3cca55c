#include "bbg/repo/locked_workspace.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_upgrade(Context& context, const Arguments& arguments) {
  LockedWorkspace locked{context.repository(), context.author()};
  const bool upgraded =
      locked.workspace().upgrade(arguments.find("--message").value_or("Upgrade to rules 2"));
  return publish(context, locked.workspace(), upgraded ? "upgraded to rules 2" : "has rules 2 already",
                 [&](JsonWriter& json) { json.field("rules", 2).field("upgraded", upgraded); });
}

}  // namespace

Command upgrade_command() {
  return {"upgrade",
          "Move the current branch to rules 2 now",
          "bbg upgrade",
          {message_option},
          run_upgrade,
          "The first commit that needs rules 2 does this by itself. Old roots and proofs stay valid, but the "
          "first "
          "release of bbg cannot replay the later commits."};
}

}  // namespace bbg::cli
