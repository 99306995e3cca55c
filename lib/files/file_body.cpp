#include "bbg/files/file_body.h"

namespace bbg {
namespace {

// With the version byte, the magic fills 32 bytes, since the Rust crate looks for handles only at multiples
// of 32.
constexpr std::string_view body_magic = "bbg-file-body------------------";
constexpr std::uint8_t body_version = 1;
static_assert(body_magic.size() + 1 == Handle::size());

template <class Hash>
std::vector<Hash> read_hashes(ByteReader& in, std::size_t count) {
  std::vector<Hash> hashes(count);
  for (Hash& hash : hashes) hash = in.fixed<Hash>();
  return hashes;
}

}  // namespace

FileBody FileBody::read(BlobSource& blobs, const FileCommitment& file) {
  return blobs.read(file.body, "file body", [&](ByteView bytes) {
    ByteReader in(bytes);
    in.expect_format(body_magic, body_version);
    FileBody body{file.size};
    for (std::uint64_t square = 0; square < squares_in(file.size); ++square) {
      const SquareShape shape = shape_of_square(file.size, square);
      body.chunks.push_back(read_hashes<Handle>(in, shape.k));
      body.roots.push_back(read_hashes<Digest>(in, shape.lines()));
    }
    if (in.varint() != file.size) fail(ErrorKind::malformed, "it is that of a file of another size");
    in.expect_end();
    return body;
  });
}

Bytes FileBody::encode() const {
  ByteWriter out;
  write_format(out, body_magic, body_version);
  for (std::size_t square = 0; square < chunks.size(); ++square) {
    out.raw(std::as_bytes(std::span(chunks[square])));
    out.raw(std::as_bytes(std::span(roots[square])));
  }
  out.varint(size);  // Also keeps the body from having the length of a trible archive.
  return out.copy();
}

std::vector<Handle> blobs_of_file(BlobSource& blobs, const FileCommitment& file) {
  std::vector<Handle> handles{file.body};
  if (!blobs.contains(file.body)) return handles;
  for (const std::vector<Handle>& chunks : FileBody::read(blobs, file).chunks)
    handles.insert(handles.end(), chunks.begin(), chunks.end());
  return handles;
}

}  // namespace bbg
