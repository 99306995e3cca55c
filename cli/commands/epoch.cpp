#include "bbg/repo/locked_workspace.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_epoch(Context& context, const Arguments& arguments) {
  LockedWorkspace locked{context.repository(), context.author()};
  Workspace& workspace = locked.workspace();
  workspace.adopt();

  Ledger before;
  workspace.read_state([&](StateReader& state) { before = Ledger::read(state); });
  const std::uint64_t epoch = before.epoch + 1;
  workspace.commit(Batch::of_epoch(workspace.checkpoint().suite(), epoch),
                   arguments.find("--message").value_or(concat("Epoch ", epoch)));
  std::uint64_t decayed = 0;
  workspace.read_state(
      [&](StateReader& state) { decayed = Ledger::read(state).decay_pool - before.decay_pool; });
  return publish(context, workspace,
                 concat("epoch ", epoch, decayed > 0 ? concat(", ", decayed, " decayed") : ""),
                 [&](JsonWriter& json) { json.field("epoch", epoch).field("decayed", decayed); });
}

}  // namespace

Command epoch_command() {
  return {"epoch",
          "Decay and prune the links, and work out rank and karma",
          "bbg epoch",
          {message_option},
          run_epoch,
          "Nothing decays or is pruned unless the repository was made with --decay or --prune-below."};
}

}  // namespace bbg::cli
