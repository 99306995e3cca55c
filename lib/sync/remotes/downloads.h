// Keeps the finished parts of a download, so that an interrupted fetch or clone can resume.
#pragma once

#include <functional>

#include "bbg/sync/spool.h"

namespace bbg {

/// The spool for downloads from one URL. It is in the user's cache folder, where it outlives a failed clone.
/// If that cannot be written, a download only loses the means to resume.
class Downloads {
 public:
  explicit Downloads(std::string_view url);

  /// The most bytes in one download: BBG_MAX_DOWNLOAD, or else half of the machine's memory, since a download
  /// is checked in memory.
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
