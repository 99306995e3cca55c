#include "lanes.h"

#include <algorithm>

namespace bbg::cli {
namespace {

struct Edge {
  std::size_t lane;
  std::size_t goal;
};

/// The lane that awaits `commit`; a new one at the right if none does.
std::size_t lane_for(std::vector<Handle>& lanes, const Handle& commit) {
  const auto lane = static_cast<std::size_t>(std::ranges::find(lanes, commit) - lanes.begin());
  if (lane == lanes.size()) lanes.push_back(commit);
  return lane;
}

void put(std::string& row, std::size_t column, char stroke) {
  row.resize(std::max(row.size(), column + 1), ' ');
  row[column] = row[column] == ' ' || row[column] == stroke ? stroke : 'X';
}

/// Moves each edge one lane towards its goal.
std::string step(std::vector<Edge>& edges) {
  std::string row;
  for (auto& [lane, goal] : edges) {
    if (lane == goal) {
      put(row, 2 * lane, '|');
    } else if (lane > goal) {
      put(row, 2 * lane-- - 1, '/');
    } else {
      put(row, 2 * lane++ + 1, '\\');
    }
  }
  return row;
}

}  // namespace

std::vector<std::string> Lanes::draw(const Handle& commit, std::span<const Handle> parents) {
  const std::size_t own = lane_for(awaited_, commit);
  std::vector<std::string> rows(1);
  std::vector<Handle> next;
  std::vector<Edge> edges;
  for (std::size_t lane = 0; lane < awaited_.size(); ++lane) {
    put(rows.front(), 2 * lane, lane == own ? '*' : '|');
    for (const Handle& goal : lane == own ? parents : std::span<const Handle>(&awaited_[lane], 1)) {
      edges.push_back({lane, lane_for(next, goal)});
    }
  }
  while (std::ranges::any_of(edges, [](const Edge& edge) { return edge.lane != edge.goal; }))
    rows.push_back(step(edges));
  awaited_ = std::move(next);
  return rows;
}

}  // namespace bbg::cli
