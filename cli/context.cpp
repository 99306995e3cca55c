#include "context.h"

#include "bbg/base/parallel.h"
#include "bbg/base/text.h"
#include "bbg/repo/key_store.h"
#include "bbg/repo/revision.h"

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

}  // namespace

Context::Context(Console& console, const Arguments& arguments)
    : console_(console), arguments_(arguments), runtime_{threads_in(arguments), console} {
  if (arguments.has("--quiet")) console.set_quiet();
  for (const std::string& folder : arguments.all("-C")) {
    std::error_code error;
    std::filesystem::current_path(folder, error);
    if (error) fail(ErrorKind::invalid_input, "cannot enter ", folder, ": ", error.message());
  }
}

std::optional<Location> Context::find_location() const {
  if (const std::optional<std::string> pile = arguments_.find("--pile")) return Location::of_pile(*pile);
  return Location::discover(std::filesystem::current_path());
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

Commit Context::commit_to_read() {
  return resolve_revision(repository(), arguments_.find("--at").value_or("HEAD"));
}

std::string Context::key_name() const {
  return arguments_.find("--key").value_or(std::string(default_key_name));
}

Author Context::author() const {
  const Clock clock = Clock::from_environment();
  return {KeyStore::of_user().get(key_name()), clock};
}

Claim Context::claim() const {
  const Claim claim = Claim::parse(arguments_.all("CLAIM"));
  return arguments_.has("--edges-only") ? claim.without_weights() : claim;
}

void Context::print_object(const std::function<void(JsonWriter&)>& fill) {
  JsonWriter json;
  fill(json.begin_object());
  console_.line(json.end_object().take());
}

void Context::report(std::string_view summary, const std::function<void(JsonWriter&)>& fill) {
  if (wants_json()) {
    print_object(fill);
  } else if (!console_.is_quiet()) {
    console_.line(summary);
  }
}

std::string abbreviated(const Handle& commit) {
  return commit.hex().substr(0, 12);
}

}  // namespace bbg::cli
