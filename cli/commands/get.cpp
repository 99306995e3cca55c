#include "answer_printer.h"

namespace bbg::cli {
namespace {

Exit run_get(Context& context, const Arguments& /*arguments*/) {
  const Answer answer = context.get(context.claim());
  print_answer(context, answer);
  if (answer.rows.empty() && !context.wants_json()) context.console().remark("No rows.");
  return Exit::done;
}

}  // namespace

Command get_command() {
  return {"get",
          "Answer a question, such as what links to a name",
          "bbg get out curl",
          {claim_words, edges_only_option, at_option, param_option, timeout_option, max_memory_option,
           max_steps_option},
          run_get,
          claim_notes,
          claim_listing};
}

}  // namespace bbg::cli
