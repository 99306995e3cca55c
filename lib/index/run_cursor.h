#pragma once

#include "bbg/index/run.h"

namespace bbg {

/// Moves forward through a run, climbing no higher in its B-tree than the distance requires.
class RunCursor {
 public:
  explicit RunCursor(std::shared_ptr<Run> run) : run_(std::move(run)) {}

  /// Moves to the first entry at or after `target`, unless it is already past that.
  void skip_to(ByteView target);
  /// The next `skip_to` starts from the beginning.
  void rewind();

  void next() {
    if (!path_.front().step()) next_page();
  }

  [[nodiscard]] bool valid() const { return started_ && !ended_; }
  /// The key and the value are valid until the cursor moves.
  [[nodiscard]] ByteView key() const { return path_.front().key.view(); }
  /// Nothing for a tombstone.
  [[nodiscard]] const std::optional<ByteView>& value() const { return path_.front().value; }

 private:
  struct PageCursor {
    ReadWindow window;
    ByteReader rest;

    RunKey key;
    std::optional<ByteView> value;

    bool step() {
      if (rest.at_end()) return false;
      const std::size_t shared = rest.u8();
      key.replace_from(shared, rest.raw(rest.u8()));
      // Assigning a whole optional would stall on its flag.
      if (const std::uint64_t size = rest.varint()) {
        value.emplace(rest.raw(size - 1));
      } else {
        value.reset();
      }
      return true;
    }
  };

  void next_page();
  void enter(std::size_t height, const PageRef& page);
  void enter_child_of(std::size_t height);

  std::shared_ptr<Run> run_;
  std::vector<PageCursor> path_;  ///< From the bottom page up.
  bool started_ = false;
  bool ended_ = false;
};

}  // namespace bbg
