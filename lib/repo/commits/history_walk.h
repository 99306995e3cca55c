// Lists commits newest first, each before its parents, and reads only as far back as it has listed.
#pragma once

#include <map>

#include "bbg/repo/commits/commit.h"

namespace bbg {

/// A commit's children all have a higher `t`, so the walk knows them once it has read down to that commit's
/// `t`.
class HistoryWalk {
 public:
  /// Walks `tips` and their ancestors. Keeps a reference to `blobs`.
  HistoryWalk(BlobSource& blobs, std::span<const Handle> tips);

  /// Reads the whole history now. The order is then right even if a damaged commit has a wrong `t`.
  void read_all() { read_down_to(0); }

  /// Nullopt after the last commit.
  [[nodiscard]] std::optional<Commit> next();

 private:
  struct Visit {
    Commit commit;  ///< Moved out when it is listed.
    std::size_t unlisted_children = 0;
    bool is_listed = false;
  };

  Visit& visit(const Handle& id);
  void read_down_to(std::uint64_t t);
  void propose(const Commit& commit);

  BlobSource& blobs_;
  std::map<Handle, Visit> visits_;
  /// Commits whose parents are not yet read, by `t`.
  std::set<std::pair<std::uint64_t, Handle>, std::greater<>> unexpanded_;
  /// Commits with no unlisted child as far as is known, by time and `t`.
  std::set<std::tuple<UnixTime, std::uint64_t, Handle>, std::greater<>> candidates_;
};

}  // namespace bbg
