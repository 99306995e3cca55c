// The syntax tree of a query, and its parser. The language is the read-only core of CozoScript.
#pragma once

#include <map>
#include <optional>

#include "bbg/ask/search.h"
#include "bbg/ask/syntax/path_pattern.h"
#include "bbg/ask/values/expression.h"

namespace bbg::ask {

inline constexpr std::size_t max_query_size = std::size_t{1} << 20;
inline constexpr std::string_view result_rule = "?";

using Parameters = std::map<std::string, Datum, std::less<>>;

/// A part of a rule's body.
struct Goal {
  enum class Kind {
    rule,       ///< `name[arguments]`
    stored,     ///< `*name[arguments]`, or with `columns` `*name{column: argument}`
    path,       ///< `path(start, pattern, end)`, whose two ends are the arguments
    search,     ///< `~name{column: argument | query: expression}`, whose query is the last argument
    unify,      ///< `variable = expression`
    enumerate,  ///< `variable in expression`
    test,       ///< One expression, which must be true
    all,
    any,
    negation,  ///< Of its one goal
  };

  Kind kind = Kind::all;
  Place place;
  std::string name;
  std::optional<std::vector<std::string>> columns;
  std::vector<Expression> arguments;
  std::vector<Goal> goals;
  PathPattern pattern;
  SearchOptions search_options;
};

enum class Aggregate { none, count, count_unique, sum, mean, min, max, collect, unique };

struct HeadColumn {
  std::string variable;
  Aggregate aggregate = Aggregate::none;
  Place place;

  /// Its name in a result, such as `count(x)`.
  [[nodiscard]] std::string title() const;
};

[[nodiscard]] bool has_aggregates(std::span<const HeadColumn> head);

/// The body of a `<-` rule. Each row has a value for every column of the head.
using ConstantRows = std::vector<Datum::List>;

struct AlgorithmCall {
  std::string name;
  Place place;
  std::vector<Goal> inputs;  ///< Rules and stored relations.
  Parameters options;
};

struct Rule {
  std::string name;
  Place place;
  std::vector<HeadColumn> head;
  std::variant<Goal, ConstantRows, AlgorithmCall> body;
};

struct SortKey {
  std::size_t column = 0;
  bool descending = false;

  bool operator==(const SortKey&) const = default;
};

struct Program {
  std::vector<Rule> rules;  ///< At least one is named `result_rule`.
  std::vector<SortKey> order;
  std::optional<std::uint64_t> limit;
  std::uint64_t offset = 0;

  /// The first of the result's rules.
  [[nodiscard]] const Rule& result() const;

  /// Checks the syntax, and puts the parameters' values in. Safe on any bytes. Throws `invalid_input`.
  /// Constant expressions are evaluated here, at the cost of `budget`.
  [[nodiscard]] static Program parse(std::string_view text, const Parameters& parameters, Budget& budget);
};

}  // namespace bbg::ask
