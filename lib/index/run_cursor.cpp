#include "bbg/index/run_cursor.h"

namespace bbg {

void RunCursor::skip_to(ByteView target) {
  if (ended_) return;
  const auto behind = [&](std::size_t height) {
    return std::is_lt(compare(path_[height].key.view(), target));
  };

  std::size_t height = 0;
  if (!std::exchange(started_, true)) {
    path_.resize(run_->info().height);
    height = path_.size() - 1;
    enter(height, run_->info().top);
  } else {
    if (!behind(0)) return;
    while (height + 1 < path_.size() && behind(height + 1)) ++height;
  }
  for (;; enter_child_of(height--)) {
    while (!ended_ && behind(height)) ended_ = !path_[height].step();
    if (ended_ || height == 0) return;
  }
}

void RunCursor::rewind() {
  started_ = false;
  ended_ = false;
}

void RunCursor::next_page() {
  std::size_t height = 1;
  while (height < path_.size() && !path_[height].step()) ++height;
  ended_ = height == path_.size();
  while (!ended_ && height > 0) enter_child_of(height--);
}

void RunCursor::enter(std::size_t height, const PageRef& page) {
  PageCursor& cursor = path_[height];
  cursor.rest = ByteReader(run_->page(page, cursor.window));
  if (!cursor.step()) fail(ErrorKind::damaged_index, "an index page is empty");
}

void RunCursor::enter_child_of(std::size_t height) {
  ByteReader reference(path_[height].value.value_or(ByteView()));
  enter(height - 1, {reference.varint(), reference.varint()});
}

}  // namespace bbg
