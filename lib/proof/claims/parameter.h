// What the arguments of claims can be, and the one spelling of each.
#pragma once

#include "bbg/crypto/hash_suite.h"

namespace bbg {

enum class Parameter {
  particle,
  number,
  hash,
  time_unit,
  time_bound,  ///< A number or a date, in the unit that the first argument names.
  name_or_any,
  value_or_any,
  id,  ///< A particle, but 64 hex digits alone are a cid.
  label,
  latitude,
  longitude,
  program,
  binding,     ///< NAME=JSON
  owner_kind,  ///< `neuron` or `particle`.
  owner,       ///< A hash or a particle, as the first argument says.
};

/// A `name_or_any` or a `value_or_any` that matches everything.
inline constexpr std::string_view any_word = "_";

/// The value that a `value_or_any` spells.
[[nodiscard]] std::string_view value_in_word(std::string_view word);

/// Turns `owner` into `hash` or `particle`, and leaves any other as it is.
[[nodiscard]] Parameter resolve_parameter(Parameter parameter, std::string_view first_argument);

/// The canonical form of `word`, for a resolved parameter. Throws `invalid_input`.
[[nodiscard]] std::string spell_argument(Parameter parameter, std::string_view word,
                                         std::string_view first_argument);

/// Sorts NAME=JSON words by name. Throws `invalid_input` if a name is bound twice.
void sort_bindings(std::span<std::string> words);

/// A string that is equal for two canonical words if they mean the same, as a particle's text and its cid do.
[[nodiscard]] std::string meaning_of_argument(Parameter parameter, const std::string& word,
                                              const HashSuite& suite);

}  // namespace bbg
