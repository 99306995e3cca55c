#include "bbg/base/codec.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg {
namespace {

std::uint8_t read_version(ByteReader& in, std::string_view magic) {
  if (!as_text(in.rest()).starts_with(magic))
    fail(ErrorKind::malformed, "it does not start with '", magic, "'");
  in.raw(magic.size());
  return in.u8();
}

}  // namespace

void ByteWriter::grow(std::size_t count) {
  const std::size_t capacity = std::max({size_ + count, capacity_ * 2, std::size_t{128}});
  auto* data = static_cast<std::byte*>(allocate_large(capacity));
  std::copy_n(data_, size_, data);
  free_large(data_, capacity_);
  data_ = data;
  capacity_ = capacity;
}

std::uint64_t ByteReader::long_varint(std::uint8_t first) {
  std::uint64_t value = first & 0x7fU;
  for (unsigned shift = 7;; shift += 7) {
    const std::uint64_t byte = u8();
    if (shift == 63 && byte > 1) fail(ErrorKind::malformed, "a number exceeds 64 bits");
    if (byte == 0) fail(ErrorKind::malformed, "a number is not in its shortest form");
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}

bool ByteReader::flag() {
  const std::uint8_t byte = u8();
  if (byte > 1) fail(ErrorKind::malformed, "a flag is neither 0 nor 1");
  return byte == 1;
}

std::size_t ByteReader::count(std::size_t item_size) {
  const std::uint64_t declared = varint();
  if (declared > remaining() / item_size) {
    fail(ErrorKind::malformed, "it declares ", declared, " items, but only ", remaining(), " bytes follow");
  }
  return to_size(declared);
}

std::string_view ByteReader::text() {
  const std::string_view text = as_text(sized());
  if (!is_utf8(text)) fail(ErrorKind::malformed, "a text is not UTF-8");
  return text;
}

void ByteReader::expect_format(std::string_view magic, std::uint8_t version) {
  const std::uint8_t found = read_version(*this, magic);
  if (found != version)
    fail(ErrorKind::malformed, "it has format version ", found, ", and this bbg reads version ", version);
}

std::uint8_t ByteReader::read_format(std::string_view magic, std::uint8_t newest) {
  const std::uint8_t found = read_version(*this, magic);
  if (found == 0 || found > newest)
    fail(ErrorKind::malformed, "it has format version ", found, ", and this bbg reads versions 1 to ", newest,
         found > newest ? ", so it needs a newer bbg" : "");
  return found;
}

void ByteReader::expect_end() const {
  if (!at_end()) fail(ErrorKind::malformed, remaining(), " bytes follow its end");
}

void write_format(ByteWriter& out, std::string_view magic, std::uint8_t version) {
  out.raw(as_bytes(magic));
  out.u8(version);
}

}  // namespace bbg
