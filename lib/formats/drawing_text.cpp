#include "bbg/formats/drawing_text.h"

#include "bbg/base/code_point.h"
#include "bbg/base/concat.h"

namespace bbg {

// Graphviz reads backslash escapes and HTML entities in the label that it makes of a node's name.
std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<std::uint8_t>(c);
    if (c == '"' || c == '\\') {
      quoted += {'\\', c};
    } else if (c == '&') {
      quoted += "&amp;";
    } else if (c == '%' && quoted.size() == 1) {
      quoted += "&#37;";  // Graphviz would take the name for one of its own, and number the node.
    } else if (c == '\n') {
      quoted += "\\n";
    } else if (is_control(byte)) {
      quoted += concat("&#", byte == 0x7f ? 0x2421 : 0x2400 + byte, ';');  // Unicode's picture of it.
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const char32_t code = take_code_point(text);
    if (code == '&' || code == '<' || code == '>') {
      escaped += code == '&' ? "&amp;" : code == '<' ? "&lt;" : "&gt;";
    } else if (code == '\t' || code == '\n' || code == '\r' || code == 0x7f) {
      escaped += concat("&#", std::uint32_t{code}, ';');
    } else if (is_control(code) || code == 0xfffe || code == 0xffff) {
      append_hex(escaped += "\\u", code, 4);  // XML cannot hold these, even as references.
    } else {
      append_utf8(escaped, code);
    }
  }
  return escaped;
}

}  // namespace bbg
