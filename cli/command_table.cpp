#include "command_table.h"

namespace bbg::cli {

std::vector<CommandGroup> command_groups() {
  return {
      {"Start a repository", {init_command, clone_command}},
      {"Change links and facts",
       {ingest_command, link_command, unlink_command, add_command, rm_command, apply_command, status_command,
        commit_command, reset_command}},
      {"Ask questions, and prove the answers",
       {describe_command, get_command, query_command, export_command, root_command, prove_command,
        verify_command, inspect_command}},
      {"Look at the history", {log_command, show_command, diff_command, blame_command, checkout_command}},
      {"Work on branches",
       {branch_command, tag_command, switch_command, merge_command, revert_command, cherry_pick_command}},
      {"Share with others",
       {remote_command, fetch_command, pull_command, push_command, serve_command, follow_command}},
      {"Sign with keys", {key_command, signer_command, signal_command}},
      {"Search", {source_command, search_command, lattice_command}},
      {"Keep files, names, coins and other records",
       {file_command, name_command, card_command, coin_command, wallet_command, location_command,
        noun_command}},
      {"Look after a repository",
       {fsck_command, gc_command, archive_command, reindex_command, upgrade_command, epoch_command,
        edgeset_command}},
      {"Other tools", {completions_command, hash_command, pile_command, ns_command}},
  };
}

std::vector<Command> all_commands() {
  std::vector<Command> commands;
  for (const CommandGroup& group : command_groups()) {
    for (const auto make_command : group.commands) commands.push_back(make_command());
  }
  return commands;
}

}  // namespace bbg::cli
