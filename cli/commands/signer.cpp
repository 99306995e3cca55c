#include "context.h"

namespace bbg::cli {
namespace {

Exit run_signer_list(Context& context, const Arguments& /*arguments*/) {
  const std::set<PublicKey> keys = context.repository().settings().allowed_signers();
  for (const PublicKey& key : keys)
    context.print_item(key.hex(), [&](JsonWriter& json) { json.field("public_key", key); });
  if (keys.empty()) context.console().remark("There is no list, so every key is allowed.");
  return Exit::done;
}

Exit run_signer_add(Context& context, const Arguments& arguments) {
  const auto key = arguments.hash<PublicKey>("PUBLIC_KEY");
  context.lasting_settings().allow_signer(key);
  context.report(concat("Allowed ", key), [&](JsonWriter& json) { json.field("public_key", key); });
  return Exit::done;
}

Exit run_signer_remove(Context& context, const Arguments& arguments) {
  const auto key = arguments.hash<PublicKey>("PUBLIC_KEY");
  Settings settings = context.lasting_settings();
  if (settings.allowed_signers() == std::set{key} && !arguments.has("--allow-everyone")) {
    fail(ErrorKind::invalid_input, "that is the last allowed signer, and an empty list allows every key; ",
         "add another first, or pass --allow-everyone");
  }
  if (!settings.remove_signer(key)) fail(ErrorKind::invalid_input, "key ", key, " is not on the list");
  context.report(concat("Removed ", key), [&](JsonWriter& json) { json.field("public_key", key); });
  return Exit::done;
}

}  // namespace

Command signer_command() {
  constexpr Parameter key{"PUBLIC_KEY", Takes::one, "In hex, as 'bbg key show' prints it"};
  return {.name = "signer",
          .summary = "List, add or remove the keys whose commits are accepted",
          .example = "bbg signer add \"$PUBLIC_KEY\"",
          .run = run_signer_list,
          .notes =
              "Once the list has a key, new commits by other keys are refused: made here, merged, fetched or "
              "pushed.",
          .subcommands = {
              {"add", "Allow a key", "bbg signer add \"$PUBLIC_KEY\"", {key}, run_signer_add},
              {"list", "List the allowed keys", "bbg signer list", {}, run_signer_list},
              {"remove",
               "Stop allowing a key; its commits stay",
               "bbg signer remove \"$PUBLIC_KEY\"",
               {key, {"--allow-everyone", Takes::flag, "Even if that empties the list"}},
               run_signer_remove},
          }};
}

}  // namespace bbg::cli
