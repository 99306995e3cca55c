#include "support/naive_program.h"

namespace bbg::test {

std::string node_name(int node) {
  return "n" + std::string(static_cast<std::size_t>(node), 'x');
}

Pairs random_pairs(Random& random) {
  Pairs pairs;
  for (std::uint64_t left = random.below(10); left > 0; --left)
    pairs.emplace(random.below(node_count), random.below(node_count));
  return pairs;
}

NaiveProgram::NaiveProgram(Random& random, bool is_monotonic) : random_(random), is_monotonic_(is_monotonic) {
  for (int node = 0; node < node_count; ++node) text += concat("node[a] <- [['", node_name(node), "']] ");
  for (const auto& names : {std::array{"p", "q"}, std::array{"r", "s"}}) {
    readable_.insert(readable_.end(), names.begin(), names.end());
    strata_.emplace_back();
    for (std::size_t i = 0; i < 4; ++i) {
      text += concat('\n', names.at(i % 2), "[a, b] := node[a], node[b], node[c], ");
      strata_.back().emplace_back(names.at(i % 2), goal(2, false));
    }
  }
}

PairRelations NaiveProgram::evaluate(const Pairs& axon, const Pairs& knows) const {
  PairRelations relations{{"*axon", axon}, {"*knows", knows}, {"p", {}}, {"q", {}}, {"r", {}}, {"s", {}}};
  for (const auto& rules : strata_) {
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const auto& [name, holds] : rules) {
        for (int i = 0; i < node_count * node_count * node_count; ++i) {
          const Values values{i % node_count, i / node_count % node_count, i / node_count / node_count};
          has_grown |= holds(values, relations) && relations[name].emplace(values[0], values[1]).second;
        }
      }
    }
  }
  return relations;
}

NaiveProgram::Test NaiveProgram::goal(int depth, bool is_under_not) {
  const std::uint64_t kind = depth == 0 ? 8 + random_.below(6) : random_.below(9);
  if (kind == 0 && !is_monotonic_) {
    text += "not ";
    return std::not_fn(goal(depth - 1, true));
  }
  if (kind == 13) return path();
  if (kind == 12) return comparison();
  if (kind >= 8) return atom(readable_[random_.below(readable_.size() - (is_under_not ? 2 : 0))]);
  text += '(';
  const Test first = goal(depth - 1, is_under_not);
  text += kind == 1 ? " or " : ", ";
  const Test second = goal(depth - 1, is_under_not);
  text += ')';
  return [=](const Values& values, const PairRelations& relations) {
    return kind == 1 ? first(values, relations) || second(values, relations)
                     : first(values, relations) && second(values, relations);
  };
}

/// Writes a variable, a constant or an expression.
std::function<int(const NaiveProgram::Values&)> NaiveProgram::term() {
  const std::uint64_t kind = random_.below(8);
  const int variable = static_cast<int>(random_.below(3));
  const char name = static_cast<char>('a' + variable);
  text += kind == 0   ? concat('\'', node_name(variable), '\'')
          : kind == 1 ? concat(name, " ++ 'x'")
                      : concat(name);
  return [=](const Values& values) {
    return kind == 0 ? variable : values.at(static_cast<std::size_t>(variable)) + (kind == 1 ? 1 : 0);
  };
}

NaiveProgram::Test NaiveProgram::comparison() {
  const bool is_binding = random_.below(2) == 0;
  text += is_binding ? "b = " : "b < ";
  return [is_binding, other = term()](const Values& values, const PairRelations&) {
    return is_binding ? values[1] == other(values) : values[1] < other(values);
  };
}

NaiveProgram::Test NaiveProgram::atom(const std::string& name) {
  text += name + '[';
  const auto first = term();
  text += ", ";
  const bool is_wild = random_.below(6) == 0;
  const auto second = is_wild ? first : term();
  text += is_wild ? "_]" : "]";
  return [=](const Values& values, const PairRelations& relations) {
    return std::ranges::any_of(relations.at(name), [&](const auto& pair) {
      return pair.first == first(values) && (is_wild || pair.second == second(values));
    });
  };
}

NaiveProgram::Test NaiveProgram::path() {
  text += "path(";
  const auto start = term();
  text += ", '(axon | ^knows)+', ";
  const auto end = term();
  text += ')';
  return [=](const Values& values, const PairRelations& relations) {
    std::set<int> reached;
    const auto is_source = [&](int node) { return node == start(values) || reached.contains(node); };
    for (std::size_t known = SIZE_MAX; std::exchange(known, reached.size()) != reached.size();) {
      for (const auto& [from, to] : relations.at("*axon")) {
        if (is_source(from)) reached.insert(to);
      }
      for (const auto& [to, from] : relations.at("*knows")) {
        if (is_source(from)) reached.insert(to);
      }
    }
    return reached.contains(end(values));
  };
}

}  // namespace bbg::test
