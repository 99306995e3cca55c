// Splits text into rows of cells: CSV with any separator, or columns set apart by white space.
#pragma once

#include <deque>

#include "bbg/text/text_input.h"

namespace bbg {

using Cells = std::span<const std::string_view>;

/// Lines end in LF, CRLF or CR. Rows whose cells are all empty are skipped, and so is a byte-order mark
/// before a row.
class RowReader {
 public:
  /// As a separator: runs of spaces and tabs divide cells, quotes are ordinary characters, and a cell
  /// that starts with '#' starts a comment.
  static constexpr char white_space = '\0';

  /// Starts at byte `offset` of `input`, and keeps a reference to `input`.
  RowReader(const TextInput& input, char separator, std::size_t offset = 0);

  /// Moves to the next row, or returns false at the end. Throws `invalid_input` for broken quoting.
  [[nodiscard]] bool next();

  /// Valid until the next row is read. Spaces around an unquoted cell are not part of it.
  [[nodiscard]] Cells cells() const { return cells_; }
  /// Where the current row starts.
  [[nodiscard]] std::size_t offset() const { return row_start_; }
  [[nodiscard]] char separator() const { return separator_; }
  /// Whether spaces were dropped around the current row's cell at `index`.
  [[nodiscard]] bool was_trimmed(std::size_t index) const;
  [[nodiscard]] bool was_any_trimmed() const { return !trimmed_.empty(); }
  /// Whether the current row's cell at `index` is "", which is a value, unlike a cell left empty.
  [[nodiscard]] bool is_quoted_empty(std::size_t index) const;

 private:
  void read_separated_row();
  void read_spaced_row();
  void read_plain_cell();
  [[nodiscard]] bool read_quoted_cell();
  [[nodiscard]] std::size_t end_of_plain_cell() const;
  [[nodiscard]] bool at_cell_end(std::size_t at) const;
  [[nodiscard]] std::size_t after_padding(std::size_t at) const;
  [[nodiscard]] bool is_padding(char c) const { return c != separator_ && (c == ' ' || c == '\t'); }

  const TextInput* input_;
  std::string_view text_;
  char separator_;
  std::size_t at_;
  std::size_t row_start_ = 0;
  std::vector<std::string_view> cells_;
  std::vector<std::size_t> trimmed_;
  std::vector<std::size_t> quoted_empty_;
  std::deque<std::string> unescaped_;
};

}  // namespace bbg
