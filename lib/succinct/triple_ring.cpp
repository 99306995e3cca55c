#include "bbg/succinct/triple_ring.h"

#include "bbg/base/sort.h"

namespace bbg {
namespace {

constexpr std::size_t fields = 3;

/// The rotation in which the bound fields come first.
std::size_t rotation_for(const TripleRing::Pattern& pattern) {
  for (std::size_t field = 0; field < fields; ++field) {
    if (pattern.at(field) && !pattern.at((field + 2) % fields)) return field;
  }
  return 0;
}

void expect_agreement(bool agrees) {
  if (!agrees) fail(ErrorKind::malformed, "the three orders of its index disagree");
}

}  // namespace

std::array<std::vector<std::uint64_t>, 3> TripleRing::write(std::span<const Triple> triples,
                                                            std::uint32_t bound) {
  const std::size_t size = triples.size();
  std::array<std::vector<std::uint64_t>, fields> words;
  LargeVector<std::uint32_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  LargeVector<std::uint64_t> links(size);
  // A stable sort of one rotation by its last field gives the rotation before it.
  for (std::size_t field = fields; field-- > 0;) {
    const auto field_in = [&](std::size_t row) { return triples[order[row]].at(field); };
    LargeVector<std::uint32_t> rows = sort_into_groups(
        size, bound, field_in, [](std::size_t row) { return static_cast<std::uint32_t>(row); },
        [](std::span<std::uint32_t>) {});
    for (std::size_t i = 0; i < size; ++i) {
      links[i] = field_in(rows[i]) * std::uint64_t{size} + rows[i];
      rows[i] = order[rows[i]];
    }
    words.at(field) = EliasFano::write(links);
    order = std::move(rows);
  }
  return words;
}

TripleRing::TripleRing(const std::array<Words, 3>& rotations, std::uint32_t size)
    : links_{{{rotations[0], size}, {rotations[1], size}, {rotations[2], size}}} {}

TripleRing::Rows TripleRing::find(const Pattern& pattern) const {
  Rows rows{rotation_for(pattern), 0, size()};
  for (std::size_t step = fields; step-- > 0 && rows.first < rows.end;) {
    const std::size_t field = (rows.rotation + step) % fields;
    if (!pattern.at(field)) continue;
    const std::uint64_t base = *pattern.at(field) * size();
    rows.first = links_.at(field).count_below(base + rows.first);
    rows.end = links_.at(field).count_below(base + rows.end);
    expect_agreement(rows.first <= rows.end);
  }
  return rows;
}

void TripleRing::match(const Pattern& pattern, const std::function<void(const Triple&)>& visit) const {
  const auto [rotation, first, end] = find(pattern);
  Triple previous{};
  for (std::uint64_t row = first; row < end; ++row) {
    const Triple triple = triple_at(rotation, row);
    Triple rotated{};
    for (std::size_t field = 0; field < fields; ++field) {
      expect_agreement(pattern.at(field).value_or(triple.at(field)) == triple.at(field));
      rotated.at(field) = triple.at((rotation + field) % fields);
    }
    expect_agreement(row == first || previous < rotated);
    previous = rotated;
    visit(triple);
  }
}

void TripleRing::check() const {
  for (const EliasFano& links : links_) links.check();
  match({}, [](const Triple&) {});
}

TripleRing::Triple TripleRing::triple_at(std::size_t rotation, std::uint64_t row) const {
  Triple triple{};
  std::uint64_t next = row;
  for (std::size_t step = 0; step < fields; ++step) {
    const std::size_t field = (rotation + step) % fields;
    const std::uint64_t link = links_.at(field).at(next);
    expect_agreement(link / size() <= UINT32_MAX);
    triple.at(field) = static_cast<std::uint32_t>(link / size());
    next = link % size();
  }
  expect_agreement(next == row);
  return triple;
}

}  // namespace bbg
