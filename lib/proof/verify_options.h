// Reads a verifier's options from text. The command line and the C interface share this, so they take the
// same.
#pragma once

#include <functional>

#include "bbg/proof/verify.h"

namespace bbg {

/// Options by their names, such as "min-t". Each function throws `invalid_input` for a value that is not
/// valid.
class NamedOptions {
 public:
  using Find = std::function<std::optional<std::string>(std::string_view name)>;

  /// Messages put `prefix` before an option's name: "--" on the command line.
  NamedOptions(std::string_view prefix, Find find) : prefix_(prefix), find_(std::move(find)) {}

  /// Whether any option of `anchor` is given.
  [[nodiscard]] bool names_anchor() const;
  /// From "root", or else from "trust", "repo", "branch" or "tag", and "min-t".
  [[nodiscard]] Anchor anchor() const;
  /// `defaults`, changed by "max-steps" and "max-memory".
  [[nodiscard]] ask::Limits limits(ask::Limits defaults) const;
  /// The limits for proofs, and "security".
  [[nodiscard]] ClaimOptions claim_options() const;

 private:
  [[nodiscard]] bool names_key() const;
  [[nodiscard]] Digest digest(std::string_view name) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view name) const;

  std::string prefix_;
  Find find_;
};

/// Throws `invalid_input` if the claim names a commit in a way that only a repository could resolve.
void expect_no_repository_needed(const Claim& claim);

}  // namespace bbg
