#include "context.h"

namespace bbg::cli {
namespace {

Exit run_root(Context& context, const Arguments& /*arguments*/) {
  const std::optional<Commit> commit =
      context.location().light ? std::nullopt : std::optional(context.commit_to_read());
  const Checkpoint checkpoint =
      commit ? commit->read_checkpoint(context.repository().store()) : context.checkpoint_to_read();
  if (!context.wants_json()) {
    context.console().line(checkpoint.root());
    return Exit::done;
  }
  context.print_object([&](JsonWriter& json) {
    json.field("root", checkpoint.root()).field("repo", checkpoint.genesis()).field("t", checkpoint.t());
    json.field("hash", checkpoint.suite().name())
        .field("commit", commit ? std::optional(commit->id) : std::nullopt)
        .field("bbg_root", checkpoint.bbg_root());
    json.key("sub_roots").begin_object();
    for (const TreeInfo& info : all_trees) {
      if (info.section == bbg_root_section) json.field(info.name, checkpoint.tree_root(info.tree));
    }
    json.end_object().key("sections").begin_object();
    for (const auto& [name, roots] : checkpoint.sections()) json.field(name, checkpoint.section_hash(roots));
    json.end_object();
  });
  return Exit::done;
}

}  // namespace

Command root_command() {
  return {"root",
          "Print the 32-byte root that proofs are checked against",
          "bbg root --at HEAD~1",
          {at_option},
          run_root};
}

}  // namespace bbg::cli
