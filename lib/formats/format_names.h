// The names by which users choose among formats.
#pragma once

#include <algorithm>
#include <array>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {

template <class Format, std::size_t Count>
struct FormatNames {
  std::array<std::string_view, Count> names;  ///< Indexed by Format.

  [[nodiscard]] std::optional<Format> find(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) return std::nullopt;
    return static_cast<Format>(found - names.begin());
  }

  /// The format called `name`. If there is none, throws `invalid_input` with a message that lists the names
  /// and then `others`.
  [[nodiscard]] Format named(std::string_view name, std::string_view subject,
                             std::string_view others = "") const {
    if (const std::optional<Format> format = find(name)) return *format;
    fail(ErrorKind::invalid_input, quote(name), " is not a format of ", subject,
         "; use one of: ", join(names, ", "), others);
  }
};

}  // namespace bbg
