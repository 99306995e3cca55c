#include "bbg/base/text.h"
#include "bbg/names/content_id.h"
#include "bbg/names/lease.h"
#include "bbg/names/replicate.h"
#include "bbg/net/backoff.h"
#include "bbg/net/url.h"
#include "bbg/repo/ledgers.h"
#include "bbg/sync/connect.h"
#include "bbg/text/text_input.h"

#include "context.h"

namespace bbg::cli {
namespace {

/// `place` is a URL, a path or a remote's name.
std::string url_for(Context& context, const std::string& place) {
  if (!is_plain_name(place)) return place;
  if (context.find_location() && std::ranges::count(context.settings().remotes(), place) > 0)
    return context.settings().url_of(place);
  if (place.find('.') == std::string::npos && !std::filesystem::exists(place))
    fail(ErrorKind::invalid_input, "there is no remote or folder ", quote(place),
         "; for a new folder, write ./", place);
  return place;
}

std::unique_ptr<NameService> names_at(Context& context, const std::string& url) {
  return open_names(url, Clock::from_environment(), context.runtime(), context.token());
}

std::unique_ptr<NameService> names_in_use(Context& context, const Arguments& arguments) {
  if (arguments.has("--ns")) return names_at(context, url_for(context, arguments.get("--ns")));
  return std::make_unique<Ledgers>(context.repository(), Clock::from_environment());
}

Json json_in(Context& context, const Arguments& arguments, const std::string& option) {
  return blame_malformed(ErrorKind::invalid_input, option, [&] {
    if (arguments.get(option) != "-") return Json::parse(arguments.get(option));
    const TextInput input = TextInput::load("-", argument_limit, context.console());
    return Json::parse(input.text(), input.name());
  });
}

Exit report_write(Context& context, const WriteResult& conflict, std::string_view summary) {
  if (conflict) context.console().error(conflict->reason);
  if (context.wants_json() || summary.empty()) {
    // "result" comes first, for people who read it.
    context.print_object([&](JsonWriter& json) {
      const Json fields = json_of(conflict);
      for (const char* key : {"result", "actual", "reason"}) {
        if (conflict || !fields[key].is_null()) json.key(key).literal(fields[key].text());
      }
    });
  } else if (!conflict && !context.console().is_quiet()) {
    context.console().line(summary);
  }
  return conflict ? Exit::conflict : Exit::done;
}

Exit run_ns_list(Context& context, const Arguments& arguments) {
  const RecordFilter filter = RecordFilter::parse(arguments.find("--kind"), arguments.find("--source-type"),
                                                  arguments.find("--state"), arguments.find("--depends"));
  for (const Record& record : names_in_use(context, arguments)->list(filter)) {
    const Meta& meta = record.meta;
    const std::uint64_t t = record.values[meta.source_type ? Concern::index : Concern::head].v;
    context.console().line(context.wants_json() ? json_of(record).text()
                                                : concat(printable(meta.address.text()), '\t',
                                                         printable(meta.source_type.value_or("ledger")), '\t',
                                                         printable(record.state()), '\t', t));
  }
  return Exit::done;
}

Exit run_ns_show(Context& context, const Arguments& arguments) {
  const Address address = Address::parse(arguments.get("ADDR"));
  const std::optional<Record> record = names_in_use(context, arguments)->find(address);
  if (!record) {
    context.console().error(unknown_address(address).reason);
    return Exit::no;
  }
  const Json fields = json_of(*record);
  if (context.wants_json()) {
    context.console().line(fields.text());
    return Exit::done;
  }
  for (const char* key :
       {"address", "kind", "source_type", "dependencies", "bp_source", "branches", "retracted"}) {
    const auto* text = fields[key].get_if<std::string>();
    if (!fields[key].is_null())
      context.console().line(key, '\t', printable(text != nullptr ? *text : fields[key].text()));
  }
  for (const ConcernInfo& info : concerns_of(record->meta.kind())) {
    const ConcernValue& value = record->values[info.concern];
    context.console().line(info.watermark_key, '\t', value.v, '\t',
                           value.v == 0 ? "unborn" : printable(value.payload.text()));
  }
  return Exit::done;
}

Exit run_ns_create(Context& context, const Arguments& arguments) {
  Registration registration{
      Address::parse(arguments.get("ADDR")), arguments.find("--source-type"), {}, arguments.find("--from")};
  std::ranges::transform(arguments.all("--depends"), std::back_inserter(registration.dependencies),
                         Address::parse);
  const std::unique_ptr<NameService> names = names_in_use(context, arguments);
  if (registration.source_branch) {
    const Address source{registration.address.name, *registration.source_branch};
    const std::optional<Record> record = names->find(source);
    if (!record || record->meta.retracted)
      fail(ErrorKind::invalid_input, "its source ", quote(source.text()), " is unknown or retracted");
  }
  for (const Address& dependency : registration.dependencies) {
    if (!names->find(dependency))
      context.console().warn(concat("its dependency ", quote(dependency.text()), " is not known here"));
  }
  return report_write(context, names->create(registration),
                      concat("Created ", quote(registration.address.text())));
}

Exit run_ns_retract(Context& context, const Arguments& arguments) {
  const Address address = Address::parse(arguments.get("ADDR"));
  return report_write(context, names_in_use(context, arguments)->retract(address, arguments.find("--reason")),
                      concat("Retracted ", quote(address.text())));
}

Exit run_ns_push(Context& context, const Arguments& arguments) {
  if (!arguments.has("--value") || !arguments.has("--payload"))
    fail(ErrorKind::invalid_input, "a push needs --value V and --payload JSON");
  if (arguments.has("--expect") == arguments.has("--fast-forward") ||
      (arguments.has("--expect-payload") && !arguments.has("--expect")))
    fail(ErrorKind::invalid_input,
         "give either --expect V, with or without --expect-payload, or --fast-forward");
  const Address address = Address::parse(arguments.get("ADDR"));
  ConcernPush wanted{concern_named(arguments.get("CONCERN")),
                     {arguments.number("--value").value(), json_in(context, arguments, "--payload")},
                     std::nullopt,
                     arguments.has("--admin")};
  if (const std::optional<std::uint64_t> v = arguments.number("--expect")) wanted.expected = Expected{*v};
  if (arguments.has("--expect-payload"))
    wanted.expected.value().payload = json_in(context, arguments, "--expect-payload");

  const WriteResult conflict = names_in_use(context, arguments)->push(address, wanted);
  const auto* id = wanted.value.payload["id"].get_if<std::string>();
  if (!conflict && wanted.concern == Concern::head && (id == nullptr || !is_content_id(*id)))
    context.console().warn("the head has no id that is a CIDv1, which its readers will expect");
  return report_write(context, conflict, "");
}

Exit run_ns_lock(Context& context, const Arguments& arguments) {
  const std::string action = arguments.get("ACTION");
  if (action != "acquire" && action != "refresh" && action != "release")
    fail(ErrorKind::invalid_input, quote(action), " is not acquire, refresh or release");
  if (!arguments.has("--holder")) fail(ErrorKind::invalid_input, "say who holds the lease, with --holder");
  Lease lease{.address = Address::parse(arguments.get("ADDR")),
              .holder = arguments.get("--holder"),
              .target_t = arguments.number("--target-t")};
  lease.seconds = arguments.number("--ttl").value_or(lease.seconds);
  if (arguments.has("--for")) lease.purpose = lease_purpose_named(arguments.get("--for"));

  const std::unique_ptr<NameService> names = names_in_use(context, arguments);
  const UnixTime now = Clock::from_environment().now();
  if (action == "release") return report_write(context, lease.release(*names, now), "Released the lease");
  return report_write(context, action == "acquire" ? lease.acquire(*names, now) : lease.refresh(*names, now),
                      concat(quote(lease.holder), " holds the lease for ", counted(lease.seconds, "second")));
}

Subscriptions subscriptions_in(const Path& file, Reporter& reporter) {
  if (file == "-") fail(ErrorKind::invalid_input, "--since takes a file, since it is written too");
  if (!std::filesystem::exists(file)) return {};
  constexpr SizeLimit watch_file_limit{std::uint64_t{256} << 20, "the file of a watch"};
  const TextInput input = TextInput::load(file, watch_file_limit, reporter);
  if (trim(input.text()).empty()) return {};
  return blame_malformed(ErrorKind::invalid_input, concat("cannot resume from ", input.name()),
                         [&] { return Subscriptions(Json::parse(input.text(), input.name())); });
}

/// A watch is meant to run for good, so it outlasts an outage.
std::vector<Change> outlasting_failures(Reporter& reporter,
                                        const std::function<std::vector<Change>()>& look) {
  Backoff backoff(UINT32_MAX, std::chrono::seconds(1), std::chrono::seconds(60));
  for (;;) {
    try {
      return look();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::io) throw;
      reporter.warn(concat(error.what(), "; trying again"));
    }
    std::ignore = backoff.wait();
  }
}

Exit run_ns_watch(Context& context, const Arguments& arguments) {
  constexpr std::chrono::seconds longest_wait = std::chrono::hours(24);
  const Interest interest =
      Interest::parse(arguments.find("ADDR"), arguments.find("--kind"), arguments.all("--concern"));
  const bool once = arguments.has("--once");
  if (arguments.has("--wait") && !once) fail(ErrorKind::invalid_input, "--wait goes with --once");
  const std::chrono::seconds wait(
      std::min<std::uint64_t>(arguments.number("--wait").value_or(0), longest_wait.count()));
  const std::optional<std::string> file = arguments.find("--since");
  Subscriptions seen = file ? subscriptions_in(*file, context.console()) : Subscriptions();

  const std::unique_ptr<NameService> names = names_in_use(context, arguments);
  const auto print = [&](const std::vector<Change>& changes) {
    for (const Change& change : changes) {
      context.console().line(json_of(change).text());
      seen.note(change);
    }
    // In this order, an interruption repeats a change instead of losing it.
    context.console().flush();
    if (file) replace_file_durably(*file, as_bytes(seen.json().text() + '\n'));
  };
  print(names->watch(interest, seen, wait));
  if (once) return Exit::done;
  for (;;)
    print(outlasting_failures(context.console(), [&] { return names->watch(interest, seen, longest_wait); }));
}

Exit run_ns_upstream(Context& context, const Arguments& arguments) {
  const std::string direction = arguments.get("DIRECTION");
  if (direction != "push" && direction != "pull")
    fail(ErrorKind::invalid_input, quote(direction), " is not push or pull");
  const std::string url = arguments.has("UPSTREAM") ? url_for(context, arguments.get("UPSTREAM"))
                                                    : context.settings().url_of(default_remote);
  const std::unique_ptr<NameService> local = names_in_use(context, arguments);
  const std::unique_ptr<NameService> upstream = names_at(context, url);
  auto* own = dynamic_cast<Ledgers*>(local.get());
  const std::string key = scheme_of(url).empty() ? absolute_url(url) : url;
  Replication replication{*local, *upstream, Clock::from_environment().now(),
                          own != nullptr ? own->database().agreed_with(key) : Json()};
  std::optional<Address> only;
  if (arguments.has("ADDR")) only = Address::parse(arguments.get("ADDR"));
  const std::vector<Replicated> parts =
      replication.run(direction == "push" ? Replication::Direction::push : Replication::Direction::pull, only,
                      arguments.has("--force"));
  if (own != nullptr) own->database().set_agreed_with(key, replication.agreed);

  for (const Replicated& part : parts) {
    const std::string_view result = part.conflict ? "conflict" : "updated";
    context.print_item(
        concat(printable(part.address.text()), '\t', part.part, '\t', result,
               part.conflict ? ": " + printable(*part.conflict) : ""),
        [&](JsonWriter& json) {
          json.field("address", part.address.text()).field("concern", part.part).field("result", result);
          if (part.conflict) json.field("reason", part.conflict);
        });
  }
  return std::ranges::any_of(parts, [](const Replicated& part) { return part.conflict.has_value(); })
             ? Exit::conflict
             : Exit::done;
}

constexpr auto record_kind_choices = std::to_array<Choice>({{"ledger"}, {"graph_source"}});

constexpr auto concern_choices = std::to_array<Choice>({{"head"}, {"index"}, {"status"}, {"config"}});

constexpr auto lease_action_choices = std::to_array<Choice>({{"acquire"}, {"refresh"}, {"release"}});

constexpr auto lease_purpose_choices =
    std::to_array<Choice>({{"indexing", "the default"}, {"reindexing"}, {"maintenance"}});

constexpr auto upstream_direction_choices = std::to_array<Choice>({{"push"}, {"pull"}});

}  // namespace

