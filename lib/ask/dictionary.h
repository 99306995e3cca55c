// Numbers the values of one query, so that joins compare four bytes.
#pragma once

#include <deque>
#include <map>

#include "bbg/ask/budget.h"
#include "bbg/ask/values/datum.h"

namespace bbg::ask {

/// The number of a value. Terms are numbered in order of first use, so no result may depend on their order.
enum class Term : std::uint32_t {};

/// What a query is charged for holding one term.
inline constexpr std::uint64_t term_bytes = 4;

[[nodiscard]] constexpr std::uint32_t number_of(Term term) {
  return static_cast<std::uint32_t>(term);
}

class Dictionary {
 public:
  /// Keeps a reference to `costs`.
  explicit Dictionary(Budget& costs) : budget(costs) {}
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  virtual ~Dictionary() = default;

  /// Equal values have equal terms.
  [[nodiscard]] virtual Term term_of(const Datum& value);

  /// The reference is valid as long as the Dictionary.
  [[nodiscard]] const Datum& value_of(Term term) {
    if (!is_defined(term)) load(term);
    return *values_[number_of(term)];
  }

  Budget& budget;

 protected:
  /// Makes a term with no value yet. If `value_of` is asked for it, `load` must call `define`.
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
