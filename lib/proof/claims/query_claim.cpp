// The claim `query TEXT [NAME=JSON]...`. Its hint is the plan.
#include "bbg/proof/claims/query_claim.h"

#include "bbg/ask/values/datum_json.h"
#include "bbg/state/facts/fact_finder.h"

namespace bbg {
namespace {

Cell cell_of(const ask::Datum& value) {
  if (value.is<std::string>()) return value.string();
  if (value.is<std::int64_t>()) return value.integer();
  if (value.is<bool>()) return value.truth();
  if (value.is<double>()) return Number{json_of(value)};
  return JsonText{json_of(value)};
}

Rows follow_plan(const Question& question) {
  ask::Plan plan = ask::Plan::decode(question.hint);
  return rows_of(run_claimed_query(question, {.plan = &plan}));
}

}  // namespace

ask::Query query_in(const Claim& claim) {
  ask::Query query{claim.argument(0)};
  for (const std::string_view word : std::span(claim.words()).subspan(2)) {
    const std::size_t equals = word.find('=');
    query.parameters.emplace(word.substr(0, equals), ask::datum_in_json(word.substr(equals + 1)));
  }
  return query;
}

ask::Result run_claimed_query(const Question& question, const ask::Options& options) {
  ask::Budget budget(question.options.limits);
  return run_query(query_in(question.claim), {question.suite(), question.state, question.strings}, budget,
                   options);
}

Rows rows_of(ask::Result result) {
  Rows table;
  for (std::string& name : result.columns) table.columns.push_back({std::move(name)});
  table.rows.resize(result.rows.size());
  for (std::size_t i = 0; i < result.rows.size(); ++i) {
    table.rows[i].reserve(table.columns.size());
    for (const ask::Datum& value : std::exchange(result.rows[i], {})) table.rows[i].push_back(cell_of(value));
  }
  return table;
}

std::span<const ClaimKind> query_claims() {
  static const auto kinds =
      std::to_array<ClaimKind>({{.name = "query",
                                 .usage = "TEXT [NAME=JSON]...",
                                 .meaning = "all rows of a query; see 'bbg query --help'",
                                 .parameters = {Parameter::program, Parameter::binding},
                                 .evaluate = follow_plan,
                                 .takes_hint = true,
                                 .repeated = 1}});
  return kinds;
}

}  // namespace bbg
