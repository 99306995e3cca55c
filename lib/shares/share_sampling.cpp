#include "bbg/shares/share_sampling.h"

#include <limits>
#include <numeric>

#include "bbg/crypto/signature.h"

namespace bbg {
namespace {

std::vector<std::size_t> choose_places(const SquareShape& shape, std::uint64_t count,
                                       const RandomBelow& random_below) {
  std::vector<std::size_t> places(shape.shares());
  std::iota(places.begin(), places.end(), 0);
  const std::size_t chosen = std::min<std::uint64_t>(count, places.size());
  for (std::size_t i = 0; i < chosen; ++i) std::swap(places[i], places[i + random_below(places.size() - i)]);
  places.resize(chosen);
  return places;
}

std::uint64_t count_valid(const HashSuite& suite, const SquareShape& shape, const LineRoots& roots,
                          std::span<const std::size_t> places, std::span<const Bytes> given) {
  const std::vector<ShareRecord> records = ShareRecord::in_rows(shape, places, given);
  return static_cast<std::uint64_t>(std::ranges::count_if(
      check_records(suite, shape, roots, records), [](const auto& digest) { return digest.has_value(); }));
}

}  // namespace

std::uint64_t unpredictable_below(std::uint64_t bound) {
  for (;;) {
    std::uint64_t word = 0;
    fill_random(std::as_writable_bytes(std::span(&word, 1)));
    if (word / bound < UINT64_MAX / bound) return word % bound;
  }
}

double chance_of_missing_loss(const SquareShape& shape, std::uint64_t samples) {
  const std::size_t present = shape.shares() - shape.fatal_loss();
  if (samples > present) return 0;
  double chance = 1;
  for (std::size_t i = 0; i < samples; ++i)
    chance *= static_cast<double>(present - i) / static_cast<double>(shape.shares() - i);
  return std::max(chance, std::numeric_limits<double>::min());  // Underflow is not certainty.
}

Sampling sample_shares(const HashSuite& suite, const FileCommitment& file, ShareSource& source,
                       std::uint64_t per_square, Reporter& reporter, const RandomBelow& random_below) {
  Sampling sampling;
  for (std::uint64_t square = 0; square < squares_in(file.size); ++square) {
    reporter.progress("Sampling", square, squares_in(file.size));
    const SquareShape shape = shape_of_square(file.size, square);
    const std::vector<std::size_t> places = choose_places(shape, per_square, random_below);
    sampling.miss_chance = std::max(sampling.miss_chance, chance_of_missing_loss(shape, places.size()));
    sampling.asked += places.size();
    sampling.missing += places.size();

    const std::optional<LineRoots> roots = witnessed_roots(suite, file, square, source.witness_of(square));
    for (std::span<const std::size_t> rest = places; roots && !rest.empty();) {
      const std::span part = rest.first(std::min(rest.size(), ShareSource::max_places));
      sampling.missing -= count_valid(suite, shape, *roots, part, source.records_at(square, part));
      rest = rest.subspan(part.size());
    }
  }
  return sampling;
}

}  // namespace bbg
