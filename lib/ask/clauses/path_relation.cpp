#include "bbg/ask/clauses/path_relation.h"

#include "bbg/ask/clauses/stored_atom.h"
#include "bbg/ask/costs.h"
#include "bbg/ask/join/term_table.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

constexpr Variable step_start{0};
constexpr Variable step_end{1};

void add_proposals(Constraint<Term>& step, Variable variable, const Binding<Term>& binding,
                   std::vector<Term>& terms) {
  std::vector<Term> proposed;
  step.propose(variable, binding, proposed);
  terms.insert(terms.end(), proposed.begin(), proposed.end());
}

}  // namespace

class PathRelation::Match final : public Constraint<Term> {
 public:
  Match(PathRelation& path, std::vector<Argument> ends) : path_(path), ends_(std::move(ends)) {}

  [[nodiscard]] VariableSet variables() const override { return variables_in(ends_); }

  bool admits(const Binding<Term>& binding) override {
    if (!(variables() - binding.bound()).empty()) return true;
    const std::array terms{term_in(ends_[0], binding), term_in(ends_[1], binding)};
    if (!terms[0] && !terms[1]) {
      const auto leads_anywhere = [this](Term node) { return !path_.reached_from(0, node).empty(); };
      return path_.patterns_[0].can_be_empty() || std::ranges::any_of(path_.nodes(), leads_anywhere);
    }
    // One walk from a constant serves every binding.
    const bool only_end_is_constant =
        std::holds_alternative<Term>(ends_[1]) && !std::holds_alternative<Term>(ends_[0]);
    const std::size_t side = !terms[0] || only_end_is_constant ? 1 : 0;
    const Terms& reached = path_.reached_from(side, *terms.at(side));
    return terms.at(1 - side) ? std::ranges::binary_search(reached, *terms.at(1 - side)) : !reached.empty();
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    if (const Terms* reached = from_other_end(variable, binding)) return reached->size();
    // Counting the nodes would read all the steps, so this is chosen last.
    return path_.patterns_[0].can_be_empty() ? std::nullopt : std::optional(unknown_estimate);
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    const Terms* reached = from_other_end(variable, binding);
    terms = reached != nullptr ? *reached : path_.nodes();
    if (reached == nullptr) confirm(variable, binding, terms);
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (const Terms* reached = from_other_end(variable, binding)) {
      std::erase_if(terms, [&](Term term) { return !std::ranges::binary_search(*reached, term); });
    } else if (variables() == VariableSet{variable}) {
      Constraint::confirm(variable, binding, terms);
    }
  }

 private:
  /// The nodes reached from the end that is not `variable`, or null if that end is not bound.
  const Terms* from_other_end(Variable variable, const Binding<Term>& binding) {
    const std::size_t side = ends_[0] == Argument(variable) ? 1 : 0;
    const std::optional<Term> start = term_in(ends_[side], binding);
    return start ? &path_.reached_from(side, *start) : nullptr;
  }

  PathRelation& path_;
  std::vector<Argument> ends_;
};

PathRelation::PathRelation(Database& database, const PathPattern& pattern, const Place& place)
    : database_(database), patterns_{pattern, pattern.inverse()} {
  open_steps(pattern, place);
}

void PathRelation::open_steps(const PathPattern& path, const Place& place) {
  // The pattern is kept twice: forwards and backwards.
  database_.budget.hold(4 * (bytes_of::path_pattern + path.attribute.size()));
  for (const PathPattern& part : path.parts) open_steps(part, place);
  if (!path.parts.empty() || steps_.contains(path.attribute)) return;
  const Goal goal{.kind = Goal::Kind::stored, .place = place, .name = path.attribute};
  if (schema_in(database_, goal).key_columns != 2)
    place.fail(quote(path.attribute), " does not join two things, so it cannot be a step of a path");
  const Projection& pairs =
      sources_.emplace_back(StoredAtom::of(database_, goal, {step_start, step_end}).projection);
  steps_[path.attribute] = database_.rows_of(pairs).matching({step_start, step_end}, database_.budget);
}

AnyConstraint<Term> PathRelation::matching(std::vector<Argument> arguments, Budget& /*budget*/) {
  return std::make_unique<Match>(*this, std::move(arguments));
}

const std::vector<Term>& PathRelation::nodes() {
  if (nodes_) return *nodes_;
  Terms all;
  for (const auto& [name, step] : steps_) {
    for (const Variable end : {step_start, step_end}) add_proposals(*step, end, {}, all);
  }
  sort_distinct(all);
  database_.budget.hold(all.size() * term_bytes);
  return nodes_.emplace(std::move(all));
}

const PathRelation::Terms& PathRelation::reached_from(std::size_t side, Term start) {
  if (last_starts_.at(side) != start) last_reached_.at(side) = follow(patterns_.at(side), {start});
  last_starts_.at(side) = start;
  return last_reached_.at(side);
}

PathRelation::Terms PathRelation::follow(const PathPattern& path, Terms from) {
  using enum PathPattern::Kind;
  database_.budget.work(from.size() + 1);
  if (path.kind == sequence) {
    for (const PathPattern& part : path.parts) from = follow(part, std::move(from));
    return from;
  }
  Terms to = path.kind == any_times || path.kind == at_most_once ? from : Terms();
  for (const PathPattern& part : path.parts) {
    const Terms more =
        path.kind == any_times || path.kind == at_least_once ? repeat(part, from) : follow(part, from);
    to.insert(to.end(), more.begin(), more.end());
  }
  if (path.parts.empty()) {
    Binding<Term> binding;
    for (const Term term : from) {
      binding.bind(path.kind == step ? step_start : step_end, term);
      add_proposals(*steps_.at(path.attribute), path.kind == step ? step_end : step_start, binding, to);
    }
  }
  database_.budget.work(to.size());
  sort_distinct(to);
  return to;
}

PathRelation::Terms PathRelation::repeat(const PathPattern& path, Terms from) {
  TermTable seen(1);
  Terms all;
  while (!from.empty()) {
    from = follow(path, std::move(from));
    std::erase_if(from, [&](Term term) {
      const std::size_t known = seen.size();
      return seen.insert({&term, 1}) < known;
    });
    all.insert(all.end(), from.begin(), from.end());
  }
  return all;
}

}  // namespace bbg::ask
