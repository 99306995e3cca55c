#include "bbg/net/url.h"

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/iri.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view scheme_end = "://";

std::string form_decoded(std::string_view encoded) {
  std::string spaced(encoded);
  std::ranges::replace(spaced, '+', ' ');
  return percent_decoded(spaced);
}

}  // namespace

Fields::Fields(std::initializer_list<std::pair<std::string_view, std::string_view>> fields) {
  for (const auto& [name, value] : fields) add(name, value);
}

void Fields::add(std::string_view name, std::string_view value) {
  fields_.emplace_back(name, value);
}

Fields Fields::decode(std::string_view query) {
  Fields fields;
  for (const std::string_view field : split(query, '&')) {
    if (field.empty()) continue;
    const std::size_t equals = field.find('=');
    fields.add(form_decoded(field.substr(0, equals)),
               equals == std::string_view::npos ? "" : form_decoded(field.substr(equals + 1)));
  }
  return fields;
}

std::string Fields::encode() const {
  std::vector<std::string> parts;
  parts.reserve(fields_.size());
  for (const auto& [name, value] : fields_)
    parts.push_back(concat(percent_encoded(name), '=', percent_encoded(value)));
  return join(parts, "&");
}

void Fields::sort() {
  std::ranges::sort(fields_);
}

std::optional<std::string> Fields::find(std::string_view name) const {
  std::vector<std::string> values = all(name);
  return values.empty() ? std::nullopt : std::optional(std::move(values.back()));
}

std::vector<std::string> Fields::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const Field& field : fields_) {
    if (field.first == name) values.push_back(field.second);
  }
  return values;
}

void Fields::allow_only(std::initializer_list<std::string_view> names) const {
  for (const Field& field : fields_) {
    if (std::ranges::find(names, field.first) != names.end()) continue;
    fail(ErrorKind::invalid_input, "the parameter ", quote(field.first), " is not known; ",
         names.size() == 0 ? "none is taken here" : "use " + join(names, ", "));
  }
}

Url Url::parse(std::string_view text) {
  Url url{scheme_of(text)};
  if (url.scheme.empty()) fail(ErrorKind::invalid_input, quote(text), " is not a URL");
  std::string_view rest = text.substr(url.scheme.size() + scheme_end.size());
  url.authority = rest.substr(0, rest.find_first_of("/?"));
  if (url.authority.find('@') != std::string::npos) {
    fail(ErrorKind::invalid_input,
         "a URL cannot hold a user or a password; secrets come from the environment or from --token-file");
  }
  const auto needs_escape = [](char c) { return c <= ' ' || c > '~' || c == '#' || c == '\\'; };
  if (url.authority.empty() || std::ranges::any_of(text, needs_escape)) {
    fail(ErrorKind::invalid_input, quote(text),
         " is not a valid URL; it needs a host, and %XX for spaces, # and what is not ASCII");
  }
  rest.remove_prefix(url.authority.size());
  url.path = rest.substr(0, rest.find('?'));
  if (url.path.size() < rest.size()) url.query = Fields::decode(rest.substr(url.path.size() + 1));
  while (url.path.ends_with('/')) url.path.pop_back();
  return url;
}

std::string Url::base() const {
  return concat(scheme, scheme_end, authority, path);
}

bool Url::is_loopback() const {
  const std::string host = ascii_lower(authority.substr(0, authority.find(':')));
  return authority.starts_with("[::1]") || host == "localhost" ||
         (host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos);
}

std::string scheme_of(std::string_view text) {
  const std::size_t end = text.find(scheme_end);
  return end == std::string_view::npos ? "" : ascii_lower(text.substr(0, end));
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  append_percent_encoded(encoded, text);
  return encoded;
}

std::string percent_decoded(std::string_view encoded) {
  std::string text;
  if (!percent_decode(encoded, text))
    fail(ErrorKind::invalid_input, quote(encoded), " is not UTF-8 with %XX escapes; write % as %25");
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  return parts;
}

}  // namespace bbg