Command ns_command() {
  constexpr Parameter address{"ADDR", Takes::one, "NAME:BRANCH"};
  constexpr Parameter any_address{"ADDR", Takes::optional, "Only this NAME:BRANCH"};
  constexpr Parameter kind{"--kind", Takes::value, "Only this kind", "KIND", record_kind_choices};
  return {
      .name = "ns",
      .summary = "Read, change and watch the nameservice",
      .example = "bbg ns show deps:main",
      .parameters = {{"--ns", Takes::value, "Use this one, not the repository's own", "URL", ValueKind::file},
                     token_option},
      .notes =
          "URL is a remote's name, http(s)://, s3://BUCKET/PREFIX, dynamodb://TABLE, sqlite://FILE,\n"
          "a repository, or a folder for ns@v2 files.",
      .subcommands = {
          {"list",
           "List the records",
           "bbg ns list --kind ledger",
           {kind,
            {"--source-type", Takes::value, "Only graph sources of this type", "TYPE"},
            {"--state", Takes::value, "Only those in this state, such as ready or retracted", "STATE"},
            {"--depends", Takes::value, "Only those that depend on this one", "ADDR"}},
           run_ns_list},
          {"show",
           "Print a record; exit 1 if it is unknown",
           "bbg ns show deps:main --json",
           {address},
           run_ns_show},
          {"create",
           "Register a ledger or a graph source",
           "bbg ns create search:main --source-type f:Bm25Index --depends deps:main",
           {address,
            {"--source-type", Takes::value, "Make it a graph source of this type", "TYPE"},
            {"--depends", Takes::value, "What the source is derived from; may be repeated", "ADDR"},
            {"--from", Takes::value, "The branch of the same name that it is made from", "BRANCH",
             ValueKind::branch}},
           run_ns_create},
          {"retract",
           "Mark a record as deleted",
           "bbg ns retract search:main",
           {address, {"--reason", Takes::value, "Why", "TEXT"}},
           run_ns_retract},
          {"push",
           "Compare and set one concern",
           R"(bbg ns push search:main config --value 1 --payload '{"k1": 1.2}' --expect 0)",
           {address,
            {"CONCERN", Takes::one, "What to set", concern_choices},
            {"--value", Takes::value, "The new watermark", "V"},
            {"--payload", Takes::value, "The new payload; - reads standard input", "JSON"},
            {"--expect", Takes::value, "Only if the watermark is this", "V"},
            {"--expect-payload", Takes::value, "And the payload is this", "JSON"},
            {"--fast-forward", Takes::flag, "Instead, if the watermark is any lower one"},
            {"--admin", Takes::flag, "Let a rebuilt index keep its watermark"}},
           run_ns_push},
          {"lock",
           "Take, extend or end a lease",
           "bbg ns lock acquire search:main --holder indexer-1 --ttl 300",
           {{"ACTION", Takes::one, "What to do", lease_action_choices},
            address,
            {"--holder", Takes::value, "Who holds it", "NAME"},
            {"--ttl", Takes::value, "How long from now; 600 by default", "SECONDS"},
            {"--for", Takes::value, "What it is for", "STATE", lease_purpose_choices},
            {"--target-t", Takes::value, "The t that is being indexed", "T"}},
           run_ns_lock},
          {"watch",
           "Print changes as JSON Lines",
           "bbg ns watch deps:main --concern head --since seen.json",
           {any_address,
            kind,
            {"--concern", Takes::value, "Only this concern, and may be repeated", "CONCERN", concern_choices},
            {"--since", Takes::value, "Resume from the watermarks in this file, and keep them there", "FILE",
             ValueKind::file},
            {"--once", Takes::flag, "Print what has changed, and end"},
            {"--wait", Takes::value, "With --once: wait this long if nothing has", "SECONDS"}},
           run_ns_watch},
          {"upstream",
           "Push records to another nameservice, or pull them from it",
           "bbg ns upstream push dynamodb://names",
           {{"DIRECTION", Takes::one, "Which way", upstream_direction_choices},
            {"UPSTREAM", Takes::optional, "As for --ns; origin by default", ValueKind::remote},
            any_address,
            {"--force", Takes::flag, "Replace what has changed on the receiving side too"}},
           run_ns_upstream},
      }};
}

}  // namespace bbg::cli
