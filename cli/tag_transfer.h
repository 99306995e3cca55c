// What fetch, pull and push say about tags.
#pragma once

#include "bbg/sync/transfer.h"

#include "context.h"

namespace bbg::cli {

/// A line such as "New tag v1" for each.
[[nodiscard]] std::string new_tag_lines(const TagTransfer& tags);

/// Reports the tags that name other commits on `remote` than here. `outcome` says what became of the rest.
[[nodiscard]] Exit report_clashing_tags(Context& context, std::string_view remote, const TagTransfer& tags,
                                        std::string_view outcome);

}  // namespace bbg::cli
