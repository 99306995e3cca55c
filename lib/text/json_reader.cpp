#include "bbg/text/json_reader.h"

#include "bbg/base/code_point.h"
#include "bbg/base/text.h"
#include "bbg/text/byte_search.h"

namespace bbg {
namespace {

constexpr std::string_view not_json = "this is not valid JSON: ";

std::size_t end_of_plain_text(std::string_view text, std::size_t at) {
  return find_byte(text, at, [](std::uint64_t word) {
    return bytes_equal(word, '"') | bytes_equal(word, '\\') | bytes_below(word, ' ');
  });
}

}  // namespace

JsonReader::JsonReader(const TextInput& input, Reporter& reporter)
    : input_(input), reporter_(reporter), text_(input.text()) {}

JsonToken JsonReader::next() {
  skip_space();
  if (closers_.empty()) {
    if (values_ > 0 && text_.substr(at_).starts_with(utf8_mark)) {  // Files were joined here.
      at_ += utf8_mark.size();
      skip_space();
    }
    return at_ == text_.size() ? JsonToken::end : read_value();
  }
  if (expected_ == Expected::value) return read_value();

  const char closer = closers_.back();
  if (take(closer)) {
    closers_.pop_back();
    expected_ = Expected::separator;
    return JsonToken::close;
  }
  if (expected_ == Expected::separator) {
    if (!take(',')) fail_expecting(concat("',' or '", closer, '\''));
    skip_space();
  }
  return closer == '}' ? read_key() : read_value();
}

JsonToken JsonReader::read_key() {
  if (!take('"')) fail_expecting("a key in double quotes");
  read_string();
  skip_space();
  if (!take(':')) fail_expecting("':'");
  expected_ = Expected::value;
  return JsonToken::key;
}

JsonToken JsonReader::read_value() {
  if (++values_ % items_between_reports == 0) reporter_.progress("Reading JSON", at_, text_.size());
  expected_ = Expected::separator;
  if (take('"')) {
    read_string();
    return JsonToken::string;
  }
  const bool is_object = take('{');
  if (!is_object && !take('[')) return read_word();
  if (closers_.size() == max_json_depth) {
    input_.fail_at(token_start_, "values nest more than ", max_json_depth, " deep; flatten them");
  }
  closers_ += is_object ? '}' : ']';
  expected_ = Expected::first_item;
  return is_object ? JsonToken::object : JsonToken::array;
}

JsonToken JsonReader::read_word() {
  const auto continues = [](char c) { return is_alphanumeric(c) || c == '-' || c == '+' || c == '.'; };
  while (at_ < text_.size() && continues(text_[at_])) ++at_;
  token_text_ = text_.substr(token_start_, at_ - token_start_);
  if (token_text_ == "null") return JsonToken::null;
  if (token_text_ == "true" || token_text_ == "false") return JsonToken::boolean;
  if (is_json_number(token_text_)) return JsonToken::number;
  if (token_text_.empty()) fail_expecting("a value");
  input_.fail_at(token_start_, not_json, quote(token_text_), " is not a value; put double quotes around it");
}

void JsonReader::read_string() {
  const auto plain_text = [this] {
    const std::size_t start = std::exchange(at_, end_of_plain_text(text_, at_));
    return text_.substr(start, at_ - start);
  };
  token_text_ = plain_text();
  if (take('"')) return;

  std::string& plain = unescaped_.emplace_back(token_text_);
  while (!take('"')) {
    if (!take('\\')) fail_expecting("a closing quote, or an escape such as \\n for a control character");
    read_escape(plain);
    plain += plain_text();
  }
  token_text_ = plain;
}

void JsonReader::read_escape(std::string& plain) {
  if (!take('u')) {
    const std::size_t found = std::string_view("\"\\/bfnrt").find(at_ < text_.size() ? text_[at_] : ' ');
    if (found == std::string_view::npos) fail_expecting(R"(an escape such as \\ after a backslash)");
    ++at_;
    return plain.push_back("\"\\/\b\f\n\r\t"[found]);
  }
  char32_t code = read_code_unit();
  if (code >= 0xd800 && code <= 0xdfff) {
    const char32_t low = code < 0xdc00 && take('\\') && take('u') ? read_code_unit() : 0;
    if (low < 0xdc00 || low > 0xdfff) {
      input_.fail_at(at_, not_json,
                     "an escape is half of a surrogate pair; add the other half, or delete it");
    }
    code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
  }
  append_utf8(plain, code);
}

char32_t JsonReader::read_code_unit() {
  std::array<std::byte, 2> unit{};
  if (!from_hex(text_.substr(at_, 4), unit)) fail_expecting("four hex digits after \\u");
  at_ += 4;
  return std::to_integer<char32_t>(unit[0]) << 8 | std::to_integer<char32_t>(unit[1]);
}

void JsonReader::skip_space() {
  const auto is_space = [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; };
  while (at_ < text_.size() && is_space(text_[at_])) ++at_;
  token_start_ = at_;
}

bool JsonReader::take(char wanted) {
  if (at_ == text_.size() || text_[at_] != wanted) return false;
  ++at_;
  return true;
}

void JsonReader::fail_expecting(std::string_view wanted) const {
  if (at_ == text_.size()) input_.fail_at(at_ - 1, not_json, "expected ", wanted, ", but the file ends");
  input_.fail_at(at_, not_json, "expected ", wanted, ", but found ",
                 quote(text_.substr(at_, utf8_character_size(text_.substr(at_)))));
}

}  // namespace bbg
