// An append-only file of content-addressed blobs and of branch records that point at them.
//
// A Pile only reads, takes no lock in the ordinary course, and sees the file as of its last `refresh`.
// Appending is the Writer's job. One thread uses a Pile at a time; any number of Piles, in any number
// of processes, may share a file.
#pragma once

#include <cstring>
#include <functional>
#include <unordered_map>

#include "bbg/pile/catalog.h"
#include "bbg/pile/scanner.h"

namespace bbg::pile {

/// A payload that matched its hash. It keeps its mapping alive, so it may outlive the Pile.
struct Blob {
  ByteView bytes;
  std::shared_ptr<const std::byte> mapping;
};

struct BlobStat {
  std::uint64_t offset;  ///< Of its record.
  BlobHeader header;
};

struct Branch {
  BranchId id;
  Hash metadata;
  std::uint64_t offset;  ///< Of the record that says so.
};

struct FirstWord {
  std::size_t operator()(const Hash& hash) const noexcept {
    std::size_t word = 0;
    std::memcpy(&word, hash.data(), sizeof word);
    return word;
  }
};

using BlobOffsets = std::unordered_map<Hash, std::uint64_t, FirstWord>;

class Pile {
 public:
  /// Reads the records that `catalog` does not cover. `files` must outlive the Pile.
  Pile(FileSystem& files, std::filesystem::path path, std::unique_ptr<Hasher> hasher,
       std::shared_ptr<Catalog> catalog = nullptr);

  /// Catches up with appended records, or with a new file under the same name.
  void refresh();

  /// Throws Damage if the payload does not match `hash`.
  [[nodiscard]] std::optional<Blob> get(const Hash& hash);
  /// A blob's time and length, without reading its payload.
  [[nodiscard]] std::optional<BlobStat> stat(const Hash& hash);

  /// Those that are not deleted, in order of id.
  [[nodiscard]] std::vector<Branch> branches();
  [[nodiscard]] std::optional<Hash> branch(const BranchId& id);

  /// Reads every record again, hashing every blob. Returns how many bytes follow them.
  std::uint64_t scan_all(const std::function<void(const ScannedRecord&)>& visit);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// The next catalog is the current one, if any, plus `recent_blobs`, over `extent`.
  [[nodiscard]] const Extent& extent() const { return extent_; }
  [[nodiscard]] const std::shared_ptr<Catalog>& catalog() const { return catalog_; }
  [[nodiscard]] const BlobOffsets& recent_blobs() const { return recent_blobs_; }
  /// Takes up a catalog of the whole of `extent`.
  void adopt(std::shared_ptr<Catalog> catalog);

 private:
  friend class Writer;

  [[nodiscard]] bool fits_file(const Extent& extent);
  void start_over();
  void scan_tail();
  /// Adds the record that runs from the end of the extent to `end`.
  void note(const ScannedRecord& scanned, std::uint64_t end);
  [[nodiscard]] bool is_listed(const Hash& hash);
  [[nodiscard]] std::optional<BlobStat> blob_at(std::uint64_t offset, const Hash& hash);
  [[nodiscard]] std::optional<BranchHeader> branch_at(std::uint64_t offset, const BranchId& id);
  [[nodiscard]] std::optional<Header> header_at(std::uint64_t offset);
  void limit_resident(std::uint64_t length);
  [[nodiscard]] ByteView payload_of(const BlobStat& blob);

  FileSystem& files_;
  std::filesystem::path path_;
  std::unique_ptr<Hasher> hasher_;
  std::unique_ptr<File> file_;
  bool writing_ = false;  ///< Whether a Writer holds the exclusive lock.

  std::shared_ptr<Catalog> catalog_;
  Extent extent_;
  BlobOffsets recent_blobs_;

  std::shared_ptr<const std::byte> mapping_;
  std::uint64_t mapped_length_ = 0;
  std::uint64_t resident_ = 0;  ///< Bytes of small blobs that were found since the mapping was released.
};

}  // namespace bbg::pile
