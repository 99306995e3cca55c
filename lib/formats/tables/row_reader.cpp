#include "bbg/formats/tables/row_reader.h"

#include <algorithm>

#include "bbg/text/byte_search.h"

namespace bbg {
namespace {

bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

}  // namespace

RowReader::RowReader(const TextInput& input, char separator, std::size_t offset)
    : input_(&input), text_(input.text()), separator_(separator), at_(offset) {}

bool RowReader::next() {
  while (at_ < text_.size()) {
    if (is_line_end(text_[at_])) {
      ++at_;
      continue;
    }
    if (text_[at_] == utf8_mark.front() && text_.substr(at_).starts_with(utf8_mark)) at_ += utf8_mark.size();
    row_start_ = at_;
    cells_.clear();
    trimmed_.clear();
    quoted_empty_.clear();
    if (!unescaped_.empty()) unescaped_.clear();
    separator_ == white_space ? read_spaced_row() : read_separated_row();
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) return true;
  }
  return false;
}

bool RowReader::was_trimmed(std::size_t index) const {
  return std::ranges::find(trimmed_, index) != trimmed_.end();
}

bool RowReader::is_quoted_empty(std::size_t index) const {
  return std::ranges::binary_search(quoted_empty_, index);
}

void RowReader::read_spaced_row() {
  while ((at_ = after_padding(at_)) < text_.size() && !is_line_end(text_[at_])) {
    if (text_[at_] == '#') {
      at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
      return;
    }
    const std::size_t start = at_;
    while (at_ < text_.size() && !is_padding(text_[at_]) && !is_line_end(text_[at_])) ++at_;
    cells_.push_back(text_.substr(start, at_ - start));
  }
}

void RowReader::read_separated_row() {
  for (;; ++at_) {
    if (!read_quoted_cell()) read_plain_cell();
    if (at_ == text_.size() || text_[at_] != separator_) return;
  }
}

void RowReader::read_plain_cell() {
  const std::size_t cell_end = end_of_plain_cell();
  const std::size_t start = after_padding(at_);
  std::size_t end = cell_end;
  while (end > start && is_padding(text_[end - 1])) --end;
  if (start != at_ || end != cell_end) trimmed_.push_back(cells_.size());
  cells_.emplace_back(text_.data() + start, end - start);
  at_ = cell_end;
}

bool RowReader::read_quoted_cell() {
  const std::size_t open = after_padding(at_);
  if (open == text_.size() || text_[open] != '"') return false;

  bool has_escapes = false;
  std::size_t close = text_.find('"', open + 1);
  while (close != std::string_view::npos && text_.substr(close + 1, 1) == "\"") {
    has_escapes = true;
    close = text_.find('"', close + 2);
  }
  const bool closed = close != std::string_view::npos;
  if (!closed || !at_cell_end(after_padding(close + 1))) {
    // Many programs write tab-separated text with no quoting at all.
    if (separator_ == '\t') return false;
    input_->fail_at(open, closed ? "text follows a cell's closing quote" : "a quote is never closed",
                    "; inside a quoted cell, write a quote as \"\"");
  }

  std::string_view cell = text_.substr(open + 1, close - open - 1);
  if (has_escapes) {
    std::string& plain = unescaped_.emplace_back();
    for (std::size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2U : 1U) plain += cell[i];
    cell = plain;
  }
  if (cell.empty()) quoted_empty_.push_back(cells_.size());
  cells_.push_back(cell);
  at_ = after_padding(close + 1);
  return true;
}

std::size_t RowReader::end_of_plain_cell() const {
  return find_byte(text_, at_, [this](std::uint64_t word) {
    return bytes_equal(word, separator_) | bytes_equal(word, '\n') | bytes_equal(word, '\r');
  });
}

bool RowReader::at_cell_end(std::size_t at) const {
  return at == text_.size() || text_[at] == separator_ || is_line_end(text_[at]);
}

std::size_t RowReader::after_padding(std::size_t at) const {
  while (at < text_.size() && is_padding(text_[at])) ++at;
  return at;
}

}  // namespace bbg
