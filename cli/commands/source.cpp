#include <unistd.h>

#include "bbg/base/text.h"
#include "bbg/names/lease.h"
#include "bbg/sources/sources.h"
#include "bbg/state/facts/fact_finder.h"
#include "bbg/trible/values/float_text.h"

#include "context.h"
#include "interruption.h"

namespace bbg::cli {
namespace {

constexpr auto source_type_choices = std::to_array<Choice>(
    {{"bm25", "for words"}, {"hnsw", "for vectors"}, {"lattice", "for whole names and values"}});
constexpr auto metric_choices = std::to_array<Choice>({{"cosine", "the default"}, {"l2"}});

constexpr Parameter name_word{"NAME", Takes::one, "The source's name, or its whole address"};

/// Each sets the key of the config that has its name.
constexpr std::array<Parameter, 9> settings{{
    {"--particles", Takes::flag, "bm25: index the texts of particles, as it does with no --fields"},
    {"--k1", Takes::value, "bm25: how long repeating a word keeps helping; 1.2", "X"},
    {"--b", Takes::value, "bm25: how much a long text is held against it, from 0 to 1; 0.75", "X"},
    {"--stem", Takes::flag, "bm25: match English words by their stems"},
    {"--metric", Takes::value, "The distance, for hnsw", "METRIC", metric_choices},
    {"--dimensions", Takes::value, "hnsw: the numbers in a vector; as in the first one by default", "N"},
    {"--m", Takes::value, "hnsw: links for each vector; 16", "N"},
    {"--ef-construction", Takes::value, "hnsw: candidates kept while adding a vector; 128", "N"},
    {"--ef", Takes::value, "hnsw: candidates kept while searching; 128", "N"},
}};

Sources sources_of(Context& context) {
  return {context.repository(), context.location(), Clock::from_environment()};
}

Exit refuse(Context& context, const Conflict& conflict, std::string_view way_out) {
  return context.report_conflict(concat(conflict.reason, way_out));
}

Json value_of(const Parameter& setting, const Arguments& arguments) {
  if (setting.takes == Takes::flag) return true;
  const std::string text = arguments.get(setting.key());
  const std::string number = format_f64(parse_f64(text).value_or(std::numeric_limits<double>::infinity()));
  return is_json_number(number) ? Json(Json::Number{number}) : Json(printable(text));
}

SourceConfig config_in(const Arguments& arguments) {
  if (!arguments.has("--type")) fail(ErrorKind::invalid_input, "--type is required: bm25, hnsw or lattice");
  const SourceType type = source_type_named(arguments.get("--type"));
  Json given;
  if (arguments.has("--fields") || arguments.has("--particles"))
    given.set("fields", Json::array_of(arguments.list("--fields")));
  for (const Parameter& setting : settings) {
    std::string key(setting.key().substr(2));
    std::ranges::replace(key, '-', '_');
    if (arguments.has(setting.key())) given.set(key, value_of(setting, arguments));
  }
  const Json known = SourceConfig{type}.json();
  for (const auto& [key, value] : given.is_null() ? Json::Object() : *given.get_if<Json::Object>()) {
    if (!known.get_if<Json::Object>()->contains(key))
      fail(ErrorKind::invalid_input, "a source of the type ", name_of(type), " has no setting ", quote(key));
  }
  return SourceConfig::of(type, given);
}

void warn_of_unknown_fields(Context& context, const Commit& head, const SourceConfig& config) {
  if (!config.fields) return;
  Repository& repository = context.repository();
  repository.read_state(head, [&](StateReader& state) {
    FactFinder facts(state, head.read_checkpoint(repository.store()).suite());
    for (const std::string& field : *config.fields) {
      if (facts.attributes_named(Name::parse(field)).empty())
        context.console().warn(concat("no fact has the attribute ", quote(field), " yet"));
    }
  });
}

Exit run_source_create(Context& context, const Arguments& arguments) {
  const Address address = Address::parse(arguments.get("NAME"));
  const SourceConfig config = config_in(arguments);
  Sources sources = sources_of(context);
  const Address ledger = sources.ledger_of(
      arguments.has("--ledger") ? arguments.get("--ledger") : context.repository().current_branch().name);
  if (const WriteResult conflict = sources.create(address, ledger, config))
    return refuse(context, *conflict, "; choose another name");
  warn_of_unknown_fields(context, sources.head_of(sources.find(address)), config);
  context.report(concat("Created ", quote(address.text()), " on ", quote(ledger.text()),
                        "; 'bbg source update' builds it. No proof covers its hits."),
                 [&](JsonWriter& json) {
                   json.field("source", address.text()).field("type", name_of(config.type));
                   json.field("ledger", ledger.text()).key("config").literal(config.json().text());
                 });
  return Exit::done;
}

Exit update_one(Context& context, Sources& sources, const Address& address, const UpdateOptions& options) {
  const std::variant<Updated, Conflict> outcome = sources.update(address, options);
  if (const auto* conflict = std::get_if<Conflict>(&outcome))
    return refuse(
        context, *conflict,
        concat("; wait before updating ", quote(address.text()), ", or end it with 'bbg ns lock release'"));
  const auto& done = std::get<Updated>(outcome);
  context.report(
      concat(done.was_rebuilt ? "Built " : "Updated ", quote(address.text()), " to t ", done.index_t, ": ",
             counted(done.added, "new value"), " from ", counted(done.commits, "commit")),
      [&](JsonWriter& json) {
        json.field("source", address.text()).field("index_t", done.index_t);
        json.field("commits", done.commits).field("added", done.added).field("skipped", done.skipped);
        json.field("rebuilt", done.was_rebuilt);
      });
  return Exit::done;
}

Exit run_source_update(Context& context, const Arguments& arguments) {
  // Containers that share a folder may share a process id too.
  std::array<std::byte, 4> salt{};
  fill_random(salt);
  UpdateOptions options{.holder = concat("bbg source update ", ::getpid(), '-', to_hex(salt)),
                        .rebuild = arguments.has("--rebuild"),
                        .is_cancelled = &Interruption::flag};
  options.lease_seconds = arguments.number("--ttl").value_or(options.lease_seconds);

  Sources sources = sources_of(context);
  std::vector<Address> addresses;
  std::ranges::transform(arguments.all("NAME"), std::back_inserter(addresses), Address::parse);
  if (addresses.empty()) {
    for (const Source& source : sources.list()) {
      if (sources.find_head_of(source)) addresses.push_back(source.address);
    }
  }
  if (addresses.empty()) context.console().remark("There is no source to update.");
  const Interruption interruption;
  Exit worst = Exit::done;
  for (const Address& address : addresses)
    worst = std::max(worst, update_one(context, sources, address, options));
  return worst;
}

Exit run_source_list(Context& context, const Arguments& /*arguments*/) {
  Sources sources = sources_of(context);
  for (const Source& source : sources.list()) {
    const std::optional<Commit> head = sources.find_head_of(source);
    const std::uint64_t commit_t = head ? head->step.value().t : 0;
    const bool is_behind = head && !answers_for(source.published, *head);
    const bool is_leased = live_holder(source.status, Clock::from_environment().now()).has_value();
    const std::string_view state = is_leased   ? "indexing"
                                   : !head     ? "orphaned"
                                   : is_behind ? "behind"
                                               : "current";
    context.print_item(
        concat(printable(source.address.text()), '\t', name_of(source.config.type), '\t',
               printable(source.ledger.text()), '\t', source.index_t, '\t', state),
        [&](JsonWriter& json) {
          json.field("source", source.address.text()).field("type", name_of(source.config.type));
          json.field("ledger", source.ledger.text()).field("index_t", source.index_t);
          json.field("commit_t", commit_t).field("behind", is_behind).field("state", state);
          json.key("config").literal(source.config.json().text());
        });
  }
  return Exit::done;
}

Exit run_source_delete(Context& context, const Arguments& arguments) {
  const Address address = Address::parse(arguments.get("NAME"));
  if (const WriteResult conflict = sources_of(context).remove(address)) return refuse(context, *conflict, "");
  context.report(concat("Deleted ", quote(address.text())),
                 [&](JsonWriter& json) { json.field("source", address.text()); });
  return Exit::done;
}

std::vector<Parameter> create_parameters() {
  std::vector<Parameter> parameters{
      name_word,
      {"--type", Takes::value, "The kind of index", "TYPE", source_type_choices},
      {"--fields", Takes::value, "The attributes to index; all by default", "A,B"},
      {"--ledger", Takes::value, "The branch to follow; the current one by default", "BRANCH",
       ValueKind::branch}};
  parameters.insert(parameters.end(), settings.begin(), settings.end());
  return parameters;
}

}  // namespace

Command source_command() {
  return {"source",
          "Keep indexes for searching by word, by vector and by name",
          "bbg source create titles --type bm25 --fields title && bbg source update titles",
          {},
          nullptr,
          "A source can always be rebuilt from the pile. No proof covers what it finds.",
          nullptr,
          {
              {"create", "Register a source, with nothing indexed yet",
               "bbg source create similar --type hnsw --fields embedding", create_parameters(),
               run_source_create},
              {"update",
               "Index the commits that a source lacks, and publish that",
               "bbg source update titles",
               {{"NAME", Takes::any, "The sources; all by default"},
                {"--rebuild", Takes::flag, "Start over from the first commit"},
                {"--ttl", Takes::value, "How long its lease outlives a crash; 60", "SECONDS"}},
               run_source_update},
              {"list", "List the sources, and how far each has come", "bbg source list", {}, run_source_list},
              {"delete",
               "Retract a source and remove its files",
               "bbg source delete titles",
               {name_word},
               run_source_delete},
          }};
}

}  // namespace bbg::cli
