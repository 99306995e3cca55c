#include "bbg/base/text.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run(Context& context, const Arguments& arguments) {
  const Claim claim = context.claim();
  const std::string file = arguments.find("--output").value_or("-");
  if (file == "-" && (context.console().output_is_terminal() || context.wants_json())) {
    fail(ErrorKind::invalid_input, "a proof is binary; name a file for it with -o",
         context.wants_json() ? "" : ", or pipe it");
  }

  if (file != "-")
    check_output(file, context.location().light ? context.location().witnesses() : context.location().pile);
  const Proved proved = context.prove(claim);
  if (file == "-") {
    context.console().write(as_text(proved.proof));
    return Exit::done;
  }

  File::create(file).write(proved.proof);
  const Answer& answer = proved.answer;
  context.report(
      concat("Proved ", quote(answer.claim), " in ", printable(file), ": ",
             counted(answer.rows.size(), "row"), ", ", counted(proved.proof.size(), "byte"), ", root ",
             answer.root),
      [&](JsonWriter& json) {
        json.field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
        json.field("row_count", answer.rows.size()).field("file", file).field("bytes", proved.proof.size());
      });
  return Exit::done;
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Answer a claim with a proof that nothing is left out",
          "bbg prove in libc6 -o users.proof",
          {
              claim_words,
              {"-o,--output", Takes::value, "Where the proof goes; standard output by default", "FILE"},
              edges_only_option,
              at_option,
          },
          run,
          claim_notes()};
}

}  // namespace bbg::cli
