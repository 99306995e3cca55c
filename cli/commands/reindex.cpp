#include "context.h"

namespace bbg::cli {
namespace {

Exit run(Context& context, const Arguments& /*arguments*/) {
  if (const std::optional<Path> catalog = context.location().catalog()) {
    const RunFolder folder(*catalog);
    const File lock = folder.lock();
    folder.keep_only({});
  }
  Repository& repository = context.repository();
  repository.reindex();
  context.report("Rebuilt the index from the pile",
                 [&](JsonWriter& json) { json.field("branches", repository.branches().size()); });
  return Exit::done;
}

}  // namespace

Command reindex_command() {
  return {"reindex", "Rebuild the index from the pile", "bbg reindex", {}, run};
}

}  // namespace bbg::cli
