// Appends to a pile under its exclusive lock, which is held for the Writer's lifetime.
#pragma once

#include <unordered_set>

#include "bbg/pile/pile.h"

namespace bbg::pile {

/// A compare-and-set on one branch. Nothing stands for "no such branch".
struct Swap {
  BranchId id;
  std::optional<Hash> expected;
  std::optional<Hash> desired;
};

/// Blobs that no `sync` or `swap_branches` followed may be lost. After an exception it must be dropped.
class Writer {
 public:
  /// Waits for the lock, refreshes `pile`, and trims a torn tail after saving it beside the pile.
  explicit Writer(Pile& pile);
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;
  ~Writer();

  /// Appends `payload` unless an intact copy is already there.
  Hash put(ByteView payload, std::uint64_t unix_ms);

  /// Makes everything in the pile durable, and readable through `pile`.
  void sync();

  /// Whether every branch is as its swap expects. That lasts as long as the Writer.
  [[nodiscard]] bool would_swap(std::span<const Swap> swaps);

  /// If `would_swap`, durably moves the branches. All blobs reach the disk before their records do.
  /// A crash may leave only the first few moved.
  [[nodiscard]] bool swap_branches(std::span<const Swap> swaps);

  /// Where the torn tail went, if there was one.
  [[nodiscard]] const std::optional<std::filesystem::path>& saved_tail() const { return saved_tail_; }

 private:
  void trim_torn_tail();
  void add(const Record& record, ByteView payload);
  void flush();

  Pile& pile_;
  std::unique_ptr<File> file_;
  std::optional<std::filesystem::path> saved_tail_;

  std::vector<std::byte> buffer_;
  std::vector<ScannedRecord> unflushed_;
  std::unordered_set<Hash, FirstWord> unflushed_blobs_;
  std::uint64_t end_ = 0;  ///< Of the file, once the buffer is written.
};

/// Waits for the exclusive lock on the file that then has this name. It lasts as long as the result.
[[nodiscard]] std::unique_ptr<File> open_locked(FileSystem& files, const std::filesystem::path& path,
                                                Access access);

/// Durably creates an empty pile unless `path` exists.
void create(FileSystem& files, const std::filesystem::path& path);

}  // namespace bbg::pile
