// Secret keys, one file each, readable by their owner alone. They never go into a repository.
#pragma once

#include "bbg/crypto/signature.h"
#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::string_view default_key_name = "default";

/// Bad names and files are `invalid_input`. A key file has at most 4 KiB.
class KeyStore {
 public:
  explicit KeyStore(Path folder) : folder_(std::move(folder)) {}

  /// The one under $XDG_CONFIG_HOME/bbg.
  [[nodiscard]] static KeyStore of_user();

  /// Makes the default key on first use.
  [[nodiscard]] SigningKey get(std::string_view name) const;
  /// Never replaces a key.
  SigningKey create(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] Path path_of(std::string_view name) const;

 private:
  [[nodiscard]] bool try_create(std::string_view name) const;

  Path folder_;
};

}  // namespace bbg
