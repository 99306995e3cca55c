// The options that say what the user trusts, and what is said when that does not hold.
#pragma once

#include "bbg/proof/proof_file.h"
#include "bbg/sync/light_clone.h"

#include "context.h"

namespace bbg::cli {

inline constexpr SizeLimit proof_limit{max_proof_size, "a proof"};

inline constexpr Parameter root_option{"--root", Takes::value, "The root that you trust", "HEX"};
inline constexpr Parameter trust_option{"--trust", Takes::value,
                                        "Instead, trust any root that this key signed", "PUBLIC_KEY"};
inline constexpr Parameter repo_option{"--repo", Takes::value, "With --trust: for this repository",
                                       "GENESIS_ID"};
inline constexpr Parameter branch_option{
    "--branch", Takes::value, "With --trust: on this branch; main by default", "NAME", ValueKind::branch};
inline constexpr Parameter tag_option{"--tag", Takes::value, "With --trust: as this tag, instead of a branch",
                                      "NAME", ValueKind::tag};
inline constexpr Parameter min_t_option{"--min-t", Takes::value, "With --trust: no older than this", "N"};

[[nodiscard]] Exit report_refusal(Context& context, std::string_view refusal);

}  // namespace bbg::cli
