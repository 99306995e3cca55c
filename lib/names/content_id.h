// CIDv1, the form that ids have in payloads.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg {

/// In base32, with the raw codec and a BLAKE3 multihash.
[[nodiscard]] std::string content_id(const Handle& blob);

/// Whether `text` is a CIDv1 in base32, with any codec and hash.
[[nodiscard]] bool is_content_id(std::string_view text);

}  // namespace bbg
