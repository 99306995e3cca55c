// Names for entities that their file leaves unnamed.
#pragma once

#include "bbg/crypto/digest.h"
#include "bbg/text/text_input.h"

namespace bbg {

/// The first `5 * characters` bits of `digest`, in lower-case base32.
[[nodiscard]] std::string short_digest(const Digest& digest, std::size_t characters);

/// How many characters of a digest stand for the `PARENT/KEY` of a nested object's name, if that is too long.
inline constexpr std::size_t shortened_stem_size = 16;
/// How many characters of the digest of a nested object end its name, at least.
inline constexpr std::size_t nested_digest_size = 8;

/// Whether `name` has the shape of a nested object's whose stem, or an ancestor's, was shortened.
[[nodiscard]] bool starts_with_shortened_stem(std::string_view name);

/// Scopes labels to one file, by its base name and text: two files share no blank node, and one file
/// always gives the same ones.
class BlankNodes {
 public:
  explicit BlankNodes(const TextInput& input) : input_(input) {}

  /// The entity name for the blank node `label`. Valid until the next call with the same `buffer`.
  [[nodiscard]] std::string_view name(std::string_view label, std::string& buffer);

 private:
  const TextInput& input_;
  std::string prefix_;  ///< Made on first use, since it takes a pass over the file.
};

}  // namespace bbg
