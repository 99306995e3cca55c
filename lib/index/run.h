// A run is an immutable, sorted map from short keys to values or tombstones: a static B-tree of pages.
//
//   page   entries, then a u64: their XXH3, exclusive-or the sum of the run's id and the page's offset
//   entry  u8 bytes shared with the previous key, u8 length of the rest, the rest,
//          varint value length + 1 (0 for a tombstone), the value
//
// A page above the bottom has an entry for each child: its last key, and its offset and size as varints.
// Runs are never synced. What a crash leaves half-written fails its checksum and is rebuilt.
#pragma once

#include <algorithm>
#include <memory>

#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::size_t max_run_key_size = 128;

/// A key, held by value.
class RunKey {
 public:
  [[nodiscard]] ByteView view() const { return {bytes_.data(), size_}; }

  /// Keeps the first `shared` bytes, and puts `rest` after them.
  void replace_from(std::size_t shared, ByteView rest) {
    if (shared > size_ || rest.size() > max_run_key_size - shared) {
      fail(ErrorKind::damaged_index, "an index key does not fit");
    }
    std::copy_n(rest.data(), rest.size(), bytes_.data() + shared);
    size_ = shared + rest.size();
  }

 private:
  std::array<std::byte, max_run_key_size> bytes_;
  std::size_t size_ = 0;
};

struct PageRef {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;  ///< Without the checksum.
};

/// What a manifest says about a run. The top page is the last in the file.
struct RunInfo {
  std::uint64_t id = 0;
  PageRef top;
  std::uint8_t height = 0;

  [[nodiscard]] std::uint64_t size() const { return top.offset + top.size + sizeof(std::uint64_t); }
  [[nodiscard]] std::string file_name() const;
};

[[nodiscard]] std::uint64_t checksum(ByteView bytes, std::uint64_t seed);

/// The bytes that a reader last fetched from one run.
///
/// Runs are not mapped. An update touches many pages once each, where a fault costs more than a copy.
struct ReadWindow {
  std::uint64_t offset = 0;
  ByteWriter bytes;
  std::uint64_t reach = 0;  ///< How far to read ahead. It grows while reads follow closely on each other.
};

/// Any number of threads may read a run. It stays readable after its file is deleted.
class Run {
 public:
  enum class Lifetime { lasting, draft };

  /// A draft's file is deleted with the run, unless it is saved first.
  Run(const RunInfo& info, File file, Lifetime lifetime);
  /// A new run that has no file yet.
  Run(const RunInfo& info, ByteWriter bytes);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run();

  [[nodiscard]] const RunInfo& info() const { return info_; }

  /// A page's entries, valid until `window` is used again. Throws `damaged_index`.
  [[nodiscard]] ByteView page(const PageRef& page, ReadWindow& window) const;

  /// Makes sure of a lasting file in `folder`, writing it again if it was deleted while the run was open.
  void save(const Path& folder);

 private:
  void fetch(std::uint64_t offset, std::uint64_t size, ReadWindow& window) const;

  RunInfo info_;
  std::optional<File> file_;
  Lifetime lifetime_ = Lifetime::draft;
  ByteWriter bytes_;  ///< Only without a file.
};

}  // namespace bbg
