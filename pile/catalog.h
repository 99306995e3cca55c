// What lets a pile open without reading every record: a note of where the records in its first part
// are. The pile checks each offset that it uses, and falls back on a full scan.
#pragma once

#include <map>

#include "bbg/pile/record.h"

namespace bbg::pile {

/// A run of whole records from the start of the file.
struct Extent {
  std::uint64_t length = 0;
  std::uint64_t last_offset = 0;
  Header last_header{};                              ///< Ties the extent to one file's contents.
  std::map<BranchId, std::uint64_t> branch_offsets;  ///< Of each id's last record, tombstones included.
};

/// Thrown by a Catalog that finds itself unreadable.
class CatalogLost : public std::exception {};

class Catalog {
 public:
  virtual ~Catalog() = default;

  [[nodiscard]] virtual const Extent& extent() const = 0;
  /// The offset of the blob's record, if it is within the extent.
  [[nodiscard]] virtual std::optional<std::uint64_t> find(const Hash& hash) = 0;
};

}  // namespace bbg::pile
