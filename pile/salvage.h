// Finds what is left in a damaged pile. Where the Scanner stops, this carries on.
#pragma once

#include <vector>

#include "bbg/pile/file_system.h"

namespace bbg::pile {

struct SalvagedRecord {
  std::uint64_t offset;
  Record record;
  ByteView payload;  ///< Of a blob, whose hash it matches.
  bool was_mended;   ///< Its header was wrong, and the rest showed how.
};

struct Gap {
  std::uint64_t offset;
  std::uint64_t size;
  std::optional<Hash> blob;  ///< If it is one blob whose header could be read.
};

struct Salvage {
  std::vector<SalvagedRecord> records;  ///< Nothing has checked those of branches.
  std::vector<Gap> gaps;
};

/// The result points into `pile`.
[[nodiscard]] Salvage salvage(ByteView pile, Hasher& hasher);

void append_records(File& file, std::span<const SalvagedRecord> records);

}  // namespace bbg::pile
