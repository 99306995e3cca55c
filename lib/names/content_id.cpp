#include "bbg/names/content_id.h"

#include "bbg/base/codec.h"

namespace bbg {
namespace {

constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyz234567";
constexpr char base32_prefix = 'b';
constexpr std::uint8_t cid_version = 1;
constexpr std::uint8_t raw_codec = 0x55;
constexpr std::uint8_t blake3_code = 0x1e;

/// Calls `emit` with each whole group of `to` bits in `groups` of `from` bits.
template <class Emit>
void regroup(ByteView groups, unsigned from, unsigned to, const Emit& emit) {
  std::uint32_t pending = 0;
  unsigned count = 0;
  for (const std::byte group : groups) {
    pending = pending << from | std::to_integer<std::uint32_t>(group);
    for (count += from; count >= to; count -= to) emit(pending >> (count - to) & ((1U << to) - 1));
  }
}

}  // namespace

std::string content_id(const Handle& blob) {
  ByteWriter bytes;
  for (const std::uint8_t code : {cid_version, raw_codec, blake3_code}) bytes.varint(code);
  bytes.sized(blob);
  const std::size_t digits = (bytes.size() * 8 + 4) / 5;
  bytes.u8(0);  // Fills the last digit.
  std::string text(1, base32_prefix);
  regroup(bytes.view(), 8, 5, [&](std::uint32_t digit) { text += alphabet[digit]; });
  return text.substr(0, 1 + digits);
}

bool is_content_id(std::string_view text) {
  if (!text.starts_with(base32_prefix) || text.find_first_not_of(alphabet) != std::string_view::npos)
    return false;
  Bytes digits;
  for (const char digit : text.substr(1)) digits.push_back(static_cast<std::byte>(alphabet.find(digit)));
  Bytes bytes;
  regroup(digits, 5, 8, [&](std::uint32_t byte) { bytes.push_back(static_cast<std::byte>(byte)); });
  try {
    ByteReader in(bytes);
    const std::array version_codec_hash{in.varint(), in.varint(), in.varint()};
    return version_codec_hash.front() == cid_version && !in.sized().empty() && in.at_end();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace bbg
