#include "bbg/ask/join/join.h"

#include <set>

#include "bbg/ask/join/combinators.h"
#include "bbg/trible/values/value.h"
#include "bbg/tribleset/trible_constraint.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using ask::equal_to;
using ask::intersection_of;
using ask::Join;
using ask::matching;
using ask::union_of;
using ask::Variable;
using Binding = ask::Binding<Value>;
using Constraint = ask::AnyConstraint<Value>;

constexpr Variable x{0};
constexpr Variable y{1};
constexpr Variable z{2};

Id id(std::uint64_t number) {
  Id made;
  store_big_endian(number + 1, made.data());
  return made;
}

Value value(std::uint64_t number) {
  return id_value(id(number));
}

Trible edge(std::uint64_t from, std::uint64_t to) {
  return {id(from), id(0), value(to)};
}

std::size_t count_of(Constraint constraint) {
  return static_cast<std::size_t>(std::ranges::distance(Join(std::move(constraint))));
}

/// A constraint, beside a plain test of the same thing on a whole assignment. Nothing stands for a wildcard.
struct Formula {
  using Assignment = std::array<std::optional<Value>, 3>;

  Constraint constraint;
  std::function<bool(Assignment)> holds;
};

class RandomFormulas {
 public:
  explicit RandomFormulas(std::uint64_t seed) : random_(seed) {
    for (int i = 0; i < 14; ++i)
      tribles_.push_back({id(random_.below(3)), id(random_.below(3)), random_.pick(domain)});
  }

  Formula next(int depth) {
    const std::uint64_t kind = random_.below(depth == 0 ? 3 : 8);
    if (kind == 0) return membership(any_variable(), {random_.pick(domain), random_.pick(domain)});
    if (kind < 3) return pattern();
    Formula first = next(depth - 1);
    if (kind == 3) {
      const Variable ignored = any_variable();
      return {ask::ignoring({ignored}, std::move(first.constraint)),
              [ignored, holds = first.holds](Formula::Assignment values) {
                values.at(static_cast<std::size_t>(ignored)).reset();
                return holds(values);
              }};
    }
    Formula second = next(depth - 1);
    if (kind < 6) return both(std::move(first), std::move(second));
    const ask::VariableSet all = first.constraint->variables() | second.constraint->variables();
    first = widened(std::move(first), all);
    second = widened(std::move(second), all);
    return {union_of(std::move(first.constraint), std::move(second.constraint)),
            [a = first.holds, b = second.holds](const Formula::Assignment& values) {
              return a(values) || b(values);
            }};
  }

  /// The last is no id.
  const std::vector<Value> domain{value(0), value(1), value(2),
                                  Value::from_hex(std::string(64, '7')).value()};

 private:
  Variable any_variable() { return static_cast<Variable>(random_.below(3)); }

  static Formula both(Formula first, Formula second) {
    return {intersection_of(std::move(first.constraint), std::move(second.constraint)),
            [a = first.holds, b = second.holds](const Formula::Assignment& values) {
              return a(values) && b(values);
            }};
  }

  [[nodiscard]] Formula widened(Formula formula, const ask::VariableSet& all) const {
    for (ask::VariableSet lacking = all - formula.constraint->variables(); !lacking.empty();)
      formula = both(std::move(formula), membership(lacking.take(), domain));
    return formula;
  }

  static Formula membership(Variable variable, const std::vector<Value>& members) {
    return {ask::member_of(variable, members), [=](const Formula::Assignment& values) {
              const std::optional<Value>& own = values.at(static_cast<std::size_t>(variable));
              return !own || std::ranges::count(members, *own) > 0;
            }};
  }

  Formula pattern() {
    std::array<ask::TriblePart, 3> parts;
    for (ask::TriblePart& part : parts)
      part = random_.below(3) == 0 ? ask::TriblePart(random_.pick(domain)) : any_variable();
    return {matching(TribleSet(tribles_), parts[0], parts[1], parts[2]),
            [parts, this](const Formula::Assignment& values) {
              const auto fits = [&](const ask::TriblePart& part, const Value& found) {
                const auto* variable = std::get_if<Variable>(&part);
                return found == (variable != nullptr
                                     ? values.at(static_cast<std::size_t>(*variable)).value_or(found)
                                     : std::get<Value>(part));
              };
              return std::ranges::any_of(tribles_, [&](const Trible& trible) {
                return fits(parts[0], id_value(trible.entity)) &&
                       fits(parts[1], id_value(trible.attribute)) && fits(parts[2], trible.value);
              });
            }};
  }

  Random random_;
  std::vector<Trible> tribles_;
};

