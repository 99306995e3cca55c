// Ed25519 keys and signatures, through libsodium.
#pragma once

#include "bbg/base/bytes.h"

namespace bbg {

using PublicKey = FixedBytes<32, struct PublicKeyTag>;
using Signature = FixedBytes<64, struct SignatureTag>;
using KeySeed = FixedBytes<32, struct KeySeedTag>;

/// What a signature is for. One made for one purpose is worthless for another.
enum class Purpose { signal, commit, head, salt };

/// A secret key, wiped from memory on destruction.
class SigningKey {
 public:
  explicit SigningKey(const KeySeed& seed);
  SigningKey(const SigningKey&) = default;
  SigningKey& operator=(const SigningKey&) = default;
  ~SigningKey();

  [[nodiscard]] const PublicKey& public_key() const { return public_key_; }

  /// Signs the purpose's tag and the BLAKE3 digest of `payload`: always fewer than 64 bytes.
  [[nodiscard]] Signature sign(Purpose purpose, ByteView payload) const;

  /// Signs a trible archive as it is, as the tribles format requires. Its length must be a multiple of
  /// 64, which is what keeps it from passing for a message with a purpose.
  [[nodiscard]] Signature sign_archive(ByteView archive) const;

 private:
  friend class NoteKey;

  [[nodiscard]] Signature sign_bytes(ByteView message) const;

  std::array<unsigned char, 64> secret_{};
  PublicKey public_key_;
};

[[nodiscard]] bool is_signed(const PublicKey& key, Purpose purpose, ByteView payload,
                             const Signature& signature);
[[nodiscard]] bool is_signed_archive(const PublicKey& key, ByteView archive, const Signature& signature);

/// Fills `bytes` from the operating system's secure generator.
void fill_random(std::span<std::byte> bytes);

}  // namespace bbg
