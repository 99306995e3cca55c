#include "bbg/base/text.h"
#include "bbg/sync/connect.h"

#include "publish.h"

namespace bbg::cli {
namespace {

Exit run_remote_list(Context& context, const Arguments& /*arguments*/) {
  const Settings settings = context.settings();
  for (const std::string& name : settings.remotes()) {
    const std::string url = settings.url_of(name);
    context.print_item(concat(name, '\t', printable(url)),
                       [&](JsonWriter& json) { json.field("name", name).field("url", url); });
  }
  return Exit::done;
}

Exit run_remote_add(Context& context, const Arguments& arguments) {
  const std::string name = arguments.get("NAME");
  const std::string url = absolute_url(arguments.get("URL"));
  context.lasting_settings().add_remote(name, url);
  context.report(concat("Added remote '", name, "' at ", printable(url)),
                 [&](JsonWriter& json) { json.field("name", name).field("url", url); });
  return Exit::done;
}

bool delete_tracking_branches(Repository& repository, std::string_view remote) {
  const File turn = repository.take_turn();
  return std::ranges::all_of(repository.branches(), [&](const Branch& branch) {
    const bool tracks_it = branch.upstream && branch.name.starts_with(tracking_name(remote, ""));
    return !tracks_it || repository.delete_branch(branch);
  });
}

Exit run_remote_remove(Context& context, const Arguments& arguments) {
  const std::string name = arguments.get("NAME");
  const std::string url = context.lasting_settings().url_of(name);
  if (!context.location().light && !delete_tracking_branches(context.repository(), name))
    return report_race(context);
  context.lasting_settings().remove_remote(name);
  context.report(concat("Removed remote '", name, '\''),
                 [&](JsonWriter& json) { json.field("name", name).field("url", url); });
  return Exit::done;
}

}  // namespace

Command remote_command() {
  constexpr Parameter new_name{"NAME", Takes::one, "What to call it"};
  constexpr Parameter name{"NAME", Takes::one, "The remote's name", ValueKind::remote};
  return {.name = "remote",
          .summary = "List, add or remove other repositories to sync with",
          .example = "bbg remote add origin ../team",
          .run = run_remote_list,
          .subcommands = {
              {"add", "Name a remote", "bbg remote add origin ../team", {new_name, url_word}, run_remote_add},
              {"list", "List the remotes", "bbg remote list", {}, run_remote_list},
              {"remove",
               "Forget a remote and its branches",
               "bbg remote remove origin",
               {name},
               run_remote_remove},
          }};
}

}  // namespace bbg::cli
