#include "bbg/ask/rules/strata.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

struct Use {
  std::size_t callee;
  Place place;
  std::string_view barrier;  ///< What needs the callee to be complete, if anything.
};

/// All the rules of one name.
struct RuleGroup {
  std::vector<const Rule*> rules;
  std::vector<Use> uses;

  // For Tarjan's algorithm, which numbers from 1.
  std::size_t number = 0;
  std::size_t lowest = 0;
  std::size_t followed = 0;
  std::optional<std::size_t> stratum;
};

void check_same_head(const Rule& first, const Rule& rule) {
  if (!std::ranges::equal(first.head, rule.head, {}, &HeadColumn::aggregate, &HeadColumn::aggregate))
    rule.place.fail(quote(rule.name), " has other columns or aggregates on line ", first.place.line);
  if (std::holds_alternative<AlgorithmCall>(first.body) || std::holds_alternative<AlgorithmCall>(rule.body))
    rule.place.fail(quote(rule.name), " is the result of an algorithm, so it can have only one rule");
}

bool needs_all_rows(const HeadColumn& column) {
  return column.aggregate != Aggregate::none && column.aggregate != Aggregate::min &&
         column.aggregate != Aggregate::max;
}

class Stratifier {
 public:
  explicit Stratifier(const Program& program) {
    for (const Rule& rule : program.rules) {
      const auto [entry, is_new] = indexes_.try_emplace(rule.name, groups_.size());
      std::vector<const Rule*>& rules = (is_new ? groups_.emplace_back() : groups_[entry->second]).rules;
      if (!is_new) check_same_head(*rules.front(), rule);
      rules.push_back(&rule);
    }
    for (const Rule& rule : program.rules) note_uses(rule, groups_[indexes_.at(rule.name)].uses);
  }

  /// Keeps its own stack, since a chain of rules can be as long as the query.
  std::vector<Stratum> run() {
    for (std::vector<std::size_t> path{indexes_.at(result_rule)}; !path.empty();) {
      RuleGroup& group = groups_[path.back()];
      if (group.number == 0) {
        group.number = group.lowest = ++visited_;
        open_.push_back(path.back());
      }
      if (group.followed == group.uses.size()) {
        if (group.lowest == group.number) close_stratum(path.back());
        path.pop_back();
        continue;
      }
      const std::size_t next = group.uses[group.followed].callee;
      if (groups_[next].number == 0) {
        path.push_back(next);
        continue;
      }
      if (!groups_[next].stratum) group.lowest = std::min(group.lowest, groups_[next].lowest);
      ++group.followed;
    }
    return std::move(strata_);
  }

 private:
  void note_uses(const Rule& rule, std::vector<Use>& uses) const {
    if (const auto* body = std::get_if<Goal>(&rule.body))
      note_uses(*body,
                std::ranges::any_of(rule.head, needs_all_rows) ? "an aggregate other than min and max" : "",
                uses);
    if (const auto* call = std::get_if<AlgorithmCall>(&rule.body)) {
      for (const Goal& input : call->inputs) {
        // An algorithm's input may leave out its columns.
        if (input.kind == Goal::Kind::rule)
          uses.push_back({callee_of(input, input.arguments.empty()), input.place, "an algorithm"});
      }
    }
  }

  void note_uses(const Goal& goal, std::string_view barrier, std::vector<Use>& uses) const {
    if (goal.kind == Goal::Kind::rule) uses.push_back({callee_of(goal, false), goal.place, barrier});
    for (const Goal& part : goal.goals)
      note_uses(part, goal.kind == Goal::Kind::negation ? "'not'" : barrier, uses);
  }

  [[nodiscard]] std::size_t callee_of(const Goal& goal, bool takes_any_columns) const {
    const auto found = indexes_.find(goal.name);
    if (found == indexes_.end()) {
      std::vector<std::string_view> names;
      names.reserve(indexes_.size());
      for (const auto& [name, index] : indexes_) names.push_back(name);
      const std::string near = suggestion(goal.name, names);
      goal.place.fail("there is no rule ", quote(goal.name),
                      near.empty() ? "; a stored relation starts with '*'" : near);
    }
    const std::size_t columns = groups_[found->second].rules.front()->head.size();
    if (!takes_any_columns && goal.arguments.size() != columns)
      goal.place.fail(quote(goal.name), " has ", counted(columns, "column"), ", not ", goal.arguments.size());
    return found->second;
  }

  void close_stratum(std::size_t first) {
    std::vector<std::size_t> members;
    for (; !groups_[first].stratum; open_.pop_back()) {
      groups_[open_.back()].stratum = strata_.size();
      members.push_back(open_.back());
    }
    Stratum stratum;
    for (const std::size_t member : members) {
      std::ranges::copy(groups_[member].rules, std::back_inserter(stratum.rules));
      for (const Use& use : groups_[member].uses) {
        const RuleGroup& callee = groups_[use.callee];
        if (callee.stratum != strata_.size()) continue;
        if (!use.barrier.empty())
          use.place.fail(quote(callee.rules.front()->name), " depends on itself through ", use.barrier);
        stratum.is_recursive = true;
      }
    }
    std::ranges::sort(stratum.rules);
    strata_.push_back(std::move(stratum));
  }

  std::map<std::string_view, std::size_t> indexes_;
  std::vector<RuleGroup> groups_;
  std::size_t visited_ = 0;
  std::vector<std::size_t> open_;
  std::vector<Stratum> strata_;
};

}  // namespace

std::vector<Stratum> stratify(const Program& program) {
  return Stratifier(program).run();
}

}  // namespace bbg::ask
