// A point on the Earth, in whole units of 10^-7 degrees: about a centimetre.
#pragma once

#include "bbg/state/ids.h"

namespace bbg {

struct Coordinates {
  static constexpr unsigned decimals = 7;
  static constexpr std::int64_t degree = 10'000'000;
  static constexpr std::int64_t max_latitude = 90 * degree;
  static constexpr std::int64_t max_longitude = 180 * degree;

  std::int64_t latitude = 0;
  std::int64_t longitude = 0;

  [[nodiscard]] bool is_valid() const {
    return latitude >= -max_latitude && latitude <= max_latitude && longitude >= -max_longitude &&
           longitude <= max_longitude;
  }

  static auto fields(auto& self) { return std::tie(self.latitude, self.longitude); }
};

/// `parse_latitude` and `parse_longitude` read decimal degrees exactly, or throw `invalid_input`.
[[nodiscard]] std::int64_t parse_latitude(std::string_view text);
[[nodiscard]] std::int64_t parse_longitude(std::string_view text);
[[nodiscard]] std::string degrees_text(std::int64_t units);

/// The start of a key in `places`: the whole degree of latitude, and then the longitude. A box is then
/// one range of keys for each degree of its height. `point` must be valid.
[[nodiscard]] std::array<std::byte, 5> place_prefix(const Coordinates& point);
[[nodiscard]] Bytes place_key(const Coordinates& point, const NeuronId& neuron);

}  // namespace bbg
