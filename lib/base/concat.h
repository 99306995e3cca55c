// Builds messages from strings, integers and anything with a hex() form.
#pragma once

#include <concepts>
#include <string>

namespace bbg {

template <class Part>
void append_part(std::string& text, const Part& part) {
  if constexpr (std::integral<Part> && !std::same_as<Part, char>) {
    text += std::to_string(part);
  } else if constexpr (requires { part.hex(); }) {
    text += part.hex();
  } else {
    text += part;
  }
}

template <class... Parts>
[[nodiscard]] std::string concat(const Parts&... parts) {
  std::string text;
  (append_part(text, parts), ...);
  return text;
}

}  // namespace bbg
