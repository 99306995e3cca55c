#include "bbg/base/text.h"
#include "bbg/sync/connect.h"

#include "trust.h"

namespace bbg::cli {
namespace {

std::string spelling_of(const Claim& claim) {
  constexpr std::string_view option = " --edges-only";
  const std::string text = printable(claim.text());
  return concat(text, claim.edges_only() && !text.ends_with(option) ? option : "");
}

Exit list(Context& context) {
  for (const Claim& claim : context.light_clone().followed()) {
    context.print_item(spelling_of(claim), [&](JsonWriter& json) {
      json.field("claim", claim.text()).field("edges_only", claim.edges_only());
    });
  }
  return Exit::done;
}

Exit remove(Context& context, const Claim& claim) {
  if (!context.light_clone().unfollow(claim))
    fail(ErrorKind::invalid_input, quote(spelling_of(claim)), " is not followed; 'bbg follow' lists what is");
  context.report(concat("No longer following ", quote(claim.text())),
                 [&](JsonWriter& json) { json.field("claim", claim.text()); });
  return Exit::done;
}

Exit run_follow(Context& context, const Arguments& arguments) {
  if (!context.location().light && (!arguments.has("CLAIM") || arguments.has("--delete")))
    fail(ErrorKind::invalid_input,
         "this is a full repository, which has every claim; see 'bbg clone --light'");
  if (!arguments.has("CLAIM") && !arguments.has("--delete")) return list(context);
  const Claim claim = context.claim();
  if (arguments.has("--delete")) return remove(context, claim);

  if (context.location().light) {
    const auto source = open_proof_source(context.settings().url_of(default_remote), context.runtime());
    if (const Refusal refusal = context.light_clone().follow(*source, claim))
      return report_refusal(context, *refusal);
  }
  const Proved proved = context.prove(claim);
  const Answer& answer = proved.answer;
  context.report(
      concat("Following ", quote(answer.claim), ": ", counted(answer.rows.size(), "row"), " at t ", answer.t),
      [&](JsonWriter& json) {
        json.field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
        json.field("row_count", answer.rows.size()).field("bytes", proved.proof.size());
      });
  return Exit::done;
}

}  // namespace

Command follow_command() {
  return {"follow",
          "In a light clone, fetch and keep the proof of a claim",
          "bbg follow in libc6",
          {{"CLAIM", Takes::any, "The question, as listed below; without it, those followed are listed",
            ValueKind::claim},
           edges_only_option,
           param_option,
           {"-d,--delete", Takes::flag, "Stop following it"}},
          run_follow,
          claim_notes,
          claim_listing};
}

}  // namespace bbg::cli
