#include "bbg/text/text_input.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "bbg/base/text.h"
#include "bbg/text/compression.h"

namespace bbg {
namespace {

using namespace std::string_view_literals;

constexpr char dos_end_of_file = '\x1a';

struct Compressor {
  std::string_view magic, name, reader;
};

constexpr std::array<Compressor, 3> other_compressors{{
    {"\x1f\x8b", "gzip", "zcat"},
    {"\xfd\x37zXZ", "xz", "xzcat"},
    {"BZh91AY&SY", "bzip2", "bzcat"},
}};

/// Detects UTF-16 or UTF-32 by the byte-order mark, or else by where the first zero bytes fall. Null for
/// neither.
const char* wide_encoding_of(std::string_view text) {
  if (text.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (text.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (text.starts_with("\xff\xfe")) return "UTF-16LE";
  if (text.starts_with("\xfe\xff")) return "UTF-16BE";

  const std::string_view start = text.substr(0, 16);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1U : 0U;
  if (zeros[0] == 0 && zeros[1] > start.size() / 4) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] > start.size() / 4) return "UTF-16BE";
  return nullptr;
}

/// A value may hold a zero byte, but no format has one before its first quote or line end.
std::string_view before_first_value(std::string_view text) {
  return text.substr(0, text.find_first_of("\"'\r\n"));
}

}  // namespace

std::size_t line_at(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t at = 0; at < std::min(offset, text.size()); ++at) {
    if (text[at] == '\n' || (text[at] == '\r' && text.substr(at + 1, 1) != "\n")) ++line;
  }
  return line;
}

TextInput TextInput::load(const Path& path, const SizeLimit& limit, Reporter& reporter) {
  File file = File::open_input(path, limit);
  return {file.path(), FileBytes(file), reporter, limit};
}

TextInput::TextInput(std::string name, FileBytes bytes, Reporter& reporter, const SizeLimit& limit)
    : name_(std::move(name)), bytes_(std::move(bytes)), text_(as_text(bytes_.view())) {
  unpack(limit);
  if (const char* encoding = wide_encoding_of(text_)) {
    convert_from(encoding, concat("this is not valid ", encoding, "; save the file as UTF-8"));
  }
  const bool marked = text_.starts_with(utf8_mark);
  while (text_.starts_with(utf8_mark)) text_.remove_prefix(utf8_mark.size());
  if (text_.ends_with(dos_end_of_file)) text_.remove_suffix(1);

  const std::size_t valid = valid_utf8_size(text_);
  if (const std::string_view suspect = valid == text_.size() ? before_first_value(text_) : text_;
      suspect.find('\0') != std::string_view::npos) {
    fail_at(suspect.find('\0'), "there is a zero byte, so this is not a text file");
  }
  if (valid == text_.size()) return;
  if (marked) fail_at(valid, "the file is marked as UTF-8, but this line is not; save it again as UTF-8");
  convert_legacy_text(valid, reporter);
}

TextInput::TextInput(std::string name, std::string_view text)
    : name_(std::move(name)), bytes_(ByteWriter()), text_(text) {
  if (!is_utf8(text)) fail_at(valid_utf8_size(text), "this is not UTF-8");
}

void TextInput::replace(ByteWriter bytes) {
  bytes_ = FileBytes(std::move(bytes));
  text_ = as_text(bytes_.view());
}

void TextInput::unpack(const SizeLimit& limit) {
  if (is_zstd(bytes_.view())) {
    replace(blame_malformed(ErrorKind::invalid_input, name_,
                            [&] { return decompress(bytes_.view(), limit.bytes); }));
  }
  for (const auto& [magic, name, reader] : other_compressors) {
    if (text_.starts_with(magic))
      fail(ErrorKind::invalid_input, name_, " is ", name, "-compressed; pipe it through ", reader,
           " and read '-'");
  }
  if (text_.starts_with("PK\x03\x04") || text_.starts_with("\xd0\xcf\x11\xe0")) {
    fail(ErrorKind::invalid_input, name_, " is a workbook or a zip archive; save or extract it as CSV");
  }
}

void TextInput::convert_from(const char* encoding, std::string_view complaint) {
  iconv_t opened = ::iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    fail(ErrorKind::io, "this system cannot read ", encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, ::iconv_close);

  ByteWriter converted;
  char* in = const_cast<char*>(text_.data());  // iconv does not write through it.
  std::size_t unread = text_.size();
  bool valid = true;
  while (valid && unread > 0) {
    std::size_t room = unread + 16;
    auto* out = reinterpret_cast<char*>(converted.extend(room));
    valid = ::iconv(converter.get(), &in, &unread, &out, &room) != SIZE_MAX || errno == E2BIG;
    converted.truncate(converted.size() - room);
  }
  replace(std::move(converted));
  if (!valid) fail_at(text_.size(), complaint);
}

void TextInput::convert_legacy_text(std::size_t first_invalid, Reporter& reporter) {
  for (std::size_t at = 0; at < text_.size(); ++at) {
    if (utf8_character_size(text_.substr(at)) > 1) {
      fail_at(first_invalid, "this is not UTF-8, but other text (", place(at),
              ") is, so the encoding is unclear; save the file as UTF-8");
    }
  }
  const std::string where = place(first_invalid);
  convert_from("WINDOWS-1252", "this is neither UTF-8 nor Windows-1252; save the file as UTF-8");
  reporter.warn(concat(where, ": this is not UTF-8, so the file is read as Windows-1252; ",
                       "save it as UTF-8 if that is wrong"));
}

std::string TextInput::extension() const {
  Path path = ascii_lower(name_);
  if (path.extension() == ".zst") path = path.stem();
  return path.has_extension() ? path.extension().string().substr(1) : "";
}

void TextInput::refuse_markup(std::string_view way_out) const {
  const std::string start = ascii_lower(trim(text_).substr(0, 16));
  if (start.starts_with("<!doctype html") || start.starts_with("<html>") || start.starts_with("<html "))
    fail_at(
        0,
        "this is a web page; if it came from a download, that may have failed. If it is data, pass --format");
  if (start.starts_with("<?xml") || start.starts_with("<rdf:rdf") || start.starts_with("<graphml"))
    fail_at(0, "this is XML; ", way_out);
}

std::string TextInput::place(std::size_t offset) const {
  return concat(name_, ':', line_at(text_, offset));
}

}  // namespace bbg
