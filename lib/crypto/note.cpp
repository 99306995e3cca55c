#include "bbg/crypto/note.h"

#include "bbg/crypto/sodium_calls.h"

namespace bbg {

static_assert(NoteKey::overhead == crypto_box_MACBYTES && Digest::size() >= crypto_box_NONCEBYTES);

std::optional<NoteKey> NoteKey::between(const SigningKey& ours, const PublicKey& theirs) {
  std::array<unsigned char, crypto_box_PUBLICKEYBYTES> point{};
  std::array<unsigned char, crypto_box_SECRETKEYBYTES> scalar{};
  NoteKey key;
  const bool agreed =
      ::crypto_sign_ed25519_pk_to_curve25519(point.data(), unsigned_chars(theirs.data())) == 0 &&
      ::crypto_sign_ed25519_sk_to_curve25519(scalar.data(), ours.secret_.data()) == 0 &&
      ::crypto_box_beforenm(key.shared_.data(), point.data(), scalar.data()) == 0;
  ::sodium_memzero(scalar.data(), scalar.size());
  return agreed ? std::optional(key) : std::nullopt;
}

NoteKey::~NoteKey() {
  ::sodium_memzero(shared_.data(), shared_.size());
}

Bytes NoteKey::lock(const Digest& subject, ByteView text) const {
  Bytes note(text.size() + overhead);
  ::crypto_box_easy_afternm(unsigned_chars(note.data()), unsigned_chars(text.data()), text.size(),
                            unsigned_chars(subject.data()), shared_.data());
  return note;
}

std::optional<Bytes> NoteKey::unlock(const Digest& subject, ByteView note) const {
  if (note.size() <= overhead) return std::nullopt;
  Bytes text(note.size() - overhead);
  const bool opened =
      ::crypto_box_open_easy_afternm(unsigned_chars(text.data()), unsigned_chars(note.data()), note.size(),
                                     unsigned_chars(subject.data()), shared_.data()) == 0;
  return opened ? std::optional(std::move(text)) : std::nullopt;
}

}  // namespace bbg
