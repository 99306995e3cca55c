#include "bbg/formats/rdf/patch_tokens.h"

#include <algorithm>
#include <charconv>

#include "bbg/base/code_point.h"
#include "bbg/base/text.h"
#include "bbg/formats/rdf/rdf_names.h"

namespace bbg {
namespace {

/// Removes and returns the characters at the start of `text` that pass `test`.
template <class Test>
std::string_view take_prefix_while(std::string_view& text, const Test& test) {
  const std::string_view taken(text.begin(), std::ranges::find_if_not(text, test));
  text.remove_prefix(taken.size());
  return taken;
}

bool is_space_or_control(char c) {
  return static_cast<std::uint8_t>(c) <= ' ';
}

}  // namespace

std::span<const PatchToken> PatchTokens::next_row() {
  skip_space();
  if (rest_.empty()) return {};
  row_offset_ = offset();
  for (std::size_t size = 0;; skip_space()) {
    // A full stop before a digit starts a number, such as .5
    if (size > 0 && !(rest_.size() > 1 && is_digit(rest_[1])) && take("."))
      return std::span(row_).first(size);
    if (rest_.empty() || size == row_.size())
      input_.fail_at(row_offset_, "this row of the patch does not end with '.' after at most four terms");
    read_token(row_[size++]);
  }
}

bool PatchTokens::take(std::string_view mark) {
  if (!rest_.starts_with(mark)) return false;
  rest_.remove_prefix(mark.size());
  return true;
}

void PatchTokens::skip_space() {
  for (;;) {
    take_prefix_while(rest_, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
    if (take("#")) {
      take_prefix_while(rest_, [](char c) { return c != '\r' && c != '\n'; });
    } else if (!take(utf8_mark)) {
      return;
    }
  }
}

void PatchTokens::read_token(PatchToken& token) {
  if (take("\"")) return read_literal(token);
  if (!take("<")) return read_word(token);
  token.kind = PatchToken::Kind::iri;
  read_iri(token.text);
}

void PatchTokens::read_literal(PatchToken& token) {
  for (token.text.clear();; read_escape(token.text, true)) {
    token.text +=
        take_prefix_while(rest_, [](char c) { return c != '"' && c != '\\' && c != '\r' && c != '\n'; });
    if (take("\"")) break;
    if (!take("\\")) input_.fail_at(offset(), R"(a string has no closing quote; write a line end as \n)");
  }
  token.kind = PatchToken::Kind::string;
  if (take("@")) {
    token.kind = PatchToken::Kind::tagged;
    token.qualifier = take_prefix_while(rest_, [](char c) { return is_alphanumeric(c) || c == '-'; });
  } else if (take("^^")) {
    if (!take("<")) input_.fail_at(offset(), "a datatype in a patch is a whole IRI in angle brackets");
    token.kind = PatchToken::Kind::typed;
    read_iri(token.qualifier);
  }
}

void PatchTokens::read_word(PatchToken& token) {
  std::string_view ahead = rest_;
  std::string_view word = take_prefix_while(
      ahead, [](char c) { return !is_space_or_control(c) && c != '<' && c != '"' && c != '#'; });
  word = word.substr(0, word.find_last_not_of('.') + 1);
  if (word.empty()) input_.fail_at(offset(), quote(rest_.substr(0, 1)), " cannot stand here in a patch");
  const bool is_blank = word.starts_with("_:");
  if (is_blank && !is_blank_node(word))
    input_.fail_at(offset(), quote(word), " is not a valid blank node; put it in angle brackets");
  token.kind = is_blank ? PatchToken::Kind::blank : PatchToken::Kind::word;
  token.text = word;
  rest_.remove_prefix(word.size());
}

void PatchTokens::read_iri(std::string& text) {
  for (text.clear();; read_escape(text, false)) {
    text += take_prefix_while(rest_, [](char c) {
      return !is_space_or_control(c) && c != '>' && c != '<' && c != '"' && c != '\\';
    });
    if (take(">")) return;
    if (!take("\\"))
      input_.fail_at(offset(), "the IRI ", quote(text), " has no closing '>'; write a space in it as %20");
  }
}

// The backslash has been taken.
void PatchTokens::read_escape(std::string& text, bool is_in_string) {
  const char letter = rest_.empty() ? ' ' : rest_.front();
  if (const std::size_t found = std::string_view(R"("'\btnfr)").find(letter);
      is_in_string && found != std::string_view::npos) {
    text += "\"'\\\b\t\n\f\r"[found];
    return rest_.remove_prefix(1);
  }
  const std::size_t size = letter == 'u' ? 5 : letter == 'U' ? 9 : 1;
  std::uint32_t code = 0;
  if (size == 1 || rest_.size() < size ||
      std::from_chars(rest_.data() + 1, rest_.data() + size, code, 16).ptr != rest_.data() + size ||
      code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    input_.fail_at(
        offset(), quote(rest_.substr(0, size)),
        R"( after a backslash is not a character; write the character, or an escape such as \u00E9)");
  }
  append_utf8(text, code);
  rest_.remove_prefix(size);
}

}  // namespace bbg
