#include "trust.h"

namespace bbg::cli {
namespace {

bool names_key(const Arguments& arguments) {
  return std::ranges::any_of(std::array{trust_option, repo_option, branch_option, min_t_option},
                             [&](const Parameter& option) { return arguments.has(option.key()); });
}

}  // namespace

bool names_anchor(const Arguments& arguments) {
  return arguments.has("--root") || names_key(arguments);
}

Anchor anchor_in(const Arguments& arguments) {
  if (arguments.has("--root") && !names_key(arguments)) return arguments.hash<Root>("--root");
  if (arguments.has("--root") || !arguments.has("--trust") || !arguments.has("--repo")) {
    fail(ErrorKind::invalid_input,
         "say what you trust: either --root HEX, or --trust PUBLIC_KEY with --repo GENESIS_ID");
  }
  return TrustedKey{arguments.hash<PublicKey>("--trust"), arguments.hash<GenesisId>("--repo"),
                    arguments.find("--branch").value_or(std::string(default_branch)),
                    arguments.number("--min-t").value_or(0)};
}

Exit report_refusal(Context& context, std::string_view refusal) {
  context.console().error(concat("nothing was changed: ", refusal));
  return Exit::no;
}

}  // namespace bbg::cli
