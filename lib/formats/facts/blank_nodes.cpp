#include "bbg/formats/facts/blank_nodes.h"

#include "bbg/crypto/blake3.h"

namespace bbg {

std::string short_digest(const Digest& digest, std::size_t characters) {
  std::string text;
  for (std::size_t bit = 0; text.size() < characters; bit += 5) {
    text += "abcdefghijklmnopqrstuvwxyz234567"[load_big_endian(digest.data() + bit / 8) << bit % 8 >> 59];
  }
  return text;
}

std::string_view BlankNodes::name(std::string_view label, std::string& buffer) {
  if (prefix_.empty()) {
    const Blake3 blake3;
    ByteWriter scope;
    scope.text(Path(input_.name()).filename().string());
    scope.raw(blake3.hash(as_bytes(input_.text())));
    prefix_ = concat("_:", short_digest(blake3.hash(scope.view()), 16), '_');
  }
  return buffer.assign(prefix_).append(label);
}

}  // namespace bbg
