#include "bbg/base/fixed_point.h"
#include "bbg/base/text.h"
#include "bbg/repo/local/new_repository.h"

#include "context.h"

namespace bbg::cli {
namespace {

Rules rules_in(const Arguments& arguments) {
  const std::string alpha = arguments.find("--decay").value_or("1");
  const auto kept = static_cast<std::uint64_t>(parse_fixed_point(alpha, Rules::decay_decimals).value_or(0));
  if (kept == 0 || kept > Rules::decay_scale) {
    fail(ErrorKind::invalid_input,
         "--decay takes the share that an epoch keeps: above 0, at most 1, with up to ",
         Rules::decay_decimals, " decimals; not ", quote(alpha));
  }
  return {arguments.has("--staked"), Rules::decay_scale - kept,
          arguments.number("--prune-below").value_or(0)};
}

Exit run_init(Context& context, const Arguments& arguments) {
  if (arguments.has("--pile"))
    fail(ErrorKind::invalid_input, "init makes a folder, so it does not take --pile");
  const HashSuite& suite = hash_suite_named(arguments.find("--hash").value_or("blake3"));
  const Rules rules = rules_in(arguments);
  const NewRepository place = NewRepository::in(arguments.find("DIR").value_or("."), arguments.has("--bare"));
  const Location& location = place.location;
  const std::string& name = place.name;
  const Author author = context.author();
  Repository repository = Repository::create(location, context.runtime());
  repository.found(name, author, suite.id(), rules);
  const Commit genesis = repository.head_of(repository.current_branch());
  const Checkpoint checkpoint = genesis.read_checkpoint(repository.store());
  const std::string path = location.pile.parent_path();
  context.report(concat("Created repository ", quote(name), " in ", printable(path)), [&](JsonWriter& json) {
    json.field("name", name)
        .field("path", path)
        .field("repo", checkpoint.genesis())
        .field("hash", suite.name());
    json.field("commit", genesis.id).field("root", checkpoint.root()).field("t", checkpoint.t());
  });
  return Exit::done;
}

}  // namespace

Command init_command() {
  return {
      "init",
      "Create a repository",
      "bbg init deps",
      {
          {"DIR", Takes::optional, "Its folder; the current one by default", ValueKind::folder},
          {"--hash", Takes::value, "The hash suite for ids and trees", "SUITE", hash_suite_choices},
          {"--bare", Takes::flag, "Put its files directly in DIR, as a place to push to"},
          {"--staked", Takes::flag, "Links cost focus, which comes only from burning the founder's coins"},
          {"--decay", Takes::value, "The share of each weight that an epoch keeps; 1 by default", "ALPHA"},
          {"--prune-below", Takes::value, "An epoch removes the links that weigh less in sum", "N"},
      },
      run_init};
}

}  // namespace bbg::cli
