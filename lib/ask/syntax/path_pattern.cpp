#include "bbg/ask/syntax/path_pattern.h"

#include <algorithm>

#include "bbg/ask/syntax/lexer.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

using Kind = PathPattern::Kind;

void invert(PathPattern& path) {
  if (path.parts.empty()) path.kind = path.kind == Kind::step ? Kind::inverse_step : Kind::step;
  if (path.kind == Kind::sequence) std::ranges::reverse(path.parts);
  for (PathPattern& part : path.parts) invert(part);
}

class PathParser {
 public:
  PathParser(std::string_view text, const Place& place) : rest_(trim(text)), place_(place) {}

  PathPattern whole() {
    PathPattern path = alternatives();
    if (!rest_.empty()) fail_expecting("'/', '|' or the end");
    return path;
  }

 private:
  PathPattern alternatives() { return series(Kind::alternatives, '|', &PathParser::sequence); }
  PathPattern sequence() { return series(Kind::sequence, '/', &PathParser::element); }

  PathPattern series(Kind kind, char separator, PathPattern (PathParser::*read_part)()) {
    PathPattern path{kind};
    do {
      path.parts.push_back((this->*read_part)());
    } while (accept(separator));
    if (path.parts.size() == 1) return std::move(path.parts.front());
    return path;
  }

  PathPattern element() {
    const bool is_inverse = accept('^');
    PathPattern path = rest_.starts_with('(') ? group() : step();
    if (is_inverse) invert(path);
    for (const auto& [mark, kind] :
         {std::pair('*', Kind::any_times), {'+', Kind::at_least_once}, {'?', Kind::at_most_once}}) {
      if (accept(mark)) return {kind, {}, {std::move(path)}};
    }
    return path;
  }

  PathPattern group() {
    constexpr std::size_t max_depth = 32;
    if (++depth_ > max_depth) place_.fail("a path nests at most ", max_depth, " deep");
    skip(1);
    PathPattern path = alternatives();
    if (!accept(')')) fail_expecting("')'");
    --depth_;
    return path;
  }

  PathPattern step() {
    const bool is_bracketed = rest_.starts_with('<');
    const std::size_t size = is_bracketed ? rest_.find('>') + 1 : name_size(rest_);
    if (size <= (is_bracketed ? 2 : 0)) fail_expecting("an attribute, as a word or in <...>");
    PathPattern path{Kind::step,
                     std::string(is_bracketed ? rest_.substr(1, size - 2) : rest_.substr(0, size))};
    skip(size);
    return path;
  }

  void skip(std::size_t bytes) { rest_ = trim(rest_.substr(bytes)); }

  bool accept(char mark) {
    if (!rest_.starts_with(mark)) return false;
    skip(1);
    return true;
  }

  [[noreturn]] void fail_expecting(std::string_view what) const {
    place_.fail("this path needs ", what, rest_.empty() ? " at its end" : " at " + quote(rest_));
  }

  std::string_view rest_;
  Place place_;
  std::size_t depth_ = 0;
};

}  // namespace

PathPattern PathPattern::inverse() const {
  PathPattern path = *this;
  invert(path);
  return path;
}

bool PathPattern::can_be_empty() const {
  if (kind == Kind::any_times || kind == Kind::at_most_once) return true;
  if (kind == Kind::sequence) return std::ranges::all_of(parts, &PathPattern::can_be_empty);
  return std::ranges::any_of(parts, &PathPattern::can_be_empty);
}

PathPattern PathPattern::parse(std::string_view text, const Place& place) {
  return PathParser(text, place).whole();
}

}  // namespace bbg::ask
