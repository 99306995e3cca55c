// Makes a pile that opens from one that is damaged. The damaged one is never changed or deleted.
#pragma once

#include "bbg/system/file.h"

namespace bbg {

struct RepairOptions {
  std::optional<Path> from;    ///< Another copy of the pile, which gives every blob that this one lacks.
  std::optional<Path> output;  ///< Where the new pile goes. Otherwise it takes the place of the old one.
};

struct Repair {
  std::uint64_t records = 0;   ///< Records that were kept.
  std::uint64_t mended = 0;    ///< Kept records whose headers were corrected.
  std::uint64_t restored = 0;  ///< Blobs from the other copy.
  std::vector<std::string> lost;
  Path original;  ///< Where the damaged pile now is.
};

/// A branch whose record, name or head commit is lost falls back to its last record that has all three. What
/// older commits lack is left for `fsck` to name.
[[nodiscard]] Repair repair_pile(const Path& pile, const RepairOptions& options);

}  // namespace bbg
