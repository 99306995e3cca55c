#include "bbg/repo/ledgers.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_reindex(Context& context, const Arguments& /*arguments*/) {
  context.location().require_pile();
  if (const std::optional<Path> catalog = context.location().catalog()) {
    const RunFolder folder(*catalog);
    const File lock = folder.lock();
    folder.keep_only({});
  }
  Repository& repository = context.repository();
  if (const WriteResult conflict = Ledgers(repository, Clock::from_environment()).reindex()) {
    return context.report_conflict(
        concat(conflict->reason, "; wait for it, or end it with 'bbg ns lock release'"));
  }
  context.report("Rebuilt the index from the pile",
                 [&](JsonWriter& json) { json.field("branches", repository.branches().size()); });
  return Exit::done;
}

}  // namespace

Command reindex_command() {
  return {"reindex", "Rebuild the index from the commits", "bbg reindex", {}, run_reindex};
}

}  // namespace bbg::cli
