// The tag "v1" is stored and signed as a branch named "tag:v1". No branch can have a colon in its name, so a
// branch's signature never passes for a tag's, nor the reverse.
#pragma once

#include "bbg/base/concat.h"

namespace bbg {

inline constexpr std::string_view tag_prefix = "tag:";

/// The name under which `tag` is stored and signed.
[[nodiscard]] inline std::string stored_tag_name(std::string_view tag) {
  return concat(tag_prefix, tag);
}

[[nodiscard]] inline bool names_tag(std::string_view stored_name) {
  return stored_name.starts_with(tag_prefix);
}

/// The reverse of `stored_tag_name`.
[[nodiscard]] inline std::string tag_in(std::string_view stored_name) {
  return std::string(stored_name.substr(tag_prefix.size()));
}

}  // namespace bbg
