// Real files behind a switch that stops or fails the Nth operation, and a power cut that drops what
// was never synced.
#pragma once

#include <map>
#include <set>

#include "bbg/pile/file_system.h"

#include "support/testing.h"

namespace bbg::test {

class FaultyFiles final : public pile::FileSystem {
 public:
  enum class Loss {
    nothing,
    all_unsynced,
    half_of_unsynced,
    unsynced_becomes_zeros,
    all_but_the_last_record
  };
  static constexpr std::array all_losses{Loss::nothing, Loss::all_unsynced, Loss::half_of_unsynced,
                                         Loss::unsynced_becomes_zeros, Loss::all_but_the_last_record};

  /// Lets `count` more operations through, and fails all later ones. A failed append writes half.
  void fail_after(std::size_t count) { allowed_ = count; }
  [[nodiscard]] bool has_failed() const { return failed_; }

  void cut_power(Loss loss);

  std::unique_ptr<pile::File> open(const Path& path, pile::Access access) override;
  void sync_name(const Path& file) override;

 private:
  class FaultyFile;

  void step();

  std::size_t allowed_ = SIZE_MAX;
  bool failed_ = false;
  std::map<Path, std::uint64_t> synced_sizes_;
  std::set<Path> unsynced_names_;
};

}  // namespace bbg::test
