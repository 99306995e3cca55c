// Checks a few random shares of a file, to learn whether enough of them are there to recover it.
#pragma once

#include <functional>

#include "bbg/base/progress.h"
#include "bbg/shares/share_commitment.h"

namespace bbg {

/// A uniform number below its argument.
using RandomBelow = std::function<std::uint64_t(std::uint64_t bound)>;

/// A RandomBelow that draws from the operating system, so that a holder of shares cannot know which it will
/// be asked for.
[[nodiscard]] std::uint64_t unpredictable_below(std::uint64_t bound);

/// An upper bound on the chance that `samples` distinct random shares are all present in a square that cannot
/// be recovered.
[[nodiscard]] double chance_of_missing_loss(const SquareShape& shape, std::uint64_t samples);

struct Sampling {
  std::uint64_t asked = 0;
  std::uint64_t missing = 0;  ///< Absent or not valid.
  /// An upper bound on the chance that sampling finds no share missing from a file that cannot be recovered.
  double miss_chance = 0;
};

/// Asks for `per_square` distinct shares of every square, or all that it has. It takes only one square to
/// spoil a file, so the chance is that of the worst square and not their product.
[[nodiscard]] Sampling sample_shares(const HashSuite& suite, const FileCommitment& file, ShareSource& source,
                                     std::uint64_t per_square, Reporter& reporter,
                                     const RandomBelow& random_below = unpredictable_below);

}  // namespace bbg
