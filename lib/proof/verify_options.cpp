#include "bbg/proof/verify_options.h"

#include "bbg/base/text.h"
#include "bbg/proof/transition_proof.h"
#include "bbg/state/tag_name.h"

namespace bbg {

bool NamedOptions::names_anchor() const {
  return find_("root") || names_key();
}

Anchor NamedOptions::anchor() const {
  if (find_("root") && !names_key()) return digest("root").as<Root>();
  if (find_("root") || !find_("trust") || !find_("repo")) {
    fail(ErrorKind::invalid_input, "say what you trust: either ", prefix_, "root HEX, or ", prefix_,
         "trust PUBLIC_KEY with ", prefix_, "repo GENESIS_ID");
  }
  TrustedKey trusted{digest("trust").as<PublicKey>(), digest("repo").as<GenesisId>()};
  trusted.branch = find_("branch").value_or(trusted.branch);
  if (names_tag(trusted.branch))
    fail(ErrorKind::invalid_input, quote(trusted.branch), " is no branch; name a tag with ", prefix_, "tag");
  if (const std::optional<std::string> tag = find_("tag")) {
    if (find_("branch"))
      fail(ErrorKind::invalid_input, "give ", prefix_, "branch or ", prefix_, "tag, not both");
    trusted.branch = stored_tag_name(*tag);
  }
  trusted.min_t = number("min-t").value_or(trusted.min_t);
  return trusted;
}

ask::Limits NamedOptions::limits(ask::Limits defaults) const {
  defaults.steps = number("max-steps").value_or(defaults.steps);
  defaults.bytes = std::min(number("max-memory").value_or(defaults.bytes >> 20), UINT64_MAX >> 21) << 20;
  return defaults;
}

ClaimOptions NamedOptions::claim_options() const {
  return {limits(ask::Limits::for_proofs()), parse_security(find_("security").value_or("100"))};
}

bool NamedOptions::names_key() const {
  return find_("trust") || find_("repo") || find_("branch") || find_("tag") || find_("min-t");
}

Digest NamedOptions::digest(std::string_view name) const {
  const std::string text = find_(name).value_or("");
  const std::optional<Digest> parsed = Digest::from_hex(trim(text));
  if (!parsed) fail(ErrorKind::invalid_input, prefix_, name, " takes 64 hex digits, not ", quote(text));
  return *parsed;
}

std::optional<std::uint64_t> NamedOptions::number(std::string_view name) const {
  const std::optional<std::string> text = find_(name);
  if (!text) return std::nullopt;
  const std::optional<std::uint64_t> parsed = parse_unsigned(*text);
  if (!parsed) fail(ErrorKind::invalid_input, prefix_, name, " takes a whole number, not ", quote(*text));
  return parsed;
}

void expect_no_repository_needed(const Claim& claim) {
  if (claim.is_transition() && !names_commit_alone(claim.argument(0))) {
    fail(ErrorKind::invalid_input, "verify has no repository to look up ", quote(claim.argument(0)),
         " in; give the commit's hash, or HEAD for the commit with the trusted root");
  }
}

}  // namespace bbg
