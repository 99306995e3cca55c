#include "bbg/repo/local/key_store.h"

#include "context.h"

namespace bbg::cli {
namespace {

/// A neuron id depends on the hash suite, so it is the surrounding repository's, if there is one.
const HashSuite& suite_for_neurons(Context& context) {
  if (context.find_location().value_or(Location()).light) return context.checkpoint_to_read().suite();
  if (context.find_location() && !context.repository().branches().empty()) {
    const Commit head = context.commit_to_read();
    if (head.step) return head.read_checkpoint(context.repository().store()).suite();
  }
  return hash_suite(SuiteId::blake3);
}

void print_key(Context& context, const HashSuite& suite, const std::string& name, const PublicKey& key) {
  const NeuronId neuron = neuron_id(suite, key);
  if (context.wants_json()) {
    return context.print_object(
        [&](JsonWriter& json) { json.field("name", name).field("public_key", key).field("neuron", neuron); });
  }
  context.console().line("name        ", name);
  context.console().line("public key  ", key);
  context.console().line("neuron      ", neuron);
}

Exit run_key_new(Context& context, const Arguments& arguments) {
  const HashSuite& suite = suite_for_neurons(context);
  const std::string name = arguments.find("NAME").value_or(context.key_name());
  print_key(context, suite, name, KeyStore::of_user().create(name).public_key());
  return Exit::done;
}

Exit run_key_show(Context& context, const Arguments& arguments) {
  const std::string name = arguments.find("NAME").value_or(context.key_name());
  print_key(context, suite_for_neurons(context), name, KeyStore::of_user().get(name).public_key());
  return Exit::done;
}

Exit run_key_list(Context& context, const Arguments& /*arguments*/) {
  const KeyStore keys = KeyStore::of_user();
  for (const std::string& name : keys.names()) {
    if (context.wants_json()) {
      print_key(context, suite_for_neurons(context), name, keys.get(name).public_key());
    } else {
      context.console().line(keys.get(name).public_key(), "  ", name);
    }
  }
  return Exit::done;
}

}  // namespace

Command key_command() {
  constexpr Parameter new_name{"NAME", Takes::optional, "The key's name; that of --key, or 'default'"};
  constexpr Parameter name{new_name.names, new_name.takes, new_name.help, ValueKind::key};
  return {.name = "key",
          .summary = "Manage signing keys",
          .example = "bbg key show",
          .notes = "Keys are kept under $XDG_CONFIG_HOME/bbg/keys. The key 'default' is made on first use.",
          .subcommands = {
              {"new", "Make a key", "bbg key new release", {new_name}, run_key_new},
              {"list", "List your keys", "bbg key list", {}, run_key_list},
              {"show",
               "Print a key's public half and its id as an author",
               "bbg key show --json",
               {name},
               run_key_show},
              key_allow_command(),
              key_disallow_command(),
          }};
}

}  // namespace bbg::cli
