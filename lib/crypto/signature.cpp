#include "bbg/crypto/signature.h"

#include "bbg/base/codec.h"
#include "bbg/crypto/blake3.h"
#include "bbg/crypto/sodium_calls.h"

namespace bbg {
namespace {

constexpr std::size_t trible_size = 64;

ByteWriter tagged_message(Purpose purpose, ByteView payload) {
  constexpr std::array<std::string_view, 4> tags{"bbg signal v1", "bbg commit v1", "bbg head v1",
                                                 "bbg salt v1"};
  ByteWriter message;
  message.raw(as_bytes(tags.at(static_cast<std::size_t>(purpose))));
  message.raw(Blake3().hash(payload));
  return message;
}

/// Checking a signature uses nothing that `start_sodium` sets up, and that would ask the system for
/// randomness.
bool is_signed_bytes(const PublicKey& key, ByteView message, const Signature& signature) {
  return ::crypto_sign_verify_detached(unsigned_chars(signature.data()), unsigned_chars(message.data()),
                                       message.size(), unsigned_chars(key.data())) == 0;
}

}  // namespace

SigningKey::SigningKey(const KeySeed& seed) {
  start_sodium();
  ::crypto_sign_seed_keypair(unsigned_chars(public_key_.data()), secret_.data(), unsigned_chars(seed.data()));
}

SigningKey::~SigningKey() {
  ::sodium_memzero(secret_.data(), secret_.size());
}

Signature SigningKey::sign(Purpose purpose, ByteView payload) const {
  return sign_bytes(tagged_message(purpose, payload).view());
}

Signature SigningKey::sign_archive(ByteView archive) const {
  if (archive.size() % trible_size != 0) fail(ErrorKind::invalid_input, "only whole tribles can be signed");
  return sign_bytes(archive);
}

Signature SigningKey::sign_bytes(ByteView message) const {
  Signature signature;
  ::crypto_sign_detached(unsigned_chars(signature.data()), nullptr, unsigned_chars(message.data()),
                         message.size(), secret_.data());
  return signature;
}

bool is_signed(const PublicKey& key, Purpose purpose, ByteView payload, const Signature& signature) {
  return is_signed_bytes(key, tagged_message(purpose, payload).view(), signature);
}

bool is_signed_archive(const PublicKey& key, ByteView archive, const Signature& signature) {
  return archive.size() % trible_size == 0 && is_signed_bytes(key, archive, signature);
}

}  // namespace bbg
