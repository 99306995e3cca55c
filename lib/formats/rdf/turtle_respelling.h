// Respells the Turtle that serd 0.30 would silently misread, keeping its meaning and its lines.
//
//   1.          an integer that ends a statement would lose its datatype
//   """a"\n"""  an escape after a quote would be taken literally
//   _:b1 _:B1   would be one node, since serd keeps b1, b2, ... for nodes that have no label
#pragma once

#include "bbg/text/text_input.h"

namespace bbg {

inline constexpr std::size_t max_turtle_depth = 256;

/// Throws `invalid_input` for brackets that nest too deeply, since serd recurses on them.
[[nodiscard]] std::string respell_turtle(const TextInput& input);

/// Turns a blank node's label in the respelled text back into the one that the input wrote. A node that had
/// no label gets one that starts with a hyphen, as no written label can.
[[nodiscard]] std::string written_label(std::string_view respelled);

}  // namespace bbg
