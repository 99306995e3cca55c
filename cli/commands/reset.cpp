#include "bbg/base/text.h"
#include "bbg/repo/local/stage.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_reset(Context& context, const Arguments& /*arguments*/) {
  const Stage stage(context.location());
  const std::vector<std::string> additions = stage.list();
  stage.remove(additions);
  context.report(concat("Unstaged ", counted(additions.size(), "addition")),
                 [&](JsonWriter& json) { json.field("additions", additions.size()); });
  return Exit::done;
}

}  // namespace

Command reset_command() {
  return {"reset", "Discard the staged changes; commits are not touched", "bbg reset", {}, run_reset};
}

}  // namespace bbg::cli
