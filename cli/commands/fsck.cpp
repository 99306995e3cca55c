#include "bbg/repo/fsck.h"

#include "bbg/base/text.h"
#include "bbg/sync/light_clone.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit check_light(Context& context) {
  std::vector<std::string> problems;
  std::size_t proofs = 0;
  try {
    for (const Claim& claim : context.light_clone().followed()) {
      std::ignore = context.light_clone().prove(claim);
      ++proofs;
    }
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::io) throw;
    problems.push_back(concat(error.what(), "; make the clone again"));
  }
  if (!problems.empty() && !context.wants_json()) context.console().line(printable(problems.front()));
  context.report(
      concat("Verified ", counted(proofs, "proof"), problems.empty() ? ": no damage" : ": 1 problem"),
      [&](JsonWriter& json) {
        json.field("ok", problems.empty()).field("proofs", proofs).field("problems", problems);
      });
  return problems.empty() ? Exit::done : Exit::no;
}

Exit run_fsck(Context& context, const Arguments& arguments) {
  if (context.location().light && !arguments.has("--replay")) return check_light(context);
  context.location().require_pile();
  const bool replay = arguments.has("--replay");
  const FsckReport report = fsck(context.location(), replay, context.runtime());
  if (report.torn_bytes > 0) {
    context.console().warn(concat("the pile ends in ", counted(report.torn_bytes, "byte"),
                                  " of an interrupted write, which the next commit will move aside"));
  }
  if (!context.wants_json()) {
    for (const std::string& problem : report.problems) context.console().line(printable(problem));
  }
  context.report(
      concat("Checked ", counted(report.blobs, "blob"), ", ", counted(report.branches, "branch"), " and ",
             counted(report.commits, "commit"), replay ? concat(", replayed ", report.replayed) : "", ": ",
             report.problems.empty() ? "no damage" : counted(report.problems.size(), "problem")),
      [&](JsonWriter& json) {
        json.field("ok", report.problems.empty())
            .field("blobs", report.blobs)
            .field("branches", report.branches);
        json.field("commits", report.commits).field("replayed", report.replayed);
        json.field("torn_bytes", report.torn_bytes).field("problems", report.problems);
      });
  return report.problems.empty() ? Exit::done : Exit::no;
}

}  // namespace

Command fsck_command() {
  return {"fsck",
          "Check every hash and signature in the pile",
          "bbg fsck --replay",
          {{"--replay", Takes::flag, "Also recompute every commit's root"}},
          run_fsck};
}

}  // namespace bbg::cli
