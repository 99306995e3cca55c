// Values as JSON, which is how parameters are given and lists are shown.
#pragma once

#include "bbg/ask/values/datum.h"

namespace bbg::ask {

/// Safe on any bytes. Throws `invalid_input` for an object, and for an integer that does not fit in 64 bits.
[[nodiscard]] Datum datum_in_json(std::string_view json);

/// The one canonical JSON text of a value, which is part of the proof format. Infinity is 1e999.
[[nodiscard]] std::string json_of(const Datum& value);

}  // namespace bbg::ask