TEST(Join, FindsExactlyWhatTryingEveryAssignmentDoes) {
  std::size_t solutions = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    RandomFormulas formulas(seed);
    Formula formula = formulas.next(3);
    const ask::VariableSet variables = formula.constraint->variables();
    const auto assignment = [&](const std::function<Value(std::size_t)>& value_of) {
      Formula::Assignment values;
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (variables.contains(Variable{i})) values.at(i) = value_of(i);
      }
      return values;
    };

    std::set<Formula::Assignment> expected;
    for (std::size_t choice = 0; choice < 64; ++choice)
      expected.insert(assignment([&](std::size_t i) { return formulas.domain[choice >> 2 * i & 3]; }));
    std::erase_if(expected, std::not_fn(formula.holds));
    std::multiset<Formula::Assignment> found;
    for (const Binding& binding : Join(std::move(formula.constraint)))
      found.insert(assignment([&](std::size_t i) { return binding[Variable{i}]; }));
    ASSERT_TRUE(std::ranges::equal(found, expected)) << seed;
    solutions += found.size();
  }
  EXPECT_GT(solutions, 1000);
}

TEST(Join, NoPatternOfBoundPlacesFindsWhatIsNotThere) {
  const TribleSet set(std::array{edge(1, 2)});
  for (unsigned bound = 0; bound < 8; ++bound) {
    for (unsigned wrong = 0; wrong < 8; ++wrong) {
      const auto part = [&](std::size_t place, std::uint64_t stored) {
        return (bound >> place & 1) != 0 ? ask::TriblePart(id((wrong >> place & 1) != 0 ? 3 : stored))
                                         : Variable{place};
      };
      EXPECT_EQ(count_of(matching(set, part(0, 1), part(1, 0), part(2, 2))), (bound & wrong) == 0 ? 1 : 0);
    }
  }
}

/// A user's own constraint: it passes every call on, and counts the terms that are proposed.
class Counting final : public ask::Constraint<Value> {
 public:
  Counting(test::Constraint inner, std::size_t& proposed) : inner_(std::move(inner)), proposed_(proposed) {}

  [[nodiscard]] ask::VariableSet variables() const override { return inner_->variables(); }
  bool admits(const Binding& binding) override { return inner_->admits(binding); }
  std::optional<std::size_t> estimate(Variable variable, const Binding& binding) override {
    return inner_->estimate(variable, binding);
  }
  void propose(Variable variable, const Binding& binding, Terms& terms) override {
    inner_->propose(variable, binding, terms);
    proposed_ += terms.size();
  }

 private:
  test::Constraint inner_;
  std::size_t& proposed_;
};

class Star : public ::testing::Test {
 protected:
  static constexpr std::uint64_t spokes = 500;

  Star() {
    for (std::uint64_t spoke = 1; spoke <= spokes; ++spoke) {
      set.insert(edge(0, spoke));
      set.insert(edge(spoke, 0));
    }
    set.insert(edge(1, 2));
  }

  Constraint link(Variable from, Variable to) {
    return std::make_unique<Counting>(matching(set, from, id(0), to), proposed);
  }

  TribleSet set;
  std::size_t proposed = 0;
};

// Any two of the three relations join to more than spokes^2 rows.
TEST_F(Star, TrianglesTakeLinearWork) {
  EXPECT_EQ(count_of(intersection_of(link(x, y), link(y, z), link(z, x))), 3);
  EXPECT_LT(proposed, 6 * spokes);
}

TEST_F(Star, TheFirstSolutionDoesNotWaitForTheRest) {
  Join paths(intersection_of(link(x, y), link(y, z)));
  EXPECT_EQ(proposed, 0);
  EXPECT_TRUE(paths.next());
  EXPECT_LT(proposed, 4 * spokes);
}

/// It can only confirm.
class Ascending final : public ask::Constraint<Value> {
 public:
  [[nodiscard]] ask::VariableSet variables() const override { return {x, y}; }
  bool admits(const Binding& binding) override {
    return !binding.has(x) || !binding.has(y) || binding[x] < binding[y];
  }
  std::optional<std::size_t> estimate(Variable /*variable*/, const Binding& /*binding*/) override {
    return std::nullopt;
  }
  void propose(Variable /*variable*/, const Binding& /*binding*/, Terms& /*terms*/) override { FAIL(); }
};

TEST_F(Star, AFilterNeedsSomethingElseToPropose) {
  EXPECT_EQ(count_of(intersection_of(link(x, y), std::make_unique<Ascending>())), spokes + 1);
  EXPECT_THAT(
      error_of(ErrorKind::invalid_input,
               [] { count_of(intersection_of(equal_to(x, value(1)), std::make_unique<Ascending>())); }),
      HasSubstr("lists the values"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { count_of(union_of(link(x, y), link(x, z))); }),
              HasSubstr("same variables"));
}

}  // namespace
}  // namespace bbg::test
