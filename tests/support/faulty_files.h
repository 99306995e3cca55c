// Real files behind a switch that stops or fails the Nth operation, and a power cut that drops what
// was never synced.
#pragma once

#include <map>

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

  void cut_power(Loss loss);

  std::unique_ptr<pile::File> open(const Path& path, pile::Access access) override;
  void replace(const Path& from, const Path& to) override;
  void sync_name(const Path& file) override;

 private:
  class FaultyFile;

  void step();

  std::size_t allowed_ = SIZE_MAX;
  bool failed_ = false;
  std::map<Path, std::uint64_t> synced_sizes_;
  std::map<Path, std::optional<Bytes>> unsynced_names_;  ///< And what each led to before.
};

/// For every kind of loss, runs `work` stopped at each of its file operations in turn and then to its
/// end, cuts the power, and calls `check` with whether the work had finished.
void stop_at_every_operation(const std::function<void(FaultyFiles&)>& work,
                             const std::function<void(bool finished)>& check);

}  // namespace bbg::test
