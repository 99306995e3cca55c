// A set of triples of numbers that is its own index: a compressed suffix array of the triples, read as
// cycles. Each of the three rotations lists them in its order, by only their first field and their row in
// the next rotation. Any choice of fields is a prefix of one rotation, and three steps round give a triple.
#pragma once

#include <functional>

#include "bbg/succinct/elias_fano.h"

namespace bbg {

/// The reader is safe on any input, and throws `malformed` for words that are not a valid ring.
class TripleRing {
 public:
  using Triple = std::array<std::uint32_t, 3>;
  using Pattern = std::array<std::optional<std::uint32_t>, 3>;

  /// Some rows of the rotation that starts with the field `rotation`.
  struct Rows {
    std::size_t rotation = 0;
    std::uint64_t first = 0;
    std::uint64_t end = 0;
  };

  /// The words of each rotation. `triples` ascend strictly, and their fields are below `bound`.
  [[nodiscard]] static std::array<std::vector<std::uint64_t>, 3> write(std::span<const Triple> triples,
                                                                       std::uint32_t bound);

  TripleRing(const std::array<Words, 3>& rotations, std::uint32_t size);

  [[nodiscard]] std::uint64_t size() const { return links_.front().size(); }
  /// The rows that match. It takes two searches for each bound field, however many match.
  [[nodiscard]] Rows find(const Pattern& pattern) const;
  /// Visits the matching triples, in the order of the rotation that `find` chooses.
  void match(const Pattern& pattern, const std::function<void(const Triple&)>& visit) const;

  /// Reads the whole ring, and throws `malformed` unless the three rotations hold the same set.
  void check() const;

 private:
  [[nodiscard]] Triple triple_at(std::size_t rotation, std::uint64_t row) const;

  /// For each row, its first field times `size`, plus its row in the next rotation. These ascend.
  std::array<EliasFano, 3> links_;
};

}  // namespace bbg
