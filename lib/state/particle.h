// How particles are written: as their text, as `cid:HEX`, or as `text:...` when the text itself
// starts with either prefix.
#pragma once

#include "bbg/state/ids.h"

namespace bbg {

inline constexpr std::size_t max_text_size = std::size_t{1} << 20;

/// A particle given by its text, which it does not own, or by its id alone.
struct ParticleRef {
  std::string_view text;  ///< Empty if only `cid` is known.
  Cid cid;                ///< Meaningful only without a text.

  /// Throws `invalid_input`. The result points into `written`.
  [[nodiscard]] static ParticleRef parse(std::string_view written);

  [[nodiscard]] bool has_text() const { return !text.empty(); }
  [[nodiscard]] Cid id(const HashSuite& suite) const;
  /// What `parse` reads back.
  [[nodiscard]] std::string spelling() const;
};

}  // namespace bbg
