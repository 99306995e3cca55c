// What the commands that stage changes share.
#pragma once

#include "bbg/repo/changes/graph_editor.h"
#include "bbg/wallet/staged_commit.h"

#include "context.h"

namespace bbg::cli {

/// Stages the patch that `work_out` gives, and returns its counts. No other writer acts meanwhile. `work_out`
/// is called again if the index proves to be damaged.
FactCounts stage_edits(Context& context, const std::function<FactPatch(GraphEditor&)>& work_out,
                       const std::optional<std::string>& replaced_graph = std::nullopt);

inline constexpr std::string_view stale_stage_message =
    "the branch's facts have changed since these changes were staged; switch back, or run 'bbg reset' and "
    "stage "
    "them again";

/// Such as "3 new facts, 1 removed". It mentions removals only if there are any.
[[nodiscard]] std::string summary_of(const FactCounts& counts);
[[nodiscard]] std::string summary_of(const CommittedCounts& counts);
void write_counts(JsonWriter& json, const CommittedCounts& counts);

}  // namespace bbg::cli
