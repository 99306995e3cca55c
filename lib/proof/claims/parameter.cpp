#include "bbg/proof/claims/parameter.h"

#include <algorithm>

#include "bbg/ask/syntax/lexer.h"
#include "bbg/ask/values/datum_json.h"
#include "bbg/base/text.h"
#include "bbg/state/signals/operation.h"
#include "bbg/state/time_unit.h"
#include "bbg/trible/fact.h"

namespace bbg {
namespace {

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

}  // namespace

std::string_view value_in_word(std::string_view word) {
  return word.starts_with(text_prefix) ? word.substr(text_prefix.size()) : word;
}

void sort_bindings(std::span<std::string> words) {
  std::ranges::sort(words, {}, name_bound_by);
  if (const auto twice = std::ranges::adjacent_find(words, {}, name_bound_by); twice != words.end())
    fail(ErrorKind::invalid_input, "parameter ", quote(name_bound_by(*twice)), " is given twice");
}

Parameter resolve_parameter(Parameter parameter, std::string_view first_argument) {
  if (parameter != Parameter::owner) return parameter;
  return first_argument == "neuron" ? Parameter::hash : Parameter::particle;
}

std::string spell_argument(Parameter parameter, std::string_view word, std::string_view first_argument) {
  if (!is_utf8(word)) fail(ErrorKind::invalid_input, quote(word), " is not UTF-8");
  switch (parameter) {
    case Parameter::particle:
      return ParticleRef::parse(word).spelling();
    case Parameter::number:
      return concat(read_number(word));
    case Parameter::time_unit:
      return std::string(time_unit_names.at(static_cast<std::size_t>(time_unit_named(word))));
    case Parameter::time_bound:
      return concat(read_time_bound(word, time_unit_named(first_argument)));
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

std::string meaning_of_argument(Parameter parameter, const std::string& word, const HashSuite& suite) {
  return parameter == Parameter::particle || parameter == Parameter::id
             ? ParticleRef::parse(word).id(suite).hex()
             : word;
}

}  // namespace bbg
