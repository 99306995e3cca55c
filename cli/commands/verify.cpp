#include "bbg/proof/verify.h"

#include "bbg/base/text.h"

#include "answer_printer.h"
#include "trust.h"

namespace bbg::cli {
namespace {

Exit run_verify(Context& context, const Arguments& arguments) {
  const Anchor anchor = arguments.named_options().anchor();
  const std::optional<Claim> claim =
      arguments.has("CLAIM") || arguments.has("--param") ? std::optional(context.claim()) : std::nullopt;
  if (claim) expect_no_repository_needed(*claim);
  File file = File::open_input(arguments.get("PROOF"), proof_limit);
  // A mapping would let whoever owns the file change it between hashing and reading.
  const ByteWriter proof = file.read_all();

  const ClaimOptions options = context.claim_options();
  const Verdict verdict =
      claim ? verify(anchor, *claim, proof.view(), options) : verify_any_claim(anchor, proof.view(), options);
  if (!verdict.answer) {
    context.console().error(concat("the proof in ", file.path().string(), " is refused: ", verdict.reason));
    return Exit::no;
  }
  const Answer& answer = *verdict.answer;
  for (const std::string& rule : answer.unchecked)
    context.console().warn(
        concat("this proof does not show the commit's ", rule, "; a newer bbg proves those too"));
  print_answer(context, answer);
  if (!context.wants_json()) {
    context.console().flush();
    context.console().remark(concat("Verified ", quote(answer.claim), " at t ", answer.t, ": exactly ",
                                    counted(answer.rows.size(), "row")));
  }
  return Exit::done;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Check a proof and print its answer; needs no repository",
          "bbg verify users.proof in libc6 --root \"$ROOT\"",
          {
              {"PROOF", Takes::one, "The proof file; - is standard input", ValueKind::file},
              {"CLAIM", Takes::any, "The question that it must answer, as listed below", ValueKind::claim},
              root_option,
              trust_option,
              repo_option,
              branch_option,
              tag_option,
              min_t_option,
              {"--edges-only", Takes::flag, "Expect a proof of 'changes' that leaves out weights"},
              param_option,
              timeout_option,
              max_memory_option,
              max_steps_option,
              security_option,
          },
          run_verify,
          claim_notes,
          claim_listing};
}

}  // namespace bbg::cli
