// Secret keys, one file each, readable by their owner alone. They never go into a repository.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::string_view default_key_name = "default";

/// The key in the text of a key file. Throws `invalid_input` that names `source`, and never quotes the text.
[[nodiscard]] SigningKey parse_key(std::string_view text, std::string_view source);

/// The key in a file that the user named, or in standard input for "-". Throws `invalid_input`.
[[nodiscard]] SigningKey read_key_file(const Path& path);

/// A folder of key files, each of at most 4 KiB. A bad key name or key file throws `invalid_input`.
class KeyStore {
 public:
  explicit KeyStore(Path folder) : folder_(std::move(folder)) {}

  /// The user's store: $XDG_CONFIG_HOME/bbg/keys, or else ~/.config/bbg/keys.
  [[nodiscard]] static KeyStore of_user();

  /// Loads a key. The default key is made on first use; any other must exist.
  [[nodiscard]] SigningKey get(std::string_view name) const;
  /// Makes a new key. Throws `invalid_input` if the name is taken.
  SigningKey create(std::string_view name) const;
  /// The secret text of a key's file. The key must exist, even if it is the default one.
  [[nodiscard]] std::string export_key(std::string_view name) const;
  /// Stores the key in `file`, or in standard input for "-". Throws `invalid_input` if another key has the
  /// name.
  SigningKey import_key(std::string_view name, const Path& file) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] Path path_of(std::string_view name) const;

 private:
  [[nodiscard]] KeySeed seed_of(std::string_view name) const;
  [[nodiscard]] bool try_create(std::string_view name) const;
  [[nodiscard]] bool try_store(std::string_view name, const KeySeed& seed) const;

  Path folder_;
};

}  // namespace bbg
