// Keeps the erasure-coded shares of files beside the pile: a folder for each file, holding `N.shares` and
// `N.roots` for square N. Readers take no lock, since each of those is replaced whole.
#pragma once

#include "bbg/shares/listed_file.h"
#include "bbg/shares/share_square.h"
#include "bbg/system/file.h"

namespace bbg {

/// One file's shares as they are on disk, unchecked. Any thread may use it.
class ShareFolder final : public ShareSource {
 public:
  explicit ShareFolder(Path path, std::uint64_t file_size = 0) : path_(std::move(path)), size_(file_size) {}

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] bool exists() const;

  /// A witness or a record that cannot be read comes back empty, and counts as lost.
  [[nodiscard]] Bytes witness_of(std::uint64_t square) override;
  [[nodiscard]] std::vector<Bytes> records_at(std::uint64_t square,
                                              std::span<const std::size_t> places) override;

  /// Both writes are durable. The caller must hold ShareStore::lock.
  void write_witness(std::uint64_t square, ByteView witness) const;
  void write_records(std::uint64_t square, Square& complete) const;

 private:
  Path path_;
  std::uint64_t size_;  ///< The size of the file's content. Only reading needs it.
};

class ShareStore {
 public:
  explicit ShareStore(Path path) : path_(std::move(path)) {}

  /// Waits for other writers. The lock lasts as long as the File.
  [[nodiscard]] File lock() const;

  /// The folder for the shares of `file`, which need not exist yet.
  [[nodiscard]] ShareFolder folder_of(const FileCommitment& file) const;

  /// Holds the lock, and a folder that readers do not see until it is published.
  class Draft {
   public:
    explicit Draft(const ShareStore& store);
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft();

    [[nodiscard]] const ShareFolder& folder() const { return folder_; }
    /// Moves the draft's shares into the folder of `file`, replacing those that are there.
    void publish(const FileCommitment& file) const;

   private:
    const ShareStore& store_;
    File lock_;
    ShareFolder folder_;
  };

  /// Deletes the shares of every file not among `files`, unless `dry_run`. Returns how many such files there
  /// are.
  [[nodiscard]] std::size_t keep_only(std::span<const ListedFile> files, bool dry_run) const;

 private:
  Path path_;
};

}  // namespace bbg
