// What has arrived of a transfer that is not over. Each file is named by its hash, so none is synced: one
// that a crash has damaged counts as missing. Any number of threads and processes may share a spool.
#pragma once

#include <chrono>
#include <functional>

#include "bbg/base/file.h"
#include "bbg/trible/blob.h"

namespace bbg {

class Spool {
 public:
  explicit Spool(Path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] std::vector<Handle> list() const;
  [[nodiscard]] std::optional<Blob> find(const Handle& digest) const;

  Handle put(ByteView bytes) const;
  void remove(const Handle& digest) const;
  /// Keeps the newest files that together fit in `size`, and none older than `age`.
  void trim(std::uint64_t size, std::chrono::hours age) const;
  void clear() const;

 private:
  Path folder_;
};

/// The spool for downloads from one URL. It is in the user's cache folder, where it outlives a failed clone.
/// If that cannot be written, a download only loses the means to resume.
class Downloads {
 public:
  explicit Downloads(std::string_view url);

  /// A download is checked in memory, so it may have half of that, unless BBG_MAX_DOWNLOAD says otherwise.
  [[nodiscard]] static std::uint64_t size_limit();

  [[nodiscard]] std::vector<Handle> list() const { return spool_ ? spool_->list() : std::vector<Handle>(); }
  [[nodiscard]] std::optional<Blob> find(const Handle& digest) const {
    return spool_ ? spool_->find(digest) : std::nullopt;
  }
  void keep(ByteView bytes);
  void forget() const;

  /// Runs `download`. If it meets malformed bytes or too many, what was kept is suspect too, so that is
  /// forgotten and the remote is blamed.
  void run(const std::function<void()>& download) const;

 private:
  std::string url_;
  std::optional<Spool> spool_;
};

}  // namespace bbg
