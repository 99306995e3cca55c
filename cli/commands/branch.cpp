#include "bbg/base/text.h"
#include "bbg/repo/commits/history.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit list(Context& context, bool with_tracking) {
  Repository& repository = context.repository();
  const std::optional<Branch> current = repository.find_current_branch();
  for (const Branch& branch : repository.branches()) {
    if (branch.upstream && !with_tracking) continue;
    const bool is_current = current && current->id == branch.id;
    context.print_item(concat(is_current ? "* " : "  ", printable(branch.name)), [&](JsonWriter& json) {
      json.field("name", branch.name).field("commit", branch.head).field("current", is_current);
    });
  }
  return Exit::done;
}

Exit create(Context& context, const std::string& name, const std::string& start) {
  const Author author = context.author();
  const File turn = context.repository().take_turn();
  const Commit commit = context.resolve(start);
  if (!context.repository().create_branch(name, commit, author, context.branch_in(start)))
    return report_race(context);
  context.report(concat("Created branch ", quote(name), " at ", abbreviated(commit.id)),
                 [&](JsonWriter& json) { json.field("name", name).field("commit", commit.id); });
  return Exit::done;
}

Exit remove(Context& context, const std::string& name) {
  Repository& repository = context.repository();
  const File turn = repository.take_turn();
  const Branch branch = repository.branch(name);
  if (branch.id == repository.current_branch().id) {
    fail(ErrorKind::invalid_input, quote(name), " is the current branch; switch to another first");
  }
  if (!repository.delete_branch(branch)) return report_race(context);
  if (branch.head && !commits_between(repository.store(), repository.heads(), {&*branch.head, 1}).empty()) {
    context.console().warn(
        concat("no other branch has its commits; until the next gc, this brings it back: bbg branch ", name,
               ' ', *branch.head));
  }
  context.report(concat("Deleted branch ", quote(name)),
                 [&](JsonWriter& json) { json.field("name", name).field("commit", branch.head); });
  return Exit::done;
}

Exit run_branch(Context& context, const Arguments& arguments) {
  const std::optional<std::string> name = arguments.find("NAME");
  if (arguments.has("--delete")) {
    if (!name || arguments.has("START")) fail(ErrorKind::invalid_input, "-d takes the name of one branch");
    return remove(context, *name);
  }
  return name ? create(context, *name, arguments.find("START").value_or("HEAD"))
              : list(context, arguments.has("--all"));
}

}  // namespace

Command branch_command() {
  return {
      "branch",
      "List, create or delete branches",
      "bbg branch fix HEAD~1",
      {
          {"NAME", Takes::optional, "The branch to create; without it, they are listed", ValueKind::branch},
          {"START", Takes::optional, "Where it starts; the current commit by default", ValueKind::commit},
          {"-d,--delete", Takes::flag, "Delete NAME"},
          {"-a,--all", Takes::flag, "List the remotes' branches too"},
      },
      run_branch};
}

}  // namespace bbg::cli
