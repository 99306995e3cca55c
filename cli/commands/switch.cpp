#include "bbg/base/text.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_switch(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::string name = arguments.get("NAME");
  if (!context.location().home)
    fail(ErrorKind::invalid_input, "there is nowhere to keep a lone pile's branch; use --at instead");
  if (arguments.has("START") && !arguments.has("--create"))
    fail(ErrorKind::invalid_input, "only -c takes a start");

  const std::string tracker = tracking_name(default_remote, name);
  const bool follows_remote = !repository.find_branch(name) && repository.find_branch(tracker);
  if (arguments.has("--create") || follows_remote) {
    const Author author = context.author();
    const File turn = repository.take_turn();
    const std::string start = arguments.has("--create") ? arguments.find("START").value_or("HEAD") : tracker;
    if (!repository.create_branch(name, context.resolve(start), author, context.branch_in(start)))
      return report_race(context);
  }

  const Branch branch = repository.branch(name);
  repository.settings().set_branch(name);
  context.report(concat("Switched to branch ", quote(name)),
                 [&](JsonWriter& json) { json.field("branch", name).field("commit", branch.head); });
  return Exit::done;
}

}  // namespace

Command switch_command() {
  return {"switch",
          "Change the current branch; staged facts stay staged",
          "bbg switch -c feature",
          {
              {"NAME", Takes::one, "A branch, or one that only origin has", ValueKind::branch},
              {"START", Takes::optional, "With -c, where it starts; the current commit by default",
               ValueKind::commit},
              {"-c,--create", Takes::flag, "Create it first"},
          },
          run_switch};
}

}  // namespace bbg::cli
