// The last step of every command that commits.
#pragma once

#include "bbg/repo/workspace.h"

#include "context.h"

namespace bbg::cli {

/// Says that another writer got in the way.
[[nodiscard]] Exit report_race(Context& context);

/// The fields that every command that can commit has, whether or not it did.
JsonWriter& write_head(JsonWriter& json, Workspace& workspace);

/// Pushes the workspace and reports its head, with `what` and `fields` saying what it holds.
[[nodiscard]] Exit publish(Context& context, Workspace& workspace, std::string_view what,
                           const std::function<void(JsonWriter&)>& fields);

/// Publishes a merge, or names each conflict and changes nothing.
[[nodiscard]] Exit publish_merge(Context& context, Workspace& workspace, const MergeResult& result);

}  // namespace bbg::cli
