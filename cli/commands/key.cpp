#include "bbg/base/text.h"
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
  context.console().line("name        ", printable(name));
  context.console().line("public key  ", key);
  context.console().line("neuron      ", neuron);
}

Exit run_key_new(Context& context, const Arguments& arguments) {
  const HashSuite& suite = suite_for_neurons(context);
  const std::string name =
      arguments.find("NAME").value_or(arguments.find("--key").value_or(std::string(default_key_name)));
  print_key(context, suite, name, KeyStore::of_user().create(name).public_key());
  return Exit::done;
}

Exit run_key_show(Context& context, const Arguments& arguments) {
  const std::optional<std::string> name = arguments.find("NAME");
  const PublicKey key =
      name ? KeyStore::of_user().get(*name).public_key() : context.signing_key().public_key();
  print_key(context, suite_for_neurons(context), name.value_or(context.key_name()), key);
  return Exit::done;
}

Exit run_key_export(Context& context, const Arguments& arguments) {
  const std::string name = arguments.get("NAME");
  const std::string secret(trim(KeyStore::of_user().export_key(name)));
  context.print_item(secret, [&](JsonWriter& json) {
    json.field("name", name)
        .field("public_key", parse_key(secret, name).public_key())
        .field("secret", secret);
  });
  return Exit::done;
}

Exit run_key_import(Context& context, const Arguments& arguments) {
  const HashSuite& suite = suite_for_neurons(context);
  const std::string name = arguments.get("NAME");
  print_key(context, suite, name, KeyStore::of_user().import_key(name, arguments.get("FILE")).public_key());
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
  constexpr Parameter name{"NAME", Takes::optional, "The key's name; by default the key that would sign",
                           ValueKind::key};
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
              {"export",
               "Print a key's secret, for --key-file, BBG_KEY or 'key import'",
               "bbg key export job > job.key",
               {{"NAME", Takes::one, "The key's name", ValueKind::key}},
               run_key_export},
              {"import",
               "Keep an exported key under a name",
               "bbg key import job job.key",
               {{"NAME", Takes::one, "The name to give it"},
                {"FILE", Takes::one, "What 'key export' printed; - is standard input", ValueKind::file}},
               run_key_import},
              key_allow_command(),
              key_disallow_command(),
          }};
}

}  // namespace bbg::cli
