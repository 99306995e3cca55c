// The URLs that name remotes and nameservices.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bbg {

/// Named values in order, where a name may repeat: a query, a form or headers.
class Fields {
 public:
  using Field = std::pair<std::string, std::string>;

  Fields() = default;
  Fields(std::initializer_list<std::pair<std::string_view, std::string_view>> fields);

  /// Reads "a=1&b=2", with %XX escapes and + for a space. Throws `invalid_input`.
  [[nodiscard]] static Fields decode(std::string_view query);
  [[nodiscard]] std::string encode() const;

  void add(std::string_view name, std::string_view value);
  void sort();

  /// The last value with that name.
  [[nodiscard]] std::optional<std::string> find(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  /// Throws `invalid_input` if there is any other name, so that a misspelt one is not ignored.
  void allow_only(std::initializer_list<std::string_view> names) const;

  [[nodiscard]] auto begin() const { return fields_.begin(); }
  [[nodiscard]] auto end() const { return fields_.end(); }

 private:
  std::vector<Field> fields_;
};

struct Url {
  std::string scheme;     ///< In lower case.
  std::string authority;  ///< The host, and any port.
  std::string path;       ///< As it was written, without a final slash.
  Fields query;

  /// Throws `invalid_input`, also for a user or a password, which would end up in settings and messages.
  [[nodiscard]] static Url parse(std::string_view text);

  /// All but the query.
  [[nodiscard]] std::string base() const;
  [[nodiscard]] bool is_http() const { return scheme == "http" || scheme == "https"; }
  [[nodiscard]] bool is_loopback() const;
};

/// In lower case; empty for a plain path.
[[nodiscard]] std::string scheme_of(std::string_view text);

/// Encodes all but letters, digits and "-._~".
[[nodiscard]] std::string percent_encoded(std::string_view text);
/// Throws `invalid_input` unless it decodes to UTF-8.
[[nodiscard]] std::string percent_decoded(std::string_view encoded);

/// The parts of `text` between separators, empty ones included.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace bbg
