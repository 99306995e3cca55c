#pragma once

#include <functional>

#include "bbg/sync/spool.h"

namespace bbg {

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
