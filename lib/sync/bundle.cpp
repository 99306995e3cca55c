#include "bbg/sync/bundle.h"

#include "bbg/text/compression.h"

namespace bbg {
namespace {

constexpr std::string_view bundle_magic = "bbg-bundle";
constexpr std::uint8_t bundle_version = 1;

std::uint64_t pieces_in(std::uint64_t size) {
  return size / bundle_capacity + (size % bundle_capacity == 0 ? 0 : 1);
}

std::uint64_t size_of_piece(std::uint64_t piece, std::uint64_t blob_size) {
  return std::min<std::uint64_t>(bundle_capacity, blob_size - piece * bundle_capacity);
}

}  // namespace

Bytes BundleWriter::next() {
  ByteWriter content;
  const bool is_piece = !is_done() && current().bytes.size() > bundle_capacity;
  content.u8(is_piece ? 1 : 0);
  if (is_piece) {
    write_piece(content);
  } else {
    std::size_t room = bundle_capacity;
    for (std::size_t count = 0; count < max_bundle_blobs && !is_done() && current().bytes.size() <= room;
         ++count) {
      room -= current().bytes.size();
      content.sized(current().bytes);
      advance();
    }
  }
  ByteWriter out;
  write_format(out, bundle_magic, bundle_version);
  out.raw(compress_bounded(content.view()).view());
  return out.copy();
}

void BundleWriter::write_piece(ByteWriter& out) {
  const Blob& blob = current();
  const std::uint64_t pieces = pieces_in(blob.bytes.size());
  if (piece_ >= pieces) fail(ErrorKind::invalid_input, "blob ", blob.handle, " has only ", pieces, " pieces");
  out.raw(blob.handle);
  out.varint(blob.bytes.size());
  out.varint(piece_);
  out.raw(blob.bytes.subspan(piece_ * bundle_capacity, size_of_piece(piece_, blob.bytes.size())));
  if (++piece_ == pieces) advance();
}

const Blob& BundleWriter::current() {
  if (!current_) current_ = blobs_.get(unsent_.front(), "blob");
  return *current_;
}

void BundleWriter::advance() {
  unsent_ = unsent_.subspan(1);
  piece_ = 0;
  current_.reset();
}

void BundleReader::add(ByteView bundle, const std::function<bool(const Handle&)>& wanted) {
  ByteReader framing(bundle);
  framing.expect_format(bundle_magic, bundle_version);
  const ByteWriter content = decompress_bounded(framing.rest(), max_bundle_size);
  ByteReader in(content.view());
  if (in.flag()) {
    const auto handle = in.fixed<Handle>();
    if (!wanted || wanted(handle)) add_piece(handle, in);
    return;
  }
  for (std::size_t count = 0; !in.at_end(); ++count) {
    if (count == max_bundle_blobs)
      fail(ErrorKind::malformed, "it has more than ", max_bundle_blobs, " blobs");
    const ByteView blob = in.sized();
    take_room(blob.size());
    into_.put(blob);
  }
}

void BundleReader::add_piece(const Handle& handle, ByteReader& in) {
  const std::uint64_t size = in.varint();
  const std::uint64_t piece = in.varint();
  if (size <= bundle_capacity || piece >= pieces_in(size) || in.remaining() != size_of_piece(piece, size))
    fail(ErrorKind::malformed, "a piece does not fit its blob");
  if (into_.contains(handle) || piece < missing_piece(handle)) return;

  if (!partials_.contains(handle)) take_room(size);
  Partial& partial = partials_.try_emplace(handle, Partial{size}).first->second;
  if (partial.size != size)
    fail(ErrorKind::malformed, "the pieces of blob ", handle, " disagree on its size");
  partial.later.emplace(piece, to_bytes(in.rest()));
  while (const auto next = partial.later.extract(pieces_in(partial.start.size())))
    partial.start.raw(next.mapped());
  if (partial.start.size() < size) return;

  Blob whole = Blob::owning(std::move(partials_.extract(handle).mapped().start));
  if (whole.handle != handle)
    fail(ErrorKind::malformed, "the pieces of blob ", handle, " do not match its hash");
  into_.put(std::move(whole));
}

void BundleReader::take_room(std::uint64_t size) {
  if (size > room_) fail(ErrorKind::malformed, "it takes the transfer past its limit of ", limit_, " bytes");
  room_ -= size;
}

std::uint64_t BundleReader::missing_piece(const Handle& blob) const {
  const auto partial = partials_.find(blob);
  return partial == partials_.end() ? 0 : pieces_in(partial->second.start.size());
}

std::vector<Handle> handles_of(const BlobBuffer& blobs) {
  std::vector<Handle> handles;
  handles.reserve(blobs.blobs().size());
  for (const Blob& blob : blobs.blobs()) handles.push_back(blob.handle);
  return handles;
}

std::vector<Handle> read_handles(ByteView bytes) {
  std::vector<Handle> handles;
  for (ByteReader in(bytes); !in.at_end();) handles.push_back(in.fixed<Handle>());
  return handles;
}

}  // namespace bbg
