#include "bbg/relations/query.h"

#include "bbg/relations/state_database.h"

namespace bbg::ask {

Result run_query(const Query& query, const QuerySubject& subject, Budget& budget, const Options& options) {
  const Program program = Program::parse(query.text, query.parameters, budget);
  NameDictionary names(subject.suite, budget, options.plan == nullptr);
  StateDatabase database(subject, names, options);
  return evaluate(program, database, options);
}

Result run_query_since(const Query& query, const HashSuite& suite, ProvableState& before,
                       ProvableState& after, BlobSource& strings, Budget& budget, Explanation* explanation) {
  const Program program = Program::parse(query.text, query.parameters, budget);
  NameDictionary names(suite, budget, true);
  StateDatabase older({suite, before, strings}, names);
  StateDatabase newer({suite, after, strings}, names);
  older.allow_any_attribute();

  const auto change_of = [&](const Projection& projection) {
    std::vector<Namespace> places = newer.relation_of(projection).source().differences(before, after);
    sort_distinct(places);
    const auto rows_in = [&](StateDatabase& database) {
      RowList rows(projection.width());
      database.relation_of(projection).source().read(places, rows);
      return rows;
    };
    // Reading numbers the terms, so its order must not be left to the compiler.
    const RowList rows_now = rows_in(newer);
    return Change::between(rows_in(older), rows_now, budget);
  };
  return evaluate_since(program, older, newer, change_of, explanation);
}

}  // namespace bbg::ask
