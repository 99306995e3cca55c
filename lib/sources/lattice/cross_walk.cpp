#include "bbg/sources/lattice/cross_walk.h"

namespace bbg::lattice {
namespace {

/// As places in a triple.
std::vector<std::size_t> stops_of(Pattern pattern, std::size_t start) {
  if (pattern == Pattern::noun_verb_modifier) return {0, 1, 2};
  if (pattern == Pattern::noun_modifier) return {0, 2};
  if (pattern == Pattern::verb_noun) return {1, 0};
  return {start, (start + 1) % 3, (start + 2) % 3, start};
}

/// A record's two links lead to the other two places, in order.
std::size_t link_slot(std::size_t from, std::size_t to) {
  return to < from ? to : to - 1;
}

}  // namespace

std::vector<RecordId> cross_walk(const Lattice& lattice, RecordId start, Pattern pattern) {
  const std::optional<std::size_t> place = place_in_triple(lattice.record(start).branch);
  if (!place) return {};
  const std::vector<std::size_t> stops = stops_of(pattern, *place);
  if (stops.front() != *place) return {};

  std::vector<RecordId> visited{start};
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const std::optional<RecordId> next = lattice.link(visited.back(), link_slot(stops[i - 1], stops[i]));
    if (!next || lattice.record(*next).branch != triple_branches.at(stops[i])) break;
    visited.push_back(*next);
  }
  return visited;
}

}  // namespace bbg::lattice
