#include "bbg/upkeep/fsck.h"

#include "bbg/base/text.h"
#include "bbg/sync/light_clone.h"
#include "bbg/upkeep/repair.h"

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

RepairOptions repair_options(const Location& location, const Arguments& arguments) {
  const RepairOptions options{arguments.find("--from"), arguments.find("--output")};
  if (!arguments.has("--repair") && (options.from || options.output))
    fail(ErrorKind::invalid_input, "--from and -o go with --repair");
  if (arguments.has("--repair") && location.is_lone_pile() && !options.output)
    fail(ErrorKind::invalid_input,
         "a lone pile is never written beside; name a file for the new one with -o");
  return options;
}

void print_repair(Console& console, const Repair& repair) {
  for (const std::string& loss : repair.lost) console.line("Lost ", printable(loss));
  console.line("Kept ", counted(repair.records, "record"), ", mended ", repair.mended, " and restored ",
               repair.restored, "; the damaged pile is ", printable(repair.original.string()));
}

Exit run_fsck(Context& context, const Arguments& arguments) {
  if (context.location().light && !arguments.has("--replay") && !arguments.has("--repair"))
    return check_light(context);
  context.location().require_pile();
  const bool replay = arguments.has("--replay");
  const RepairOptions options = repair_options(context.location(), arguments);
  FsckReport report = fsck(context.location(), replay, context.runtime());
  std::optional<Repair> repair;
  if (arguments.has("--repair") && (!report.problems.empty() || options.output)) {
    repair = repair_pile(context.location().pile, options);
    if (!context.wants_json()) print_repair(context.console(), *repair);
    report = fsck(options.output ? Location{*options.output} : context.location(), replay, context.runtime());
  }
  const bool is_sound = report.problems.empty() && (!repair || repair->lost.empty());
  if (report.torn_bytes > 0) {
    context.console().warn(concat("the pile ends in ", counted(report.torn_bytes, "byte"),
                                  " of an interrupted write, which the next commit will move aside"));
  }
  if (!context.wants_json()) {
    for (const std::string& problem : report.problems) context.console().line(printable(problem));
  }
  context.report(
      concat("Checked ", counted(report.blobs, "blob"), ", ", counted(report.branches, "branch"),
             report.tags > 0 ? ", " + counted(report.tags, "tag") : "", " and ",
             counted(report.commits, "commit"), replay ? concat(", replayed ", report.replayed) : "", ": ",
             report.problems.empty() ? "no damage" : counted(report.problems.size(), "problem")),
      [&](JsonWriter& json) {
        json.field("ok", is_sound).field("blobs", report.blobs).field("branches", report.branches);
        json.field("tags", report.tags).field("commits", report.commits).field("replayed", report.replayed);
        json.field("torn_bytes", report.torn_bytes).field("problems", report.problems);
        if (!repair) return;
        json.field("records", repair->records)
            .field("mended", repair->mended)
            .field("restored", repair->restored);
        json.field("lost", repair->lost).field("original", repair->original.string());
      });
  return is_sound ? Exit::done : Exit::no;
}

}  // namespace

Command fsck_command() {
  return {"fsck",
          "Check every hash and signature in the repository",
          "bbg fsck --replay",
          {{"--replay", Takes::flag, "Also recompute every commit's root"},
           {"--repair", Takes::flag,
            "If there is damage, save every intact record in a new pile and keep the old"},
           {"--from", Takes::value, "Take the blobs that are lost from this other copy of the pile", "PILE",
            ValueKind::file},
           {"-o,--output", Takes::value, "Put the new pile here, and leave the old one in place", "FILE",
            ValueKind::file}},
          run_fsck};
}

}  // namespace bbg::cli
