#include "bbg/proof/claim.h"

#include "bbg/ask/datum_json.h"
#include "bbg/ask/lexer.h"
#include "bbg/base/text.h"
#include "bbg/proof/question.h"
#include "bbg/state/operation.h"
#include "bbg/state/time_unit.h"
#include "bbg/trible/fact.h"

namespace bbg {
namespace {

constexpr std::size_t max_claim_words = 1 << 16;

std::vector<const ClaimKind*> all_kinds() {
  std::vector<const ClaimKind*> kinds;
  for (const std::span<const ClaimKind> group :
       {graph_claims(), fact_claims(), asset_claims(), history_claims(), query_claims(), edge_claims()}) {
    for (const ClaimKind& kind : group) kinds.push_back(&kind);
  }
  return kinds;
}

const ClaimKind& kind_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ClaimKind* kind : all_kinds()) {
    if (kind->name == name) return *kind;
    names.push_back(kind->name);
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a claim; start with one of: ", join(names, ", "));
}

TimeUnit unit_named(std::string_view name) {
  for (std::size_t i = 0; i < time_unit_names.size(); ++i) {
    if (time_unit_names.at(i) == name || time_unit_names.at(i) == concat(name, 's')) {
      return static_cast<TimeUnit>(i);
    }
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a unit; use one of: ", join(time_unit_names, ", "));
}

std::uint64_t read_number(std::string_view word) {
  const std::optional<std::uint64_t> number = parse_unsigned(word);
  if (!number) fail(ErrorKind::invalid_input, quote(word), " is not a whole number below 2^64");
  return *number;
}

std::uint64_t read_time_bound(std::string_view word, TimeUnit unit) {
  const std::optional<UnixTime> date = unit == TimeUnit::steps ? std::nullopt : parse_time(word);
  return date ? time_index(unit, 0, *date) : read_number(word);
}

std::string unlike_any(const std::string& word) {
  return word == any_word ? concat(text_prefix, word) : word;
}

std::string spell_id(const ParticleRef& id) {
  return Cid::from_hex(id.text) ? concat(text_prefix, id.text) : id.spelling();
}

std::string_view name_bound_by(std::string_view binding) {
  return binding.substr(0, binding.find('='));
}

std::string spell_binding(std::string_view word) {
  const std::string_view name = name_bound_by(word);
  if (name.empty() || name == word || ask::name_size(name) != name.size())
    fail(ErrorKind::invalid_input, quote(word), " is not NAME=JSON; put quotes around the whole query");
  return concat(name, '=', json_of(ask::datum_in_json(word.substr(name.size() + 1))));
}

void sort_bindings(std::span<std::string> words) {
  std::ranges::sort(words, {}, name_bound_by);
  if (const auto twice = std::ranges::adjacent_find(words, {}, name_bound_by); twice != words.end())
    fail(ErrorKind::invalid_input, "parameter ", quote(name_bound_by(*twice)), " is given twice");
}

Parameter resolved(Parameter parameter, std::string_view first_argument) {
  if (parameter != Parameter::owner) return parameter;
  return first_argument == "neuron" ? Parameter::hash : Parameter::particle;
}

std::string canonical(Parameter parameter, std::string_view word, std::string_view first_argument) {
  if (!is_utf8(word)) fail(ErrorKind::invalid_input, quote(word), " is not UTF-8");
  switch (parameter) {
    case Parameter::particle:
      return ParticleRef::parse(word).spelling();
    case Parameter::number:
      return concat(read_number(word));
    case Parameter::time_unit:
      return std::string(time_unit_names.at(static_cast<std::size_t>(unit_named(word))));
    case Parameter::time_bound:
      return concat(read_time_bound(word, unit_named(first_argument)));
    case Parameter::name_or_any:
      return word == any_word ? std::string(word) : unlike_any(Name::parse(word).spelling());
    case Parameter::value_or_any:
      return word == any_word || value_in_word(word).starts_with(text_prefix)
                 ? std::string(word)
                 : unlike_any(std::string(value_in_word(word)));
    case Parameter::id:
      return spell_id(ParticleRef::parse_id(word));
    case Parameter::label:
      if (word.empty() || word.size() > max_label_size)
        fail(ErrorKind::invalid_input, "a name must have from 1 to ", max_label_size, " bytes");
      return std::string(word);
    case Parameter::latitude:
      return degrees_text(parse_latitude(word));
    case Parameter::longitude:
      return degrees_text(parse_longitude(word));
    case Parameter::program:
      // A shell drops the line end that a file has.
      return std::string(word.substr(0, word.find_last_not_of(" \t\r\n") + 1));
    case Parameter::binding:
      return spell_binding(word);
    case Parameter::owner_kind:
      if (word != "neuron" && word != "particle")
        fail(ErrorKind::invalid_input, "expected 'neuron' or 'particle', not ", quote(word));
      return std::string(word);
    case Parameter::owner:
    case Parameter::hash:
      break;
  }
  if (!Digest::from_hex(word)) fail(ErrorKind::invalid_input, quote(word), " is not 64 hex digits");
  return ascii_lower(word);
}

std::string identity_of(Parameter parameter, const std::string& word, const HashSuite& suite) {
  return parameter == Parameter::particle || parameter == Parameter::id
             ? ParticleRef::parse(word).id(suite).hex()
             : word;
}

/// In single quotes, as a shell reads them, if it would otherwise not stand as one word.
std::string delimited(const std::string& word) {
  if (!word.empty() && word.find_first_of(" '") == std::string::npos) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? "'\\''" : std::string(1, c);
  return text + "'";
}

}  // namespace

std::string_view value_in_word(std::string_view word) {
  return word.starts_with(text_prefix) ? word.substr(text_prefix.size()) : word;
}

Claim Claim::parse(std::vector<std::string> words) {
  const ClaimKind& kind = kind_named(words.empty() ? "" : words.front());
  if (!kind.takes(words.size() - 1) || words.size() > max_claim_words) {
    fail(ErrorKind::invalid_input, "this claim is written '", trim(concat(kind.name, ' ', kind.usage)),
         "'; put quotes around a name that has spaces");
  }
  for (std::size_t i = 1; i < words.size(); ++i)
    words[i] = canonical(resolved(kind.parameter(i - 1), words[1]), words[i], words[1]);
  if (kind.repeated > 0 && kind.parameters.back() == Parameter::binding)
    sort_bindings(std::span(words).subspan(kind.parameters.size()));
  return {kind, std::move(words)};
}

Claim Claim::decode(ByteView bytes) {
  ByteReader in(bytes);
  const bool edges_only = in.flag();
  std::vector<std::string> words;
  while (!in.at_end() && words.size() < max_claim_words) words.emplace_back(in.text());
  try {
    const Claim claim = parse(std::move(words));
    Claim flagged = edges_only ? claim.without_weights() : claim;
    if (equal(flagged.encode(), bytes)) return flagged;
  } catch (const Error& error) {
    fail(ErrorKind::malformed, "its claim is not valid: ", error.what());
  }
  fail(ErrorKind::malformed, "its claim is not spelled canonically");
}

Bytes Claim::encode() const {
  ByteWriter out;
  out.u8(edges_only_ ? 1 : 0);
  for (const std::string& word : words_) out.text(word);
  return out.copy();
}

Parameter Claim::parameter(std::size_t index) const {
  return resolved(kind_->parameter(index), argument(0));
}

Claim Claim::without_weights() const {
  if (!kind_->has_weights) fail(ErrorKind::invalid_input, "only out, in and axon have weights to leave out");
  Claim claim = *this;
  claim.edges_only_ = true;
  return claim;
}

std::string Claim::text() const {
  std::vector<std::string> words;
  std::ranges::transform(words_, std::back_inserter(words), delimited);
  return join(words, " ");
}

bool Claim::asks_same_as(const Claim& other, const HashSuite& suite) const {
  if (kind_ != other.kind_ || argument_count() != other.argument_count()) return false;
  for (std::size_t i = 0; i < argument_count(); ++i) {
    const Parameter parameter = this->parameter(i);
    if (identity_of(parameter, argument(i), suite) != identity_of(parameter, other.argument(i), suite))
      return false;
  }
  return true;
}

std::string describe_claims() {
  constexpr std::size_t usage_width = 31;
  std::string text;
  for (const ClaimKind* kind : all_kinds()) {
    std::string usage = concat("  ", kind->name, ' ', kind->usage);
    usage.resize(std::max(usage.size() + 1, usage_width), ' ');
    text += concat(usage, kind->meaning, '\n');
  }
  return text;
}

}  // namespace bbg
