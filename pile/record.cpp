#include "bbg/pile/record.h"

#include <bit>
#include <cstring>

namespace bbg::pile {
namespace {

using Marker = std::array<std::uint8_t, marker_size>;

constexpr Marker blob_marker{0x1E, 0x08, 0xB0, 0x22, 0xFF, 0x2F, 0x47, 0xB6,
                             0xEB, 0xAC, 0xF1, 0xD6, 0x8E, 0xB3, 0x5D, 0x96};
constexpr Marker branch_marker{0x2B, 0xC9, 0x91, 0xA7, 0xF5, 0xD5, 0xD2, 0xA3,
                               0xA4, 0x68, 0xC5, 0x3B, 0x0A, 0xA0, 0x35, 0x04};
constexpr Marker tombstone_marker{0xE8, 0x88, 0xCC, 0x78, 0x72, 0x02, 0xD2, 0xAE,
                                  0x4C, 0x65, 0x4B, 0xFE, 0x96, 0x99, 0xC4, 0x30};

static_assert(std::endian::native == std::endian::little);

struct BlobLayout {
  Marker marker;
  BlobHeader fields;
};

struct BranchLayout {
  Marker marker;
  BranchId id;
  Hash metadata;
};

}  // namespace

Header encode(const Record& record) {
  if (const auto* blob = std::get_if<BlobHeader>(&record))
    return std::bit_cast<Header>(BlobLayout{blob_marker, *blob});
  const auto& branch = std::get<BranchHeader>(record);
  const Marker& marker = branch.metadata ? branch_marker : tombstone_marker;
  return std::bit_cast<Header>(BranchLayout{marker, branch.id, branch.metadata.value_or(Hash{})});
}

std::optional<Record> decode(const Header& header) {
  const auto [marker, id, metadata] = std::bit_cast<BranchLayout>(header);
  if (marker == blob_marker) return std::bit_cast<BlobLayout>(header).fields;
  if (id == BranchId{}) return std::nullopt;
  if (marker == branch_marker) return BranchHeader{id, metadata};
  if (marker == tombstone_marker && metadata == Hash{}) return BranchHeader{id, std::nullopt};
  return std::nullopt;
}

bool has_known_marker(ByteView bytes) {
  Marker marker;
  std::memcpy(marker.data(), bytes.data(), marker_size);
  return marker == blob_marker || marker == branch_marker || marker == tombstone_marker;
}

bool is_near(ByteView a, ByteView b) {
  std::size_t same = 0;
  for (std::size_t i = 0; i < a.size(); ++i) same += a[i] == b[i] ? 1U : 0U;
  return same * 4 >= a.size() * 3;
}

}  // namespace bbg::pile
