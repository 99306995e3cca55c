#include "conflicts.h"

#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_form.h"
#include "bbg/formats/facts/fact_writer.h"

namespace bbg::cli {
namespace {

/// Indexed by Take.
constexpr std::array<std::string_view, 3> take_names{"ours", "theirs", "both"};

std::optional<Take> take_named(std::string_view name) {
  const auto* found = std::ranges::find(take_names, name);
  if (found == take_names.end()) return std::nullopt;
  return static_cast<Take>(found - take_names.begin());
}

/// A value as a fact's `v`.
Json plain_value(const KeptTerm& value) {
  if (value.kind == TermKind::number) return Json::Number{value.text};
  if (value.kind == TermKind::boolean) return value.text == "true";
  return value.kind == TermKind::entity ? value.term().entity().spelling() : value.text;
}

/// A value that is given as a fact's `v`, with the fields of `qualifiers`.
KeptTerm term_in(const Json& value, FactForm qualifiers) {
  const auto* string = value.get_if<std::string>();
  const bool is_number = value.get_if<Json::Number>() != nullptr;
  if (string == nullptr && !is_number && value.get_if<bool>() == nullptr)
    fail(ErrorKind::invalid_input, "a value to take must be a string, a number or a boolean, not ",
         quote(value.text()));
  const std::string text = string != nullptr ? *string : value.text();
  qualifiers.fields[FactForm::e] = qualifiers.fields[FactForm::a] = "-";
  qualifiers.fields[FactForm::v] = text;
  const TermKind bare = is_number ? TermKind::number : TermKind::boolean;
  return KeptTerm::of(qualifiers.fact(string != nullptr ? TermKind::string : bare).value);
}

/// A value that one side has keeps its type. A new string takes the type of the listed values, if all have
/// the same.
KeptTerm wanted_value(const Json& wanted, const FactConflict& conflict) {
  FactForm qualifiers;
  qualifiers.fields[FactForm::lang] = conflict.language;
  if (wanted.get_if<Json::Object>() != nullptr) {
    for (const FactForm::Field field : {FactForm::type, FactForm::datatype}) {
      if (const auto* text = wanted[FactForm::names[field]].get_if<std::string>())
        qualifiers.fields[field] = *text;
    }
    return term_in(wanted["v"], qualifiers);
  }
  const KeptTerm* example = nullptr;
  bool are_alike = true;
  for (const auto* side : {&conflict.ours, &conflict.theirs, &conflict.base}) {
    for (const KeptTerm& value : *side) {
      if (plain_value(value).text() == wanted.text()) return value;
      if (example == nullptr) example = &value;
      are_alike &= value.kind == example->kind && value.qualifier == example->qualifier;
    }
  }
  const bool follows_example = example != nullptr && are_alike && wanted.get_if<std::string>() != nullptr &&
                               plain_value(*example).get_if<std::string>() != nullptr;
  return term_in(wanted, follows_example ? FactForm::qualifiers_of(example->term()) : qualifiers);
}

std::string place_of(const std::string& graph, const std::string& entity, const std::string& attribute) {
  return concat(quote(attribute), " of ", quote(entity), graph.empty() ? "" : " in graph " + quote(graph));
}

std::string listed(std::span<const KeptTerm> values) {
  std::vector<std::string> shown;
  for (const KeptTerm& value : values) shown.push_back(term_line(value.term()));
  return shown.empty() ? "nothing" : join(shown, ", ");
}

void write_conflict(JsonWriter& json, const FactConflict& conflict) {
  json.begin_object().field("graph", conflict.graph.empty() ? std::nullopt : std::optional(conflict.graph));
  json.field("e", conflict.entity).field("a", conflict.attribute);
  if (!conflict.language.empty()) json.field("lang", conflict.language);
  for (const auto& [side, values] :
       {std::pair("base", &conflict.base), {"ours", &conflict.ours}, {"theirs", &conflict.theirs}}) {
    json.key(side).begin_array();
    for (const KeptTerm& value : *values) json.literal(plain_value(value).text());
    json.end_array();
  }
  json.end_object();
}

}  // namespace

std::vector<Parameter> with_conflict_options(std::vector<Parameter> first) {
  first.insert(
      first.end(),
      {
          {"--ours", Takes::flag, "Where facts conflict, keep this branch's values"},
          {"--theirs", Takes::flag, "Where facts conflict, take the other side's values"},
          {"--both", Takes::flag, "Where facts conflict, keep the values of both sides"},
          {"--resolve", Takes::value, "The conflicts as --json lists them, with a 'take' on each", "FILE",
           ValueKind::file},
          {"--strict", Takes::flag, "Two values for an attribute that has one elsewhere are a conflict"},
      });
  return first;
}

ConflictChoices::ConflictChoices(Context& context, const Arguments& arguments) : arguments_(arguments) {
  for (const std::string_view name : take_names) {
    if (!arguments.has(concat("--", name))) continue;
    if (take_all_ || arguments.has("--resolve"))
      fail(ErrorKind::invalid_input, "give only one of --ours, --theirs, --both and --resolve");
    take_all_ = take_named(name);
  }
  if (const auto file = arguments.find("--resolve")) {
    const TextInput input = TextInput::load(*file, data_limit, context.console());
    blame_malformed(ErrorKind::invalid_input, concat(input.name(), " is not a list of conflicts"),
                    [&] { read_file(input); });
  }
}

void ConflictChoices::read_file(const TextInput& input) {
  const Json file = Json::parse(input.text(), input.name());
  const auto* items =
      (file.get_if<Json::Object>() != nullptr ? file["fact_conflicts"] : file).get_if<Json::Array>();
  if (items == nullptr) fail(ErrorKind::malformed, "it has no array 'fact_conflicts'");
  for (const Json& item : *items) {
    const Place place{item.find_string("graph").value_or(""), item.string_at("e"), item.string_at("a"),
                      item.find_string("lang").value_or("")};
    for (const std::string_view side : {"ours", "theirs"}) std::ignore = item.array_at(side);
    const Json& take = item["take"];
    const auto* word = take.get_if<std::string>();
    if (!take.is_null() && take.get_if<Json::Array>() == nullptr && (word == nullptr || !take_named(*word))) {
      fail(ErrorKind::malformed, "the 'take' for ", place_of(place[0], place[1], place[2]),
           R"( must be "ours", "theirs", "both" or an array of values)");
    }
    if (!items_.emplace(place, Item{item}).second)
      fail(ErrorKind::malformed, "it lists ", place_of(place[0], place[1], place[2]), " twice");
  }
}

MergeOptions ConflictChoices::options(const std::string& message) {
  return {arguments_.find("--message").value_or(message), arguments_.has("--skip-conflicts"),
          arguments_.has("--strict"), [this](const FactConflict& conflict) { return settle(conflict); }};
}

std::optional<Settlement> ConflictChoices::settle(const FactConflict& conflict) {
  if (take_all_) return *take_all_;
  const auto item = items_.find({conflict.graph, conflict.entity, conflict.attribute, conflict.language});
  if (item == items_.end()) return std::nullopt;
  item->second.was_used = true;
  const Json& earlier = item->second.listed;
  for (const auto& [side, values] : {std::pair("ours", &conflict.ours), {"theirs", &conflict.theirs}}) {
    Json::Array now;
    std::ranges::transform(*values, std::back_inserter(now), plain_value);
    if (earlier[side].is_null() || std::ranges::is_permutation(earlier.array_at(side), now)) continue;
    fail(ErrorKind::invalid_input,
         "nothing was done: ", place_of(conflict.graph, conflict.entity, conflict.attribute),
         " has changed since the file for --resolve listed it; list the conflicts again");
  }
  const Json& take = earlier["take"];
  if (const auto* word = take.get_if<std::string>()) return take_named(*word).value();
  const auto* wanted = take.get_if<Json::Array>();
  if (wanted == nullptr) return std::nullopt;
  std::vector<KeptTerm> values;
  for (const Json& value : *wanted) values.push_back(wanted_value(value, conflict));
  return values;
}

void ConflictChoices::expect_all_used() const {
  for (const auto& [place, item] : items_) {
    if (item.was_used) continue;
    fail(ErrorKind::invalid_input, "nothing was done: ", place_of(place[0], place[1], place[2]),
         " is not in conflict, so the file for --resolve is for another merge");
  }
}

Exit report_conflicts(Context& context, std::string_view outcome, std::span<const FactConflict> facts,
                      std::span<const Rejection> signals) {
  for (const FactConflict& conflict : facts) {
    context.console().error(concat(place_of(conflict.graph, conflict.entity, conflict.attribute),
                                   " conflicts: base ", listed(conflict.base), "; ours ",
                                   listed(conflict.ours), "; theirs ", listed(conflict.theirs)));
  }
  for (const auto& [signal, reason] : signals)
    context.console().error(concat("signal ", signal, " conflicts: ", reason));
  return context.report_conflict(
      concat(outcome,
             facts.empty() ? ""
                           : "; settle the facts with --ours, --theirs, --both, or --resolve with the output "
                             "of --json and a 'take' on each",
             signals.empty() ? "" : "; pass --skip-conflicts to merge without those signals"),
      [&](JsonWriter& json) {
        write_rejections(json, "conflicts", signals);
        json.key("fact_conflicts").begin_array();
        for (const FactConflict& conflict : facts) write_conflict(json, conflict);
        json.end_array();
      });
}

void write_rejections(JsonWriter& json, std::string_view key, std::span<const Rejection> rejections) {
  json.key(key).begin_array();
  for (const auto& [signal, reason] : rejections)
    json.begin_object().field("signal", signal).field("reason", reason).end_object();
  json.end_array();
}

}  // namespace bbg::cli
