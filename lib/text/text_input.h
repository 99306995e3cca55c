// The one place where a user's file becomes UTF-8 text, whatever compression and encoding it was
// saved with.
#pragma once

#include "bbg/base/progress.h"
#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

/// How many rows or values a reader takes before it reports progress again.
inline constexpr std::size_t items_between_reports = 1 << 16;

/// The line, from 1, that holds a byte of `text`. Counts from the start, so it is for messages only.
[[nodiscard]] std::size_t line_at(std::string_view text, std::size_t offset);

class TextInput {
 public:
  /// Reads a file, or standard input for "-". Throws `invalid_input` or `over_limit`.
  [[nodiscard]] static TextInput load(const Path& path, const SizeLimit& limit, Reporter& reporter);

  /// `limit` bounds what compressed bytes expand to.
  TextInput(std::string name, FileBytes bytes, Reporter& reporter, const SizeLimit& limit = data_limit);
  /// Keeps a view of `text`, without converting it. Throws `invalid_input` unless it is UTF-8.
  TextInput(std::string name, std::string_view text);

  /// What messages call the input, such as its path.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The name's extension, in lower case and without its dot, ignoring a final ".zst".
  [[nodiscard]] std::string extension() const;
  /// Valid UTF-8 with no byte-order mark at its start. Files that were joined may leave some in it.
  [[nodiscard]] std::string_view text() const { return text_; }

  /// Throws `invalid_input` if this is XML or a web page, as a failed download often is.
  void refuse_markup(std::string_view way_out) const;

  /// "name:line" for a byte of the text.
  [[nodiscard]] std::string place(std::size_t offset) const;

  /// Throws `invalid_input` about the line that holds `offset`.
  template <class... Parts>
  [[noreturn]] void fail_at(std::size_t offset, const Parts&... parts) const {
    fail(ErrorKind::invalid_input, place(offset), ": ", parts...);
  }

  /// Runs `step`, and adds the place of `offset` to any `invalid_input` that it throws.
  template <class Step>
  auto blame(std::size_t offset, const Step& step) const {
    try {
      return step();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::invalid_input) throw;
      fail_at(offset, error.what());
    }
  }

 private:
  void replace(ByteWriter bytes);
  void unpack(const SizeLimit& limit);
  void convert_from(const char* encoding, std::string_view complaint);
  void convert_legacy_text(std::size_t first_invalid, Reporter& reporter);

  std::string name_;
  FileBytes bytes_;
  std::string_view text_;
};

}  // namespace bbg
