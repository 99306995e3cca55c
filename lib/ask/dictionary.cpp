#include "bbg/ask/dictionary.h"

#include <cassert>

#include "bbg/ask/costs.h"
#include "bbg/base/error.h"

namespace bbg::ask {

Term Dictionary::term_of(const Datum& value) {
  constexpr std::size_t map_node_size = 48;
  budget.work_on(value.size());
  const auto place = terms_.lower_bound(value);
  if (place != terms_.end() && place->first == value) return place->second;
  budget.hold(value.size() + map_node_size);
  const Term term = reserve();
  values_.back() = &terms_.emplace_hint(place, value, term)->first;
  return term;
}

Term Dictionary::reserve() {
  if (values_.size() == UINT32_MAX) fail(ErrorKind::over_limit, "the query has too many different values");
  budget.hold(2 * bytes_of::pointer);
  values_.push_back(nullptr);
  return static_cast<Term>(values_.size() - 1);
}

void Dictionary::define(Term term, Datum value) {
  assert(!is_defined(term));
  budget.hold(value.size());
  values_[number_of(term)] = &loaded_.emplace_back(std::move(value));
}

}  // namespace bbg::ask
