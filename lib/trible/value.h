// The value schemas that commits and branches use. Readers throw `malformed`.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/trible/blob.h"

namespace bbg {

/// GenId: 16 zeros, then the id.
[[nodiscard]] Value id_value(const Id& id);
[[nodiscard]] Id read_id_value(const Value& value);

/// U256BE, within 64 bits.
[[nodiscard]] Value number_value(std::uint64_t number);
[[nodiscard]] std::uint64_t read_number_value(const Value& value);

/// ShortString: UTF-8, filled with zeros.
[[nodiscard]] std::string read_short_string(const Value& value);

/// NsTAIInterval with equal ends.
[[nodiscard]] Value time_value(UnixTime time);
/// The second in which an NsTAIInterval starts.
[[nodiscard]] UnixTime read_time_value(const Value& value);
/// The same for the little-endian intervals of older piles.
[[nodiscard]] UnixTime read_legacy_time_value(const Value& value);

}  // namespace bbg
