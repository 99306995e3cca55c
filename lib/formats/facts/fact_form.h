// The six fields that spell any fact, as JSON keys or as CSV columns.
#pragma once

#include "bbg/trible/fact.h"

namespace bbg {

struct FactForm {
  enum Field : std::size_t { e, a, v, type, datatype, lang, field_count };

  static constexpr std::array<std::string_view, field_count> names{"e", "a", "v", "type", "datatype", "lang"};

  /// `field_count` if no field has that name.
  [[nodiscard]] static Field field_named(std::string_view name);

  /// The `type`, `datatype` and `lang` of `term`. Throws as `check_term` does.
  [[nodiscard]] static FactForm qualifiers_of(const Term& term);

  /// The fact that the fields spell. `v` is of `plain_kind` unless `type`, `datatype` or `lang` says
  /// otherwise. Throws `invalid_input`, to which the caller adds the file and line.
  [[nodiscard]] Fact fact(TermKind plain_kind) const;

  std::array<std::string_view, field_count> fields;  ///< Empty where absent.
};

/// Whether `name` can be a `type` that stands for a value schema.
[[nodiscard]] bool is_schema_name(std::string_view name);

/// Throws `invalid_input` unless every format can spell `term`.
void check_term(const Term& term);

}  // namespace bbg
