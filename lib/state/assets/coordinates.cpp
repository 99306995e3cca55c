#include "bbg/state/assets/coordinates.h"

#include "bbg/base/codec.h"
#include "bbg/base/fixed_point.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

std::int64_t parse_degrees(std::string_view text, std::string_view what, std::int64_t limit) {
  const std::optional<std::int64_t> units = parse_fixed_point(text, Coordinates::decimals);
  if (!units || *units < -limit || *units > limit) {
    fail(ErrorKind::invalid_input, quote(text), " is not a ", what, "; give degrees from ",
         degrees_text(-limit), " to ", degrees_text(limit), ", with a point and at most ",
         Coordinates::decimals, " decimals");
  }
  return *units;
}

}  // namespace

std::int64_t parse_latitude(std::string_view text) {
  return parse_degrees(text, "latitude", Coordinates::max_latitude);
}

std::int64_t parse_longitude(std::string_view text) {
  return parse_degrees(text, "longitude", Coordinates::max_longitude);
}

std::string degrees_text(std::int64_t units) {
  return fixed_point_text(units, Coordinates::decimals);
}

std::array<std::byte, 5> place_prefix(const Coordinates& point) {
  const auto band =
      static_cast<std::uint64_t>((point.latitude + Coordinates::max_latitude) / Coordinates::degree);
  std::array<std::byte, 8> word{};
  store_big_endian(band << 32 | static_cast<std::uint64_t>(point.longitude + Coordinates::max_longitude),
                   word.data());
  return {word[3], word[4], word[5], word[6], word[7]};
}

Bytes place_key(const Coordinates& point, const NeuronId& neuron) {
  ByteWriter key;
  key.raw(place_prefix(point));
  key.raw(neuron);
  return key.copy();
}

}  // namespace bbg
