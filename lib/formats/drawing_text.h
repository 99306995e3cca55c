// Escapes users' text for the formats of drawing tools.
#pragma once

#include <string>
#include <string_view>

namespace bbg {

/// `text` as a quoted string of DOT, which Graphviz draws as that text.
[[nodiscard]] std::string dot_string(std::string_view text);

/// `text` as the content of an XML element.
[[nodiscard]] std::string xml_text(std::string_view text);

}  // namespace bbg
