// SimpleArchive: a set of tribles as a blob, bare and in strictly ascending order.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg {

/// Sorts `tribles` and drops duplicates.
[[nodiscard]] Bytes write_simple_archive(std::vector<Trible> tribles);

/// A view of the tribles in `blob`. Throws `malformed` for a partial trible, a zero id, or tribles that do
/// not ascend strictly.
[[nodiscard]] std::span<const Trible> read_simple_archive(ByteView blob);

}  // namespace bbg
