// Secret keys, one file each, readable by their owner alone. They never go into a repository.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::string_view default_key_name = "default";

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
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] Path path_of(std::string_view name) const;

 private:
  [[nodiscard]] bool try_create(std::string_view name) const;

  Path folder_;
};

}  // namespace bbg
