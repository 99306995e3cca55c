#include "bbg/ask/syntax/phrase.h"

#include <algorithm>
#include <array>
#include <set>

#include "bbg/ask/costs.h"
#include "bbg/base/bytes.h"
#include "bbg/base/text.h"

namespace bbg::ask {

/// From the loosest to the tightest.
enum class PhraseParser::Level : std::uint8_t {
  comma,
  any,
  all,
  negation,
  binding,
  coalesce,
  logical_or,
  logical_and,
  equality,
  order,
  sum,
  product,
  sign,
  power,
};

struct PhraseParser::Infix {
  std::string_view text;
  Level level;
  Goal::Kind makes = Goal::Kind::test;
};

namespace {

Goal test_of(Expression expression) {
  Goal goal{Goal::Kind::test, expression.place};
  goal.arguments.push_back(std::move(expression));
  return goal;
}

Goal constant(Datum value, const Place& place) {
  return test_of({Expression::Kind::constant, place, std::move(value)});
}

Expression variable(const Token& name) {
  return {name.text == "_" ? Expression::Kind::wildcard : Expression::Kind::variable,
          name.place,
          {},
          std::string(name.text)};
}

template <class... Items>
auto list_of(Items&&... items) {
  std::vector<std::common_type_t<Items...>> list;
  (list.push_back(std::forward<Items>(items)), ...);
  return list;
}

void add_argument(Goal& goal, Expression argument) {
  check_width(goal.arguments.size() + 1, argument.place);
  goal.arguments.push_back(std::move(argument));
}

Goal combined(Goal::Kind kind, const Token& symbol, Goal left, Goal right) {
  if (kind == Goal::Kind::all || kind == Goal::Kind::any) {
    Goal series = left.kind == kind
                      ? std::move(left)
                      : Goal{.kind = kind, .place = left.place, .goals = list_of(std::move(left))};
    series.goals.push_back(std::move(right));
    return series;
  }
  Expression first = expression_of(std::move(left));
  std::vector<Expression> operands = list_of(std::move(first), expression_of(std::move(right)));
  if (kind == Goal::Kind::test)
    return test_of(Expression::call_of(symbol.text, std::move(operands), symbol.place));
  if (operands.front().kind != Expression::Kind::variable) {
    symbol.place.fail(quote(symbol.text), " needs a variable on its left; ",
                      kind == Goal::Kind::unify ? "'==' compares" : "is_in(x, list) tests");
  }
  return {.kind = kind, .place = symbol.place, .arguments = std::move(operands)};
}

}  // namespace

void check_width(std::size_t columns, const Place& place) {
  constexpr std::size_t max_columns = 64;
  if (columns > max_columns) place.fail("a row has at most ", max_columns, " columns");
}

Expression expression_of(Goal phrase) {
  if (phrase.kind != Goal::Kind::test)
    phrase.place.fail("expected a value, but this is a condition of a rule");
  return std::move(phrase.arguments.front());
}

Goal PhraseParser::body() {
  return phrase(Level::comma);
}

Goal PhraseParser::operand() {
  return phrase(Level::coalesce);
}

Expression PhraseParser::expression() {
  return expression_of(operand());
}

const PhraseParser::Infix* PhraseParser::next_infix() const {
  using enum Level;
  static constexpr auto infixes = std::to_array<Infix>({
      {",", comma, Goal::Kind::all},
      {"or", any, Goal::Kind::any},
      {"and", all, Goal::Kind::all},
      {"=", binding, Goal::Kind::unify},
      {"in", binding, Goal::Kind::enumerate},
      {"~", coalesce},
      {"||", logical_or},
      {"&&", logical_and},
      {"==", equality},
      {"!=", equality},
      {"<", order},
      {"<=", order},
      {">", order},
      {">=", order},
      {"+", sum},
      {"-", sum},
      {"++", sum},
      {"*", product},
      {"/", product},
      {"%", product},
      {"^", power},
  });
  const auto found = std::ranges::find(infixes, lexer_.peek().text, &Infix::text);
  return found == infixes.end() ? nullptr : &*found;
}

void PhraseParser::deepen() {
  if (++depth_ > max_nesting)
    lexer_.peek().place.fail("brackets and operators nest at most ", max_nesting, " deep");
}

Goal PhraseParser::phrase(Level loosest) {
  const std::size_t outer_depth = depth_;
  deepen();
  Goal left = prefixed();
  for (const Infix* infix = next_infix(); infix != nullptr && infix->level >= loosest; infix = next_infix()) {
    // Each operator of a chain puts all before it one level further down.
    if (infix->makes == Goal::Kind::test) deepen();
    const Token symbol = lexer_.take();
    const auto tighter = static_cast<Level>(static_cast<int>(infix->level) + 1);
    Goal right = phrase(infix->level == Level::power ? Level::sign : tighter);
    left = combined(infix->makes, symbol, std::move(left), std::move(right));
  }
  depth_ = outer_depth;
  return left;
}

Goal PhraseParser::prefixed() {
  const Token first = lexer_.peek();
  if (lexer_.accept("not"))
    return {.kind = Goal::Kind::negation, .place = first.place, .goals = list_of(phrase(Level::negation))};
  if (!lexer_.accept("-") && !lexer_.accept("!")) return primary();
  return test_of(Expression::call_of(first.text, list_of(expression_of(phrase(Level::sign))), first.place));
}

Goal PhraseParser::primary() {
  const Token first = lexer_.peek();
  if (first.kind == Token::Kind::literal) return constant(lexer_.take().value, first.place);
  if (first.kind == Token::Kind::parameter) return test_of(parameter(lexer_.take()));
  if (first.kind == Token::Kind::name) return named(lexer_.take());
  if (lexer_.is_at("*")) return stored_relation();
  if (lexer_.is_at("~")) return search();
  if (lexer_.accept("[")) return test_of(Expression::call_of("list", expressions("]"), first.place));
  if (!lexer_.accept("(")) lexer_.fail_expecting("a value or a relation");
  Goal inner = body();
  lexer_.expect(")");
  return inner;
}

Goal PhraseParser::named(const Token& name) {
  if (lexer_.accept("[")) {
    Goal goal{Goal::Kind::rule, name.place, std::string(name.text)};
    lexer_.read_list("]", [&] { add_argument(goal, argument()); });
    return goal;
  }
  if (lexer_.accept("("))
    return name.text == "path" ? path(name.place)
                               : test_of(Expression::call_of(name.text, expressions(")"), name.place));
  if (lexer_.is_at("{"))
    name.place.fail("only a stored relation has named columns; write '*", name.text, "{...}'");
  if (name.text == "null") return constant({}, name.place);
  if (name.text == "true" || name.text == "false") return constant(name.text == "true", name.place);
  if (name.text == "_") name.place.fail("'_' can only be a whole argument of a relation");
  return test_of(variable(name));
}

Goal PhraseParser::stored_relation() {
  Goal goal{Goal::Kind::stored, lexer_.take().place, relation_name("the name of a relation")};
  if (lexer_.accept("[")) {
    lexer_.read_list("]", [&] { add_argument(goal, argument()); });
    return goal;
  }
  if (!lexer_.accept("{")) lexer_.fail_expecting("'[' or '{'");
  read_columns(goal, "}");
  return goal;
}

Goal PhraseParser::search() {
  Goal goal{Goal::Kind::search, lexer_.take().place, relation_name("the name of a source")};
  lexer_.expect("{");
  read_columns(goal, "|");
  std::set<std::string_view> given;
  lexer_.read_list("}", [&] {
    const Token option = lexer_.expect_name("'query', 'k' or 'ef'");
    if (!given.insert(option.text).second)
      option.place.fail("option ", quote(option.text), " is given twice");
    if (option.text == "query")
      return add_argument(goal, lexer_.accept(":") ? expression() : variable(option));
    if (option.text != "k" && option.text != "ef")
      option.place.fail("a search has no option ", quote(option.text), "; it has query, k and ef");
    lexer_.expect(":");
    (option.text == "k" ? goal.search_options.k : goal.search_options.ef) = search_size();
  });
  if (!given.contains("query")) goal.place.fail("a search needs a query, as in ~name{e | query: 'text'}");
  return goal;
}

std::string PhraseParser::relation_name(std::string_view what) {
  return lexer_.peek().value.is<std::string>() ? lexer_.take().value.string()
                                               : std::string(lexer_.expect_name(what).text);
}

void PhraseParser::read_columns(Goal& goal, std::string_view close) {
  std::vector<std::string>& columns = goal.columns.emplace();
  lexer_.read_list(close, [&] {
    const Token column = lexer_.expect_name("the name of a column");
    if (std::ranges::count(columns, column.text) > 0)
      column.place.fail("column ", quote(column.text), " is given twice");
    columns.emplace_back(column.text);
    add_argument(goal, lexer_.accept(":") ? argument() : variable(column));
  });
}

std::size_t PhraseParser::search_size() {
  const Expression written = expression();
  const Datum value = written.evaluate(budget_);
  if (!value.is<std::int64_t>() || value.integer() < 1)
    written.place.fail("expected a whole number from 1, not ", value.mention());
  return to_size(std::min<std::uint64_t>(static_cast<std::uint64_t>(value.integer()), SIZE_MAX));
}

Goal PhraseParser::path(const Place& place) {
  Goal goal{.kind = Goal::Kind::path, .place = place, .arguments = list_of(argument())};
  lexer_.expect(",");
  const Expression pattern = expression();
  const Datum text = pattern.evaluate(budget_);
  // Each character can be a step, and the path is kept from both ends.
  budget_.hold(text.size() * bytes_of::path_pattern);
  goal.pattern = PathPattern::parse(pattern.place.blame([&] { return text.string(); }), pattern.place);
  lexer_.expect(",");
  goal.arguments.push_back(argument());
  lexer_.expect(")");
  return goal;
}

Expression PhraseParser::parameter(const Token& token) const {
  const std::string_view name = token.text.substr(1);
  if (const auto found = parameters_.find(name); found != parameters_.end()) {
    budget_.hold(found->second.size());
    return {Expression::Kind::constant, token.place, found->second};
  }
  std::vector<std::string_view> names;
  names.reserve(parameters_.size());
  for (const auto& [known, value] : parameters_) names.push_back(known);
  token.place.fail("parameter ", quote(name), " has no value", suggestion(name, names));
}

Expression PhraseParser::argument() {
  return lexer_.is_at("_") ? variable(lexer_.take()) : expression();
}

std::vector<Expression> PhraseParser::expressions(std::string_view close) {
  std::vector<Expression> items;
  lexer_.read_list(close, [&] { items.push_back(expression()); });
  return items;
}

}  // namespace bbg::ask
