#include "bbg/merkle/edits.h"

namespace bbg {

bool EditList::next(KeyBuffer& key) {
  if (values_.empty()) return false;
  auto first = values_.extract(values_.begin());
  key = first.key();
  current_ = std::move(first.mapped());
  return true;
}

bool EditList::edit(std::optional<ByteView> /*old_value*/, ByteWriter& value) {
  if (current_) value.raw(*current_);
  return current_.has_value();
}

}  // namespace bbg
