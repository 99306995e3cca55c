#include "bbg/index/run_writer.h"

#include <cassert>

#include "bbg/crypto/signature.h"

namespace bbg {
namespace {

constexpr std::size_t page_size = 4000;
constexpr std::size_t spill_size = std::size_t{448} << 10;

}  // namespace

RunWriter::RunWriter(Path folder) : folder_(std::move(folder)) {}

void RunWriter::add(std::size_t height, ByteView key, std::optional<ByteView> value) {
  if (levels_.empty()) fill_random(std::as_writable_bytes(std::span(&info_.id, 1)));
  if (height == levels_.size()) levels_.emplace_back();
  Level& level = levels_[height];
  if (level.page.size() >= page_size) close_page(height);

  const ByteView last = level.page.size() == 0 ? ByteView() : level.last_key.view();
  assert(last.empty() || std::is_lt(compare(last, key)));
  const std::size_t shared = shared_bits(last.data(), key.data(), std::min(last.size(), key.size())) / 8;
  level.last_key.replace_from(shared, key.subspan(shared));
  level.page.u8(static_cast<std::uint8_t>(shared));
  level.page.u8(static_cast<std::uint8_t>(key.size() - shared));
  level.page.raw(key.subspan(shared));
  level.page.varint(value ? value->size() + 1 : 0);
  if (value) level.page.raw(*value);
}

void RunWriter::close_page(std::size_t height) {
  const PageRef page = write_page(levels_[height].page);
  ByteWriter reference;
  reference.varint(page.offset);
  reference.varint(page.size);
  add(height + 1, levels_[height].last_key.view(), reference.view());
}

PageRef RunWriter::write_page(ByteWriter& page) {
  if (buffer_.size() >= spill_size) spill();
  const PageRef written{spilled_ + buffer_.size(), page.size()};
  buffer_.raw(page.view());
  buffer_.u64(checksum(page.view(), info_.id + written.offset));
  page.clear();
  return written;
}

void RunWriter::spill() {
  if (!file_) {
    create_folder(folder_);
    file_ = File::create(folder_ / info_.file_name());
  }
  file_->write(buffer_.view());
  spilled_ += buffer_.size();
  buffer_.clear();
}

std::shared_ptr<Run> RunWriter::finish() {
  if (levels_.empty()) return nullptr;
  for (std::size_t height = 0; height + 1 < levels_.size(); ++height) close_page(height);
  info_.top = write_page(levels_.back().page);
  info_.height = static_cast<std::uint8_t>(levels_.size());
  if (!file_) return std::make_shared<Run>(info_, std::move(buffer_));
  spill();
  return std::make_shared<Run>(info_, std::move(*file_), Run::Lifetime::draft);
}

}  // namespace bbg
