#include "bbg/formats/facts/blank_nodes.h"

#include "bbg/crypto/blake3.h"

namespace bbg {
namespace {

constexpr std::string_view base32_digits = "abcdefghijklmnopqrstuvwxyz234567";

}  // namespace

std::string short_digest(const Digest& digest, std::size_t characters) {
  std::string text;
  for (std::size_t bit = 0; text.size() < characters; bit += 5) {
    text += base32_digits[load_big_endian(digest.data() + bit / 8) << bit % 8 >> 59];
  }
  return text;
}

bool starts_with_shortened_stem(std::string_view name) {
  constexpr std::size_t size = shortened_stem_size + 1 + nested_digest_size;
  return name.size() >= size && name[shortened_stem_size] == '/' &&
         name.find_first_not_of(base32_digits) == shortened_stem_size &&
         name.find_first_not_of(base32_digits, shortened_stem_size + 1) >= size;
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
