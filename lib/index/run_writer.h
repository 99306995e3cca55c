#pragma once

#include <deque>

#include "bbg/index/run.h"

namespace bbg {

/// Writes one run. A small one stays in memory, since it may be merged away before it is ever saved.
class RunWriter {
 public:
  /// A large run spills into `folder`.
  explicit RunWriter(Path folder);

  /// Keys must ascend strictly. No value makes a tombstone.
  void add(ByteView key, std::optional<ByteView> value) { add(0, key, value); }

  /// Null if nothing was added.
  [[nodiscard]] std::shared_ptr<Run> finish();

 private:
  struct Level {
    ByteWriter page;
    RunKey last_key;
  };

  void add(std::size_t height, ByteView key, std::optional<ByteView> value);
  void close_page(std::size_t height);
  PageRef write_page(ByteWriter& page);
  void spill();

  Path folder_;
  RunInfo info_;
  std::deque<Level> levels_;
  ByteWriter buffer_;
  std::optional<File> file_;
  std::uint64_t spilled_ = 0;
};

}  // namespace bbg
