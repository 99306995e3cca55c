#include "bbg/base/iri.h"

#include <algorithm>

#include "bbg/base/bytes.h"
#include "bbg/base/code_point.h"
#include "bbg/base/concat.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

bool is_forbidden(char c) {
  return static_cast<std::uint8_t>(c) <= ' ' || c == '<' || c == '>' || c == '"' || c == '{' || c == '}' ||
         c == '|' || c == '^' || c == '`' || c == '\\';
}

/// Each part keeps its delimiter, so that an empty one differs from an absent one.
struct IriParts {
  explicit IriParts(std::string_view iri) {
    const auto take = [&](std::size_t size) {
      const std::string_view part = iri.substr(0, size);
      iri.remove_prefix(part.size());
      return part;
    };
    if (has_scheme(iri)) scheme = take(iri.find(':') + 1);
    if (iri.starts_with("//")) authority = take(iri.find_first_of("/?#", 2));
    path = take(iri.find_first_of("?#"));
    query = take(iri.find('#'));
    fragment = iri;
  }

  std::string_view scheme, authority, path, query, fragment;
};

std::string without_dot_segments(std::string_view path) {
  const bool rooted = path.starts_with('/');
  std::vector<std::string_view> kept;
  for (std::size_t start = rooted ? 1 : 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view segment = path.substr(start, end - start);
    if (segment == ".." && !kept.empty()) kept.pop_back();
    if (segment != "." && segment != "..") {
      kept.push_back(segment);
    } else if (end == path.size()) {
      kept.emplace_back();
    }
    start = end + 1;
  }
  return concat(rooted ? "/" : "", join(kept, "/"));
}

}  // namespace

bool has_scheme(std::string_view iri) {
  const auto end = std::ranges::find_if_not(
      iri, [](char c) { return is_alphanumeric(c) || c == '+' || c == '-' || c == '.'; });
  return end != iri.end() && *end == ':' && is_letter(iri.front());
}

bool is_absolute_iri(std::string_view text) {
  return has_scheme(text) && std::ranges::none_of(text, is_forbidden);
}

std::string resolve_iri(std::string_view base, std::string_view reference) {
  const IriParts from(base);
  const IriParts to(reference);
  if (to.authority.empty() && to.path.empty()) {
    return concat(from.scheme, from.authority, from.path, to.query.empty() ? from.query : to.query,
                  to.fragment);
  }
  std::string_view folder;
  if (to.authority.empty() && !to.path.starts_with('/')) {
    folder =
        from.path.empty() && !from.authority.empty() ? "/" : from.path.substr(0, from.path.rfind('/') + 1);
  }
  return concat(from.scheme, to.authority.empty() ? from.authority : to.authority,
                without_dot_segments(concat(folder, to.path)), to.query, to.fragment);
}

void append_percent_encoded(std::string& out, std::string_view text) {
  for (const char c : text) {
    if (is_alphanumeric(c) || c == '-' || c == '.' || c == '_' || c == '~') {
      out += c;
    } else {
      append_hex(out += '%', static_cast<std::uint8_t>(c), 2);
    }
  }
}

bool percent_decode(std::string_view encoded, std::string& text) {
  text.clear();
  for (std::size_t at = 0; at < encoded.size(); ++at) {
    auto byte = static_cast<std::byte>(encoded[at]);
    if (encoded[at] == '%') {
      if (!from_hex(encoded.substr(at + 1, 2), {&byte, 1})) return false;
      at += 2;
    }
    text += static_cast<char>(byte);
  }
  return is_utf8(text);
}

}  // namespace bbg
