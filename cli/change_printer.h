// What differs between two commits, for `diff` and `show`.
#pragma once

#include "context.h"

namespace bbg::cli {

/// Receives each change as a line for people, and as a way to write its JSON fields.
using ChangeVisitor =
    std::function<void(std::string_view line, const std::function<void(JsonWriter&)>& fields)>;

/// Facts, then axons, then skipped signals. With no `before`, all of `after` is new.
void visit_changes(Repository& repository, const std::optional<Commit>& before, const Commit& after,
                   const ChangeVisitor& visit);

}  // namespace bbg::cli
