#include "bbg/relations/state_relation.h"

namespace bbg::ask {
namespace {

constexpr std::size_t lookup_steps = 16;
constexpr std::size_t lookup_bytes = 160;

}  // namespace

class StateRelation::Match final : public Constraint<Term> {
 public:
  Match(StateRelation& relation, std::vector<Argument> arguments)
      : relation_(relation), arguments_(std::move(arguments)), variables_(variables_in(arguments_)) {}

  [[nodiscard]] VariableSet variables() const override { return variables_; }

  bool admits(const Binding<Term>& binding) override {
    if (relation_.is_whole_) return whole().admits(binding);
    if (!is_settled_by(binding.bound())) return true;
    const Pattern pattern = pattern_of(binding);
    const std::optional<Stretch> found = relation_.look_up(pattern);
    if (!found) return whole().admits(binding);
    for (std::size_t row = found->first; row < found->end; ++row) {
      if (fits(relation_.rows_[row], pattern)) return true;
    }
    return false;
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Term>& binding) override {
    return relation_.is_whole_ ? whole().estimate(variable, binding)
                               : relation_.estimate(pattern_of(binding));
  }

  void propose(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (relation_.is_whole_) return whole().propose(variable, binding, terms);
    const Pattern pattern = pattern_of(binding);
    const std::optional<Stretch> found = relation_.look_up(pattern);
    if (!found) return whole().propose(variable, binding, terms);
    for (std::size_t row = found->first; row < found->end; ++row) {
      const std::optional<Term> term = term_for(variable, relation_.rows_[row]);
      if (term && fits(relation_.rows_[row], pattern)) terms.push_back(*term);
    }
    sort_distinct(terms);
  }

  void confirm(Variable variable, const Binding<Term>& binding, Terms& terms) override {
    if (relation_.is_whole_) return whole().confirm(variable, binding, terms);
    if (is_settled_by(binding.bound() | VariableSet{variable})) Constraint::confirm(variable, binding, terms);
  }

 private:
  Constraint<Term>& whole() {
    if (!whole_) whole_ = relation_.rows_.matching(arguments_, relation_.budget_);
    return *whole_;
  }

  /// Whether the key, or else every variable, is bound. Before that, a look-up could read all the links of a
  /// hub, to learn only that it has some.
  [[nodiscard]] bool is_settled_by(const VariableSet& bound) const {
    const std::span<const Argument> key = std::span(arguments_).first(relation_.key_columns_);
    const bool has_key = std::ranges::count(key, Argument()) == 0 && (variables_in(key) - bound).empty();
    return has_key || (variables_ - bound).empty();
  }

  [[nodiscard]] Pattern pattern_of(const Binding<Term>& binding) const {
    Pattern pattern(arguments_.size());
    std::ranges::transform(arguments_, pattern.begin(),
                           [&](const Argument& each) { return term_in(each, binding); });
    return pattern;
  }

  static bool fits(TermRow row, const Pattern& pattern) {
    return std::ranges::equal(
        row, pattern, [](Term term, std::optional<Term> wanted) { return !wanted || *wanted == term; });
  }

  /// The variable's term in `row`, or nullopt if it stands in two columns whose terms differ.
  [[nodiscard]] std::optional<Term> term_for(Variable variable, TermRow row) const {
    std::optional<Term> term;
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (arguments_[column] == Argument(variable) &&
          std::exchange(term, row[column]).value_or(row[column]) != row[column])
        return std::nullopt;
    }
    return term;
  }

  StateRelation& relation_;
  std::vector<Argument> arguments_;
  VariableSet variables_;
  AnyConstraint<Term> whole_;
};

StateRelation::StateRelation(std::unique_ptr<RowSource> source, RowContext& context, std::size_t width,
                             std::size_t key_columns, ReadAhead read_ahead, WholeRead before_whole_read)
    : source_(std::move(source)),
      state_(context.state),
      budget_(context.names.budget),
      key_columns_(key_columns),
      read_ahead_(read_ahead),
      before_whole_read_(std::move(before_whole_read)),
      rows_(width) {}

AnyConstraint<Term> StateRelation::matching(std::vector<Argument> arguments, Budget& budget) {
  if (is_whole_) return rows_.matching(std::move(arguments), budget);
  return std::make_unique<Match>(*this, std::move(arguments));
}

void StateRelation::read_whole() {
  before_whole_read_();
  looked_up_.clear();
  estimates_.clear();
  rows_.clear();
  if (size_)
    rows_.reserve(
        to_size(std::min<std::uint64_t>(*size_, budget_.bytes_left() / rows_.width() / term_bytes)));
  source_->read(source_->everything(), rows_);
  is_whole_ = true;
}

std::optional<StateRelation::Stretch> StateRelation::look_up(const Pattern& pattern) {
  auto known = looked_up_.find(pattern);
  if (known == looked_up_.end()) {
    const auto places = is_time_to_read_whole() ? std::nullopt : source_->locate(pattern);
    if (!places) {
      read_whole();
      return std::nullopt;
    }
    budget_.work(lookup_steps * places->size());
    budget_.hold(lookup_bytes);
    const std::size_t first = rows_.size();
    source_->read(*places, rows_);
    known = looked_up_.emplace(pattern, Stretch{first, rows_.size()}).first;
  }
  budget_.work(4 + known->second.end - known->second.first);
  return known->second;
}

std::size_t StateRelation::estimate(const Pattern& pattern) {
  const auto [entry, is_new] = estimates_.try_emplace(pattern);
  if (!is_new) return entry->second;
  budget_.work(lookup_steps);
  budget_.hold(lookup_bytes);
  const std::optional<std::vector<Namespace>> places = source_->locate(pattern);
  // Reading everything is the last choice, however little there is.
  return entry->second = places ? count(*places) : size() + 1;
}

std::size_t StateRelation::count(std::span<const Namespace> places) {
  std::size_t leaves = 0;
  for (const Namespace& place : places) leaves += state_.count(place);
  return leaves;
}

std::size_t StateRelation::size() {
  if (!size_) size_ = count(source_->everything());
  return *size_;
}

/// True once the look-ups have cost a fixed share of what a full read will, so no query pays more than a few
/// times what the cheaper of the two would have cost.
bool StateRelation::is_time_to_read_whole() {
  constexpr std::size_t always_looked_up = 64;
  constexpr std::size_t bytes_per_row = 256;
  // What a look-up costs, in rows of a scan.
  constexpr std::size_t time_of_lookup = 128;
  constexpr std::size_t witness_of_lookup = 3;
  const std::size_t lookups = looked_up_.size() + estimates_.size();
  if (read_ahead_ == ReadAhead::never || lookups <= always_looked_up) return false;
  if (size() > budget_.bytes_left() / bytes_per_row) return false;
  return read_ahead_ == ReadAhead::to_save_time ? 4 * lookups * time_of_lookup > size()
                                                : 3 * (lookups * witness_of_lookup + rows_.size()) > size();
}

}  // namespace bbg::ask
