#include "bbg/ask/syntax/program.h"

#include <algorithm>
#include <array>
#include <set>

#include "bbg/ask/syntax/phrase.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// Indexed by Aggregate.
constexpr std::array<std::string_view, 9> aggregate_names{"",    "count", "count_unique", "sum",   "mean",
                                                          "min", "max",   "collect",      "unique"};
constexpr std::array<std::string_view, 4> option_names{"order", "sort", "limit", "offset"};

class ProgramParser {
 public:
  ProgramParser(std::string_view text, const Parameters& parameters, Budget& budget)
      : lexer_(text), phrases_(lexer_, parameters, budget), budget_(budget) {}

  Program whole() {
    while (lexer_.peek().kind != Token::Kind::end) {
      if (lexer_.accept(":")) {
        option();
      } else if (!lexer_.accept(";")) {
        program_.rules.push_back(rule());
      }
    }
    const auto result = std::ranges::find(program_.rules, result_rule, &Rule::name);
    if (result == program_.rules.end())
      lexer_.peek().place.fail("there is no result; add a rule such as '?[x] := ...'");
    for (const auto& [key, descending] : order_)
      program_.order.push_back({column_of(key, *result), descending});
    return std::move(program_);
  }

 private:
  static std::size_t column_of(const HeadColumn& key, const Rule& result) {
    std::vector<std::string> titles;
    std::ranges::transform(result.head, std::back_inserter(titles), &HeadColumn::title);
    const auto found = std::ranges::find(titles, key.title());
    if (found == titles.end())
      key.place.fail("the result has no column ", quote(key.title()), "; it has: ", join(titles, ", "));
    return static_cast<std::size_t>(found - titles.begin());
  }

  Datum value_of(const Expression& written) {
    Datum value = written.evaluate(budget_);
    budget_.hold(value.size());
    return value;
  }

  Rule rule() {
    const Token name =
        lexer_.is_at(result_rule) ? lexer_.take() : lexer_.expect_name("a rule, an option or ','");
    Rule rule{std::string(name.text), name.place};
    if (!lexer_.accept("[")) lexer_.fail_expecting(concat("'[' after the rule's name ", quote(name.text)));
    lexer_.read_list("]", [&] { rule.head.push_back(head_column()); });
    check_width(rule.head.size(), name.place);
    if (lexer_.accept(":=")) {
      rule.body = phrases_.body();
      return rule;
    }
    if (!lexer_.accept("<") || (!lexer_.is_at("-") && !lexer_.is_at("~")))
      lexer_.fail_expecting("':=', '<-' or '<~'");
    for (const HeadColumn& column : rule.head) {
      if (column.aggregate != Aggregate::none) column.place.fail("only a rule with ':=' can aggregate");
    }
    if (lexer_.take().text == "~") {
      rule.body = algorithm_call();
    } else {
      rule.body = constant_rows(rule.head);
    }
    return rule;
  }

  HeadColumn head_column() {
    const Token name = lexer_.expect_name("a variable or an aggregate");
    if (!lexer_.accept("(")) return {std::string(name.text), Aggregate::none, name.place};
    const auto found = std::ranges::find(aggregate_names, name.text);
    if (found == aggregate_names.end())
      name.place.fail("there is no aggregate ", quote(name.text), suggestion(name.text, aggregate_names));
    const Token variable = lexer_.expect_name("a variable");
    lexer_.expect(")");
    return {std::string(variable.text), static_cast<Aggregate>(found - aggregate_names.begin()), name.place};
  }

  /// An empty head takes its columns from the rows.
  ConstantRows constant_rows(std::vector<HeadColumn>& head) {
    const Expression written = phrases_.expression();
    const Datum value = value_of(written);
    ConstantRows rows;
    written.place.blame(
        [&] { std::ranges::transform(value.list(), std::back_inserter(rows), &Datum::list); });
    if (head.empty() && !rows.empty()) {
      check_width(rows.front().size(), written.place);
      while (head.size() < rows.front().size())
        head.push_back({concat('_', head.size()), Aggregate::none, written.place});
    }
    for (const Datum::List& row : rows) {
      if (row.size() != head.size())
        written.place.fail("a row has ", counted(row.size(), "value"), ", but the head has ",
                           counted(head.size(), "column"));
    }
    return rows;
  }

  AlgorithmCall algorithm_call() {
    const Token name = lexer_.expect_name("the name of an algorithm");
    AlgorithmCall call{std::string(name.text), name.place};
    lexer_.expect("(");
    lexer_.read_list(")", [&] {
      Goal item = phrases_.operand();
      if (item.kind == Goal::Kind::rule || item.kind == Goal::Kind::stored)
        return call.inputs.push_back(std::move(item));
      const Expression option = expression_of(std::move(item));
      if (option.kind != Expression::Kind::variable)
        option.place.fail("expected a relation, or an option such as 'name: value'");
      lexer_.expect(":");
      if (!call.options.emplace(option.variable, value_of(phrases_.expression())).second)
        option.place.fail("option ", quote(option.variable), " is given twice");
    });
    return call;
  }

  void option() {
    const Token name = lexer_.expect_name("the name of an option");
    if (std::ranges::count(option_names, name.text) == 0) {
      name.place.fail("there is no option ", quote(name.text),
                      "; a query only reads, and takes :order, :limit and :offset",
                      suggestion(name.text, option_names));
    }
    if (!options_.insert(name.text == "sort" ? "order" : name.text).second)
      name.place.fail("option ", quote(name.text), " is given twice");
    if (name.text == "limit") {
      program_.limit = count();
    } else if (name.text == "offset") {
      program_.offset = count();
    } else {
      sort_keys();
    }
  }

  std::uint64_t count() {
    const Expression written = phrases_.expression();
    const Datum value = value_of(written);
    if (!value.is<std::int64_t>() || value.integer() < 0)
      written.place.fail("expected a whole number, not ", value.mention());
    return static_cast<std::uint64_t>(value.integer());
  }

  void sort_keys() {
    do {
      const bool descending = !lexer_.accept("+") && lexer_.accept("-");
      order_.emplace_back(head_column(), descending);
      check_width(order_.size(), order_.back().first.place);
    } while (lexer_.accept(","));
  }

  Lexer lexer_;
  PhraseParser phrases_;
  Budget& budget_;
  Program program_;
  std::set<std::string_view> options_;
  std::vector<std::pair<HeadColumn, bool>> order_;  ///< Resolved last, as the result's rule may follow.
};

}  // namespace

std::string HeadColumn::title() const {
  if (aggregate == Aggregate::none) return variable;
  return concat(aggregate_names.at(static_cast<std::size_t>(aggregate)), '(', variable, ')');
}

bool has_aggregates(std::span<const HeadColumn> head) {
  return std::ranges::any_of(head,
                             [](const HeadColumn& column) { return column.aggregate != Aggregate::none; });
}

const Rule& Program::result() const {
  return *std::ranges::find(rules, result_rule, &Rule::name);
}

Program Program::parse(std::string_view text, const Parameters& parameters, Budget& budget) {
  if (text.size() > max_query_size)
    fail(ErrorKind::invalid_input, "a query has at most ", max_query_size, " bytes");
  if (!is_utf8(text)) fail(ErrorKind::invalid_input, "the query is not UTF-8");
  return ProgramParser(text, parameters, budget).whole();
}

}  // namespace bbg::ask
