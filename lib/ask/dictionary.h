// Numbers the values of one query, so that joins compare four bytes.
#pragma once

#include <deque>
#include <map>

#include "bbg/ask/budget.h"
#include "bbg/ask/values/datum.h"

namespace bbg::ask {

/// Their order is that of first use, so no result may depend on it.
enum class Term : std::uint32_t {};

/// What a query is charged for holding one term.
inline constexpr std::uint64_t term_bytes = 4;

[[nodiscard]] constexpr std::uint32_t number_of(Term term) {
  return static_cast<std::uint32_t>(term);
}

class Dictionary {
 public:
  /// `costs` must outlive it.
  explicit Dictionary(Budget& costs) : budget(costs) {}
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  virtual ~Dictionary() = default;

  /// Equal values have equal terms.
  [[nodiscard]] virtual Term term_of(const Datum& value);

  /// It lasts as long as the Dictionary.
  [[nodiscard]] const Datum& value_of(Term term) {
    if (!is_defined(term)) load(term);
    return *values_[number_of(term)];
  }

  Budget& budget;

 protected:
  /// A new term, whose value `load` has to `define` if it is ever asked for.
  [[nodiscard]] Term reserve();
  virtual void load(Term /*term*/) {}
  void define(Term term, Datum value);
  [[nodiscard]] bool is_defined(Term term) const { return values_[number_of(term)] != nullptr; }

 private:
  std::map<Datum, Term> terms_;
  std::deque<Datum> loaded_;
  std::vector<const Datum*> values_;
};

}  // namespace bbg::ask
