// A repository's local settings, which a clone does not copy. Each is a file of at most 64 KiB, replaced
// durably.
//
//   HEAD            the current branch's name
//   remotes/NAME    a remote's URL
//   signers/KEY     present for each allowed public key
#pragma once

#include <map>
#include <set>

#include "bbg/crypto/signature.h"
#include "bbg/system/file.h"

namespace bbg {

inline constexpr std::string_view default_remote = "origin";

class Settings {
 public:
  /// With no folder, the settings are kept in memory.
  explicit Settings(std::optional<Path> folder = std::nullopt) : folder_(std::move(folder)) {}

  [[nodiscard]] std::optional<std::string> branch() const { return read("HEAD"); }
  void set_branch(std::string_view name) { write("HEAD", name); }

  [[nodiscard]] std::vector<std::string> remotes() const;
  /// `url_of` and `remove_remote` throw `invalid_input` for an unknown remote, and `add_remote` for a name
  /// that is taken. All throw it unless the name is up to 64 letters, digits and . _ - @
  [[nodiscard]] std::string url_of(std::string_view remote) const;
  void add_remote(std::string_view name, std::string_view url);
  void remove_remote(std::string_view name);

  /// The keys that may sign new commits. An empty list allows every key.
  [[nodiscard]] std::set<PublicKey> allowed_signers() const;
  void allow_signer(const PublicKey& key) { write(Path("signers") / key.hex(), ""); }
  /// Returns false if the key was not on the list.
  bool remove_signer(const PublicKey& key) { return remove(Path("signers") / key.hex()); }

 private:
  [[nodiscard]] std::optional<std::string> read(const Path& name) const;
  [[nodiscard]] std::vector<std::string> list(const Path& group) const;
  void write(const Path& name, std::string_view text);
  bool remove(const Path& name);

  std::optional<Path> folder_;
  std::map<Path, std::string> memory_;
};

}  // namespace bbg
