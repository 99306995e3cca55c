// Notes that only their addressee can read, and that do not show who that is: libsodium's crypto_box,
// between signing keys in their X25519 form.
#pragma once

#include "bbg/crypto/digest.h"
#include "bbg/crypto/signature.h"

namespace bbg {

/// The key that a sender and an addressee share. A sender who is to stay unknown uses a key once.
class NoteKey {
 public:
  /// How much longer a note is than what it says.
  static constexpr std::size_t overhead = 16;

  /// Either side gets the same key. Nothing if `theirs` is not a usable public key.
  [[nodiscard]] static std::optional<NoteKey> between(const SigningKey& ours, const PublicKey& theirs);

  NoteKey(const NoteKey&) = default;
  NoteKey& operator=(const NoteKey&) = default;
  ~NoteKey();

  /// No two notes under one key may have the same `subject`.
  [[nodiscard]] Bytes lock(const Digest& subject, ByteView text) const;
  /// Nothing if the note is for someone else, or has been changed.
  [[nodiscard]] std::optional<Bytes> unlock(const Digest& subject, ByteView note) const;

 private:
  NoteKey() = default;

  std::array<unsigned char, 32> shared_{};
};

}  // namespace bbg
