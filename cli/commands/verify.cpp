#include "bbg/proof/verify.h"

#include "bbg/base/text.h"

#include "answer_printer.h"

namespace bbg::cli {
namespace {

Anchor anchor_in(const Arguments& arguments) {
  const bool by_key = std::ranges::any_of(std::array{"--trust", "--repo", "--branch", "--min-t"},
                                          [&](const char* option) { return arguments.has(option); });
  if (arguments.has("--root") && !by_key) return arguments.hash<Root>("--root");
  if (arguments.has("--root") || !arguments.has("--trust") || !arguments.has("--repo")) {
    fail(ErrorKind::invalid_input,
         "say what you trust: either --root HEX, or --trust PUBLIC_KEY with --repo GENESIS_ID");
  }
  return TrustedKey{arguments.hash<PublicKey>("--trust"), arguments.hash<GenesisId>("--repo"),
                    arguments.find("--branch").value_or(std::string(default_branch)),
                    arguments.number("--min-t").value_or(0)};
}

Exit run(Context& context, const Arguments& arguments) {
  const Anchor anchor = anchor_in(arguments);
  const std::optional<Claim> claim = arguments.has("CLAIM") ? std::optional(context.claim()) : std::nullopt;
  File file = File::open_input(arguments.get("PROOF"));
  // A mapping would let whoever owns the file change it between hashing and reading.
  const ByteWriter proof = file.read_all();

  const Verdict verdict =
      claim ? verify(anchor, *claim, proof.view()) : verify_any_claim(anchor, proof.view());
  if (!verdict.answer) {
    context.console().error(concat("the proof in ", file.path().string(), " is refused: ", verdict.reason));
    return Exit::no;
  }
  const Answer& answer = *verdict.answer;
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
              {"PROOF", Takes::one, "The proof file; - is standard input"},
              {"CLAIM", Takes::any, "The question that it must answer, as listed below"},
              {"--root", Takes::value, "The root that you trust", "HEX"},
              {"--trust", Takes::value, "Instead, trust any root that this key signed", "PUBLIC_KEY"},
              {"--repo", Takes::value, "With --trust: for this repository", "GENESIS_ID"},
              {"--branch", Takes::value, "With --trust: on this branch; main by default", "NAME"},
              {"--min-t", Takes::value, "With --trust: no older than this", "N"},
          },
          run,
          claim_notes()};
}

}  // namespace bbg::cli
