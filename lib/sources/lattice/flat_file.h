// A whole lattice as one run of bytes, which is read and written at once. Ids are kept.
#pragma once

#include "bbg/sources/lattice/transfer.h"

namespace bbg::lattice {

[[nodiscard]] ByteWriter encode_flat(const SubLattice& part);
/// Safe on any bytes, and checks all of them. Throws `damaged_index` about `name`.
[[nodiscard]] SubLattice decode_flat(ByteView bytes, const std::string& name);

/// Replaces `path` in one step, durably.
void save_flat(const SubLattice& part, const Path& path);
/// "-" is standard input.
[[nodiscard]] SubLattice load_flat(const Path& path);

/// Whether `path` is a file that starts as a flat one does.
[[nodiscard]] bool is_flat_file(const Path& path);

}  // namespace bbg::lattice
