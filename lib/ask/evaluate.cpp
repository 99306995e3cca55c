#include "bbg/ask/evaluate.h"

#include "bbg/ask/rules/arrange.h"
#include "bbg/ask/rules/evaluation.h"

namespace bbg::ask {

Result evaluate(const Program& program, Database& database, const Options& options) {
  Evaluation evaluation(program, database, options);
  for (const Stratum& stratum : evaluation.strata()) evaluation.run(stratum);
  return arrange(program, evaluation.derived(result_rule).all(), database);
}

}  // namespace bbg::ask
