#include "link_input.h"

namespace bbg::cli {
namespace {

/// Stands in for a repository that the signer has no copy of.
std::optional<Checkpoint> base_in(const Arguments& arguments) {
  if (!arguments.has("--repo")) {
    if (arguments.has("--hash")) fail(ErrorKind::invalid_input, "--hash goes with --repo");
    return std::nullopt;
  }
  if (arguments.has("--replace"))
    fail(ErrorKind::invalid_input, "--replace needs a clone, so it does not go with --repo");
  const HashSuite& suite = hash_suite_named(arguments.find("--hash").value_or("blake3"));
  return Checkpoint(suite, arguments.hash<GenesisId>("--repo"), 0, {});
}

Exit run_signal_sign(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  submission.divert(arguments.find("--output").value_or("-"), base_in(arguments));
  read_link_files(context, arguments, submission, false);
  return submission.finish_links("");
}

}  // namespace

Command signal_command() {
  return {.name = "signal",
          .summary = "Sign links for someone else to commit",
          .example = "bbg signal sign links.csv -o alice.signal",
          .notes =
              "Other commands that commit, such as 'unlink' and 'coin transfer', take --signal FILE for the "
              "same.",
          .subcommands = {
              {"sign", "Sign the links in some files; needs no write access",
               "bbg signal sign links.csv -o alice.signal",
               link_input_parameters({
                   {"-o,--output", Takes::value, "Where the signal goes; standard output by default", "FILE",
                    ValueKind::file},
                   {"--repo", Takes::value, "Sign for this repository, with no clone of it", "GENESIS_ID"},
                   {"--hash", Takes::value, "That repository's hash suite", "SUITE", hash_suite_choices},
               }),
               run_signal_sign, link_input_notes},
          }};
}

}  // namespace bbg::cli
