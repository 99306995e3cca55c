// Indexes outside the state that a query may search. No root covers what they answer.
#pragma once

#include "bbg/ask/values/datum.h"

namespace bbg::ask {

/// The index chooses a default for an option that is not set.
struct SearchOptions {
  std::optional<std::size_t> k;   ///< The most hits.
  std::optional<std::size_t> ef;  ///< How many candidates an approximate search keeps.
};

class Searchable {
 public:
  virtual ~Searchable() = default;

  /// The names of the columns of a hit. The first two are `e` and `score`.
  [[nodiscard]] virtual std::vector<std::string> columns() const = 0;
  /// Distinct rows, best first. Throws `invalid_input` for a query or an option that does not suit it.
  [[nodiscard]] virtual std::vector<Datum::List> find(const Datum& query, const SearchOptions& options) = 0;
};

class Searchables {
 public:
  virtual ~Searchables() = default;

  /// The index of this name, valid as long as this object. Throws `invalid_input` if there is none.
  [[nodiscard]] virtual Searchable& named(std::string_view name) = 0;
};

}  // namespace bbg::ask
