#pragma once

#include <compare>
#include <string>

namespace bbg {

/// "name:branch". Both parts are plain text, which no backend takes for a path, a URL or SQL.
struct Address {
  std::string name;
  std::string branch;

  static constexpr std::size_t longest_part = 255;

  /// The branch follows the last colon, and is "main" if there is none. Throws `invalid_input`.
  [[nodiscard]] static Address parse(std::string_view text);

  [[nodiscard]] std::string text() const { return name + ':' + branch; }
  /// Whether `text` is UTF-8 of 1 to `longest_part` bytes, with no control character.
  [[nodiscard]] static bool is_valid_part(std::string_view text);
  /// Whether both parts are, and the branch has no colon.
  [[nodiscard]] bool is_valid() const;
  /// Throws `invalid_input` unless it is valid.
  void check() const;

  auto operator<=>(const Address&) const = default;
};

}  // namespace bbg
