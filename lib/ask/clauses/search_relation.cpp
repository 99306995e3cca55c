#include "bbg/ask/clauses/search_relation.h"

#include "bbg/ask/costs.h"

namespace bbg::ask {

class SearchRelation::Match final : public Constraint<Term> {
 public:
  Match(SearchRelation& relation, std::vector<Argument> arguments, Budget& budget)
      : relation_(relation), arguments_(std::move(arguments)), budget_(budget) {}

  [[nodiscard]] VariableSet variables() const override { return variables_in(arguments_); }

  bool admits(const Binding<Term>& binding) override { return !search(binding) || hits_->admits(binding); }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return search(binding) ? hits_->estimate(variable, binding) : std::nullopt;
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (search(binding)) hits_->propose(variable, binding, terms);
  }

 private:
  /// Points `hits_` at the hits for the bound query. Returns false if the query is not bound yet.
  bool search(const Binding<Term>& binding) {
    const std::optional<Term> query = term_in(arguments_.back(), binding);
    if (query && query != query_) {
      hits_ = relation_.hits_for(*query).matching(arguments_, budget_);
      query_ = query;
    }
    return query.has_value();
  }

  SearchRelation& relation_;
  std::vector<Argument> arguments_;
  Budget& budget_;
  std::optional<Term> query_;
  AnyConstraint<Term> hits_;
};

AnyConstraint<Term> SearchRelation::matching(std::vector<Argument> arguments, Budget& budget) {
  return std::make_unique<Match>(*this, std::move(arguments), budget);
}

RowList& SearchRelation::hits_for(Term query) {
  if (const auto known = hits_.find(query); known != hits_.end()) return known->second;
  // As many steps as pass between two looks at the clock, since one search can take long.
  constexpr std::size_t cost_of_a_search = 4096;
  database_.budget.work(cost_of_a_search);
  RowList rows(index_.columns().size() + 1);
  for (const Datum::List& hit :
       place_.blame([&] { return index_.find(database_.value_of(query), options_); })) {
    std::vector<Term> row(rows.width(), query);
    std::ranges::transform(hit, row.begin(), [this](const Datum& value) { return database_.term_of(value); });
    rows.append(row);
  }
  database_.budget.hold(bytes_of::row_list + 2 * rows.size() * rows.width() * term_bytes);
  return hits_.emplace(query, std::move(rows)).first->second;
}

}  // namespace bbg::ask
