#include "bbg/formats/blanks/partition.h"

namespace bbg::blanks {

Partition::Partition(const TwoSidedGraph& graph, std::vector<std::uint64_t> colours)
    : graph_(graph),
      order_(graph.size),
      cell_of_(graph.size),
      weights_(std::move(colours)),
      is_touched_(graph.size),
      is_balanced_(graph.size - graph.first_side_size == graph.first_side_size) {
  std::iota(order_.begin(), order_.end(), Node{0});
  place_ = order_;
  cells_.push_back(
      {{0, graph.first_side_size}, {graph.first_side_size, graph.size - graph.first_side_size}, 0, false});
  schedule(0);
  for (const Node node : order_) touches_.push_back({0, node, 0});
  split_touched_cells();
  refine(false);
}

void Partition::single_out(Node node, Node candidate) {
  split(std::array{Touch{cell_of_[node], node, 0}, Touch{cell_of_[node], candidate, 0}});
  refine(true);
}

void Partition::undo_to(std::size_t count) {
  for (; cells_.size() > count; cells_.pop_back()) {
    const Cell& cell = cells_.back();
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Node node : members(static_cast<std::uint32_t>(cells_.size() - 1), side))
        cell_of_[node] = cell.parent;
      cells_[cell.parent].size[side] += cell.size[side];
    }
  }
  is_balanced_ = true;
}

void Partition::refine(bool stops_if_unbalanced) {
  for (std::size_t next = 0; next < pending_.size();) {  // Splitting adds to `pending_`.
    const std::uint32_t cell = pending_[next++];
    cells_[cell].is_pending = false;
    if (stops_if_unbalanced && !is_balanced_) continue;
    touch_neighbours(cell);
    split_touched_cells();
  }
  pending_.clear();
}

void Partition::touch_neighbours(std::uint32_t cell) {
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Node node : members(cell, side)) {
      steps_ += 1 + graph_.edges[node].size();
      for (const Edge& edge : graph_.edges[node]) {
        if (!is_touched_[edge.other]) touches_.push_back({cell_of_[edge.other], edge.other, 0});
        is_touched_[edge.other] = true;
        weights_[edge.other] += edge.label;
      }
    }
  }
}

void Partition::split_touched_cells() {
  for (Touch& touch : touches_) {
    touch.weight = std::exchange(weights_[touch.node], 0);
    is_touched_[touch.node] = false;
  }
  std::ranges::sort(touches_, {},
                    [](const Touch& touch) { return std::tuple(touch.cell, touch.weight, touch.node); });
  for_each_run<Touch>(touches_, &Touch::cell, [&](std::span<const Touch> touches) { split(touches); });
  touches_.clear();
}

// `touches` are of one cell, and sorted by weight. The untouched nodes, or else the last run, stay in it.
void Partition::split(std::span<const Touch> touches) {
  const std::uint32_t cell = touches.front().cell;
  const auto first_new = static_cast<std::uint32_t>(cells_.size());
  for_each_run(touches, &Touch::weight, [&](std::span<const Touch> run) {
    if (run.size() < cells_[cell].total()) carve(run);
  });

  // A cell that is still pending has not been looked at as a whole, so none of its parts can be skipped.
  std::uint32_t skipped = cell;
  for (std::uint32_t part = first_new; part < cells_.size() && !cells_[cell].is_pending; ++part) {
    if (cells_[part].total() > cells_[skipped].total()) skipped = part;
  }
  if (skipped != cell) schedule(cell);
  for (std::uint32_t part = first_new; part < cells_.size(); ++part) {
    if (part != skipped) schedule(part);
  }
}

// Moves the nodes to the end of their cell's ranges, which become a new cell.
void Partition::carve(std::span<const Touch> touches) {
  Cell& parent = cells_[touches.front().cell];
  Cell part{{}, {}, touches.front().cell, false};
  for (const Touch& touch : touches) {
    const std::size_t side = graph_.is_first_side(touch.node) ? 0 : 1;
    const std::uint32_t last = parent.start[side] + --parent.size[side];
    const Node displaced = order_[last];
    std::swap(order_[place_[touch.node]], order_[last]);
    std::swap(place_[touch.node], place_[displaced]);
    cell_of_[touch.node] = static_cast<std::uint32_t>(cells_.size());
    ++part.size[side];
  }
  part.start = {parent.start[0] + parent.size[0], parent.start[1] + parent.size[1]};
  if (part.size[0] != part.size[1]) is_balanced_ = false;
  steps_ += touches.size();
  cells_.push_back(part);
}

void Partition::schedule(std::uint32_t cell) {
  cells_[cell].is_pending = true;
  pending_.push_back(cell);
}

}  // namespace bbg::blanks
