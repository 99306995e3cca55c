#include "bbg/formats/rdf/turtle_respelling.h"

#include <algorithm>

#include "bbg/base/code_point.h"

namespace bbg {
namespace {

/// Goes before a label that starts with 'b', 'B' or itself.
constexpr char label_escape = 'x';

bool starts_name(char c) {
  return is_letter(c) || c == ':' || c == '_' || static_cast<std::uint8_t>(c) >= 0x80;
}

/// Knows only where tokens end. Whether they make sense is for serd to say.
class Respeller {
 public:
  explicit Respeller(const TextInput& input) : input_(input), rest_(input.text()) {}

  std::string run() && {
    out_.reserve(rest_.size() + rest_.size() / 16);
    while (!rest_.empty()) copy_token();
    return std::move(out_);
  }

 private:
  void copy_token() {
    const char c = rest_.front();
    if (c == '<') return copy(rest_.find('>'));
    if (c == '"' || c == '\'') return copy_string(c);
    if (c == '#') return blank_comment();
    if (is_digit(c)) return copy_digits();
    if (starts_name(c)) return copy_name();
    if (c == '[' || c == '(') ++depth_;
    if ((c == ']' || c == ')') && depth_ > 0) --depth_;
    if (depth_ > max_turtle_depth) {
      input_.fail_at(input_.text().size() - rest_.size(), "brackets nest more than ", max_turtle_depth,
                     " deep; give the inner nodes labels");
    }
    copy(1);
    if (c == '@') copy_while([](char next) { return is_alphanumeric(next) || next == '-'; });
  }

  /// serd would end a comment at a zero byte.
  void blank_comment() {
    rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
    out_ += ' ';
  }

  void copy_string(char mark) {
    const std::string_view marks = rest_.substr(0, peek(1) == mark && peek(2) == mark ? 3 : 1);
    copy(marks.size());
    for (;;) {
      copy_while([mark](char c) { return c != mark && c != '\\'; });
      if (rest_.empty() || rest_.starts_with(marks)) return copy(marks.size());
      const bool is_escape = rest_.front() == '\\';
      if (!is_escape) out_ += '\\';
      copy(is_escape ? 2 : 1);
    }
  }

  void copy_digits() {
    copy_while(is_digit);
    const bool has_exponent =
        (peek(1) == 'e' || peek(1) == 'E') && (is_digit(peek(2)) || peek(2) == '+' || peek(2) == '-');
    if (peek(0) == '.' && !is_digit(peek(1)) && !has_exponent) out_ += ' ';
  }

  void copy_name() {
    if (rest_.starts_with("_:")) {
      copy(2);
      if (peek(0) == 'b' || peek(0) == 'B' || peek(0) == label_escape) out_ += label_escape;
    }
    for (;; copy(2)) {
      copy_while([](char c) { return starts_name(c) || is_digit(c) || c == '-' || c == '.' || c == '%'; });
      if (peek(0) != '\\') return;
    }
  }

  [[nodiscard]] char peek(std::size_t ahead) const { return ahead < rest_.size() ? rest_[ahead] : ' '; }

  void copy(std::size_t size) {
    const std::string_view part = rest_.substr(0, size);
    out_ += part;
    rest_.remove_prefix(part.size());
  }

  template <class Test>
  void copy_while(const Test& test) {
    copy(static_cast<std::size_t>(std::ranges::find_if_not(rest_, test) - rest_.begin()));
  }

  const TextInput& input_;
  std::string_view rest_;
  std::string out_;
  std::size_t depth_ = 0;
};

}  // namespace

std::string respell_turtle(const TextInput& input) {
  return Respeller(input).run();
}

std::string written_label(std::string_view respelled) {
  if (respelled.starts_with('b')) return concat('-', respelled.substr(1));
  return std::string(respelled.substr(respelled.starts_with(label_escape) ? 1 : 0));
}

}  // namespace bbg
