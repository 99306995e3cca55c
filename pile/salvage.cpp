#include "bbg/pile/salvage.h"

#include <algorithm>

namespace bbg::pile {
namespace {

/// Read with the marker that its own is near to.
std::optional<Record> decode_leniently(ByteView bytes) {
  Header header;
  std::ranges::copy(bytes.first(header_size), header.begin());
  const Header tombstone = encode(BranchHeader{});
  for (const Header& model : {encode(BlobHeader{}), encode(BranchHeader{{}, Hash{}}), tombstone}) {
    if (!is_near(bytes.first(marker_size), ByteView(model).first(marker_size))) continue;
    std::copy_n(model.begin(), marker_size, header.begin());
    if (model == tombstone) std::fill(header.end() - sizeof(Hash), header.end(), std::byte{0});
    return decode(header);
  }
  return std::nullopt;
}

class Salvager {
 public:
  Salvager(ByteView pile, Hasher& hasher) : pile_(pile), hasher_(hasher) {}

  Salvage run() {
    for (std::uint64_t offset = 0; offset < pile_.size();) offset = take(offset);
    return std::move(found_);
  }

 private:
  /// Returns where the next record may start.
  std::uint64_t take(std::uint64_t offset) {
    const ByteView rest = pile_.subspan(offset);
    std::optional<Record> record = rest.size() < header_size ? std::nullopt : decode_leniently(rest);
    if (!record) return skip(offset, std::min(header_size, rest.size()), std::nullopt);

    const ByteView after = rest.subspan(header_size);
    auto* blob = std::get_if<BlobHeader>(&*record);
    const bool has_end =
        blob != nullptr && blob->length <= after.size() && is_boundary(after, padded(blob->length));
    if (blob != nullptr && !mend_hash(*blob, after) &&
        !mend_length(*blob, after.first(has_end ? padded(blob->length) : std::min(reach(), after.size())))) {
      // Skipping it whole keeps a pile that was stored as a blob from being read as part of this one.
      if (has_end) return skip(offset, header_size + padded(blob->length), blob->hash);
      ++vain_searches_;
      return skip(offset, header_size, std::nullopt);
    }
    const ByteView payload = after.first(blob != nullptr ? blob->length : 0);
    const bool was_mended = !std::ranges::equal(encode(*record), rest.first(header_size));
    found_.records.push_back({offset, *record, payload, was_mended});
    return offset + header_size + padded(payload.size());
  }

  /// How far to search for the end of a blob. Each bad sector causes a search in vain, so they get shorter,
  /// and a thousand of them read the pile some 25 times.
  [[nodiscard]] std::size_t reach() const { return 4 * pile_.size() / (vain_searches_ + 1); }

  /// Whether the payload of the stated length has this hash, or nearly.
  bool mend_hash(BlobHeader& blob, ByteView after) {
    if (blob.length > after.size()) return false;
    const Hash hash = hasher_.hash(after.first(blob.length));
    if (!is_near(hash, blob.hash)) return false;
    blob.hash = hash;
    return true;
  }

  /// Whether a payload of another length has this hash.
  bool mend_length(BlobHeader& blob, ByteView after) {
    hasher_.reset();
    std::uint64_t length = 0;
    while (hasher_.digest() != blob.hash) {
      // A payload can only end in the last block before a record.
      std::uint64_t block = length / header_size * header_size;
      while (block < after.size() && !is_boundary(after, block + header_size)) block += header_size;
      const std::uint64_t next = std::max(length, block) + 1;
      if (next > after.size()) return false;
      hasher_.update(after.subspan(length, next - length));
      length = next;
    }
    blob.length = length;
    return true;
  }

  static bool is_boundary(ByteView bytes, std::uint64_t at) {
    return at == bytes.size() || (at + marker_size <= bytes.size() && has_known_marker(bytes.subspan(at)));
  }

  std::uint64_t skip(std::uint64_t offset, std::uint64_t size, const std::optional<Hash>& blob) {
    std::vector<Gap>& gaps = found_.gaps;
    if (!blob && !gaps.empty() && !gaps.back().blob && gaps.back().offset + gaps.back().size == offset) {
      gaps.back().size += size;
    } else {
      gaps.push_back({offset, size, blob});
    }
    return offset + size;
  }

  ByteView pile_;
  Hasher& hasher_;
  Salvage found_;
  std::size_t vain_searches_ = 0;
};

}  // namespace

Salvage salvage(ByteView pile, Hasher& hasher) {
  return Salvager(pile, hasher).run();
}

void append_records(File& file, std::span<const SalvagedRecord> records) {
  constexpr std::size_t piece_size = 1 << 20;
  std::vector<std::byte> piece;
  for (const SalvagedRecord& salvaged : records) {
    const Header header = encode(salvaged.record);
    piece.insert(piece.end(), header.begin(), header.end());
    piece.insert(piece.end(), salvaged.payload.begin(), salvaged.payload.end());
    piece.resize(padded(piece.size()));
    if (piece.size() < piece_size && &salvaged != &records.back()) continue;
    file.append(piece);
    piece.clear();
  }
}

}  // namespace bbg::pile
