#include "context.h"

#include "bbg/base/fixed_point.h"
#include "bbg/base/parallel.h"
#include "bbg/base/text.h"
#include "bbg/repo/commits/selector.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/repo/stores/pile_store.h"
#include "bbg/sync/light_clone.h"
#include "bbg/sync/remotes/server_client.h"
#include "bbg/system/environment.h"
#include "bbg/text/text_input.h"

namespace bbg::cli {
namespace {

constexpr std::uint64_t max_threads = 1024;

unsigned threads_in(const Arguments& arguments) {
  const std::optional<std::uint64_t> threads = arguments.number("--threads");
  if (!threads) return available_threads();
  if (*threads == 0 || *threads > max_threads) {
    fail(ErrorKind::invalid_input, "--threads takes a number from 1 to ", max_threads);
  }
  return static_cast<unsigned>(*threads);
}

constexpr const char* key_variable = "BBG_KEY";

/// Names are a convenience, so a key that cannot be read just has none.
std::map<PublicKey, std::string> read_key_names() try {
  std::map<PublicKey, std::string> names;
  const KeyStore keys = KeyStore::of_user();
  for (const std::string& name : keys.names()) {
    // Nobody chose the name of the default key, and everyone has one.
    if (name == default_key_name) continue;
    try {
      names.emplace(keys.get(name).public_key(), name);
    } catch (const Error&) {
      continue;
    }
  }
  return names;
} catch (const Error&) {
  return {};
}

}  // namespace

Context::Context(Console& console, const Arguments& arguments)
    : console_(console), arguments_(arguments), runtime_{threads_in(arguments), console} {
  if (arguments.has("--quiet")) console.set_quiet();
  if (arguments.has("--key") && arguments.has("--key-file"))
    fail(ErrorKind::invalid_input, "give --key or --key-file, not both");
  for (const std::string& folder : arguments.all("-C")) {
    std::error_code error;
    std::filesystem::current_path(folder, error);
    if (error) fail(ErrorKind::invalid_input, "cannot enter ", folder, ": ", error.message());
  }
}

Context::~Context() = default;

std::optional<Location> Context::find_location() const {
  if (location_) return location_;
  const std::optional<std::string> pile = arguments_.find("--pile");
  return location_ = pile ? Location::of_pile(*pile) : Location::discover(std::filesystem::current_path());
}

Location Context::location() const {
  if (std::optional<Location> found = find_location()) return *found;
  fail(ErrorKind::invalid_input, "there is no bbg repository in ", std::filesystem::current_path().string(),
       " or above it; run 'bbg init', or name one with -C or --pile");
}

Repository& Context::repository() {
  if (!repository_) repository_.emplace(Repository::open(location(), runtime_));
  return *repository_;
}

LightClone& Context::light_clone() {
  if (!light_clone_) light_clone_ = std::make_unique<LightClone>(location());
  const std::string at = arguments_.find("--at").value_or("HEAD");
  if (at != "HEAD" && Root::from_hex(at) != light_clone_->checkpoint().root()) location().require_pile();
  return *light_clone_;
}

PileStore Context::open_pile() {
  const Location found = location();
  found.require_pile();
  return {found.pile, found.catalog(), console_};
}

Settings Context::lasting_settings() const {
  if (location().is_lone_pile())
    fail(ErrorKind::invalid_input, "a lone pile has no settings; clone it first");
  return settings();
}

Commit Context::commit_to_read() {
  const std::optional<std::string> revision = arguments_.find("--at");
  return revision ? resolve(*revision) : repository().head_of(repository().current_branch());
}

Checkpoint Context::checkpoint_to_read() {
  return location().light ? light_clone().checkpoint()
                          : commit_to_read().read_checkpoint(repository().store());
}

Answer Context::get(const Claim& claim) {
  return location().light ? light_clone().prove(claim).answer
                          : repository().get(commit_to_read(), claim, claim_options());
}

Proved Context::prove(const Claim& claim) {
  const ClaimOptions options = claim_options();
  if (location().light && options.security != Security::bits_100)
    fail(ErrorKind::invalid_input,
         "a light clone keeps its proofs at 100 bits; ask the server for security=128");
  if (location().light) return light_clone().prove(claim);
  const std::string at = arguments_.find("--at").value_or("HEAD");
  return repository().prove(commit_to_read(), claim, branch_in(at).value_or(at), options);
}

std::optional<std::string> Context::branch_in(std::string_view revision) {
  const bool is_current = revision == "HEAD" || revision == "@";
  const std::optional<Branch> branch =
      is_current ? repository().find_current_branch() : repository().find_branch(revision);
  return branch ? std::optional(branch->name) : std::nullopt;
}

std::vector<Commit> Context::selected_commits(std::size_t count) {
  Refs refs = repository().refs();
  if (arguments_.has("--at")) refs.head = commit_to_read().id;
  std::vector<std::string> words = arguments_.all("SELECTOR");
  if (arguments_.has("--all")) {
    for (const Handle& tip : refs.tips()) words.push_back(tip.hex());
  } else if (words.empty() && (refs.head || repository().current_branch().head)) {
    words.emplace_back("HEAD");
  }
  // The Rust crate allows a branch with no commit, whose history is empty.
  if (words.size() == 1 && refs.branches.contains(words.front()) && !refs.branches.at(words.front()))
    words.clear();
  return words.empty() ? std::vector<Commit>() : select_newest_commits(refs, join(words, " "), count);
}

std::string Context::key_name() const {
  if (arguments_.has("--key")) return arguments_.get("--key");
  if (arguments_.has("--key-file")) return arguments_.get("--key-file");
  return environment_variable(key_variable) ? key_variable : std::string(default_key_name);
}

const SigningKey& Context::signing_key() const {
  if (signing_key_) return *signing_key_;
  if (arguments_.has("--key-file")) return signing_key_.emplace(read_key_file(arguments_.get("--key-file")));
  const std::optional<std::string> text = environment_variable(key_variable);
  return signing_key_.emplace(text && !arguments_.has("--key") ? parse_key(*text, key_variable)
                                                               : KeyStore::of_user().get(key_name()));
}

Author Context::author() const {
  const Clock clock = Clock::from_environment();
  return {signing_key(), clock};
}

std::string Context::name_of(const PublicKey& key) const {
  if (!key_names_) key_names_ = read_key_names();
  const auto found = key_names_->find(key);
  return found == key_names_->end() ? key.hex() : found->second;
}

std::optional<std::string> Context::token() const {
  const std::optional<std::string> file = arguments_.find("--token-file");
  if (!file) return token_in_environment();
  if (!token_) token_ = checked_token(TextInput::load(*file, argument_limit, console_).text(), *file);
  return token_;
}

Claim Context::claim_of(std::vector<std::string> words) const {
  if (arguments_.has("--param") && (words.empty() || words.front() != "query"))
    fail(ErrorKind::invalid_input, "--param goes with the claim 'query TEXT'");
  std::ranges::move(arguments_.all("--param"), std::back_inserter(words));
  const Claim claim = Claim::parse(std::move(words));
  return arguments_.has("--edges-only") ? claim.without_weights() : claim;
}

ask::Limits Context::limits(ask::Limits defaults) const {
  constexpr std::int64_t longest_timeout = 1'000'000'000'000;
  defaults = arguments_.named_options().limits(defaults);
  if (const std::optional<std::string> seconds = arguments_.find("--timeout")) {
    const std::int64_t milliseconds = parse_fixed_point(*seconds, 3).value_or(0);
    if (milliseconds <= 0)
      fail(ErrorKind::invalid_input, "--timeout takes a number of seconds from 0.001 up, not ",
           quote(*seconds));
    defaults.deadline =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(std::min(milliseconds, longest_timeout));
  }
  return defaults;
}

ClaimOptions Context::claim_options() const {
  ClaimOptions options = arguments_.named_options().claim_options();
  options.limits = limits(options.limits);
  options.threads = runtime_.threads;
  return options;
}

void Context::check_binary_output(const std::string& file, std::string_view what) const {
  if (file == "-" && (console_.output_is_terminal() || wants_json()))
    fail(ErrorKind::invalid_input, what, " is binary; name a file for it with -o",
         wants_json() ? "" : ", or pipe it");
  if (const std::optional<Location> found = file == "-" ? std::nullopt : find_location())
    check_output(file, found->light ? found->witnesses() : found->pile);
}

void Context::print_object(const std::function<void(JsonWriter&)>& fill) {
  JsonWriter json;
  fill(json.begin_object());
  console_.line(json.end_object().take());
}

void Context::print_item(std::string_view text, const std::function<void(JsonWriter&)>& fill) {
  wants_json() ? print_object(fill) : console_.line(text);
}

void Context::report(std::string_view summary, const std::function<void(JsonWriter&)>& fill) {
  if (wants_json() || !console_.is_quiet()) print_item(summary, fill);
}

Exit Context::report_conflict(std::string_view reason, const std::function<void(JsonWriter&)>& fill) {
  console_.error(reason);
  if (wants_json()) {
    print_object([&](JsonWriter& json) {
      json.field("result", "conflict").field("reason", reason);
      if (fill) fill(json);
    });
  }
  return Exit::conflict;
}

std::optional<std::string> token_in_environment() {
  const std::optional<std::string> token = environment_variable("BBG_TOKEN");
  return token ? std::optional(checked_token(*token, "BBG_TOKEN")) : std::nullopt;
}

std::string abbreviated(const Handle& commit) {
  return commit.hex().substr(0, 12);
}

}  // namespace bbg::cli
