#include "answer_printer.h"

namespace bbg::cli {
namespace {

Exit run_prove(Context& context, const Arguments& arguments) {
  write_proof(context, context.claim(), arguments.find("--output").value_or("-"));
  return Exit::done;
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Answer a question with a proof that nothing is left out",
          "bbg prove in libc6 -o users.proof",
          {
              claim_words,
              proof_output_option,
              edges_only_option,
              at_option,
              param_option,
              timeout_option,
              max_memory_option,
              max_steps_option,
              security_option,
          },
          run_prove,
          claim_notes,
          claim_listing};
}

}  // namespace bbg::cli
