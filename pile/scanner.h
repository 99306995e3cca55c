// Reads records one after another, and tells a torn tail from damage.
//
// Headers have no checksum, so a wrong length could skip good records or make them look like the
// remains of an interrupted write. Every payload is therefore hashed, and one that fails is searched
// for the length at which it would pass.
#pragma once

#include <vector>

#include "bbg/pile/file_system.h"

namespace bbg::pile {

struct ScannedRecord {
  std::uint64_t offset;
  Header header;
  Record record;
  bool intact;  ///< False for a blob whose payload does not match its hash.
};

class Scanner {
 public:
  /// `offset` is where a record starts, or the end of the file.
  Scanner(File& file, Hasher& hasher, std::uint64_t offset);

  /// Nothing at the end of the file or at a torn tail. Throws Damage where it cannot go on.
  [[nodiscard]] std::optional<ScannedRecord> next();

  /// Where the last record returned ends.
  [[nodiscard]] std::uint64_t offset() const { return offset_; }

 private:
  enum class Payload { intact, damaged, torn };

  Payload check_payload(const BlobHeader& blob);
  void reject_other_lengths(const BlobHeader& blob, std::uint64_t limit);
  [[nodiscard]] bool only_zeros_from(std::uint64_t offset);
  [[nodiscard]] ByteView read(std::uint64_t offset, std::uint64_t count);

  File& file_;
  Hasher& hasher_;
  std::uint64_t offset_;
  std::uint64_t size_;

  // Not a mapping: a writer may trim a torn tail while it is being read.
  std::vector<std::byte> window_;
  std::uint64_t window_offset_ = 0;
};

}  // namespace bbg::pile
