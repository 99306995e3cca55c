// The extensions of files, which are kept beside the pile: a folder for each, and two files for each square.
// Readers take no lock, and every file is replaced whole.
#pragma once

#include "bbg/shares/listed_file.h"
#include "bbg/shares/share_square.h"
#include "bbg/system/file.h"

namespace bbg {

/// One file's extension, exactly as it is on disk. Any thread may use it.
class ShareFolder final : public ShareSource {
 public:
  explicit ShareFolder(Path path, std::uint64_t file_size = 0) : path_(std::move(path)), size_(file_size) {}

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] bool exists() const;

  /// What cannot be read counts as lost.
  [[nodiscard]] Bytes witness_of(std::uint64_t square) override;
  [[nodiscard]] std::vector<Bytes> records_at(std::uint64_t square,
                                              std::span<const std::size_t> places) override;

  /// These are durable, and need the store's lock.
  void write_witness(std::uint64_t square, ByteView witness) const;
  void write_records(std::uint64_t square, Square& complete) const;

 private:
  Path path_;
  std::uint64_t size_;  ///< Only reading needs it.
};

class ShareStore {
 public:
  explicit ShareStore(Path path) : path_(std::move(path)) {}

  /// Waits for other writers. The lock lasts as long as the File.
  [[nodiscard]] File lock() const;

  /// It need not exist.
  [[nodiscard]] ShareFolder folder_of(const FileCommitment& file) const;

  /// Holds the lock, and a folder that readers do not see until it is published.
  class Draft {
   public:
    explicit Draft(const ShareStore& store);
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft();

    [[nodiscard]] const ShareFolder& folder() const { return folder_; }
    /// Makes it that of `file`, in place of what is there.
    void publish(const FileCommitment& file) const;

   private:
    const ShareStore& store_;
    File lock_;
    ShareFolder folder_;
  };

  /// Deletes the extensions of all other files, unless `dry_run`, and returns how many those are.
  [[nodiscard]] std::size_t keep_only(std::span<const ListedFile> files, bool dry_run) const;

 private:
  Path path_;
};

}  // namespace bbg
