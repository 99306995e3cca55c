// Resolves a selector, such as `main..topic`, to a set of commits. Git's spellings select what they do for
// `git rev-list`, and the functions of the tribles book keep their meaning; docs/reference/command-line.md
// lists both.
#pragma once

#include "bbg/repo/commits/revision.h"

namespace bbg {

inline constexpr std::size_t max_selector_depth = 64;

/// The selected commits, newest first, each before its parents. Throws `invalid_input` for a bad selector.
[[nodiscard]] std::vector<Commit> select_commits(const Refs& refs, std::string_view selector);

/// The first `count` of those. For a plain history, such as `main`, the cost does not grow with the rest.
[[nodiscard]] std::vector<Commit> select_newest_commits(const Refs& refs, std::string_view selector,
                                                        std::size_t count);

}  // namespace bbg
