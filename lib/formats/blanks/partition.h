// Sorts the nodes of a graph into cells, and splits those until the nodes of each cell have the same number
// of edges of each label into every cell. An isomorphism between the two sides can only match nodes of one
// cell.
//
// When a cell splits, the edges of its largest part are not looked at again (Hopcroft's rule). So the work is
// near-linear even for a long list of equal items, where hashing every node in rounds would be quadratic.
#pragma once

#include "bbg/formats/blanks/blank_graph.h"

namespace bbg::blanks {

class Partition {
 public:
  /// Starts with a cell for each of `colours`, of which each node has one. Keeps a reference to `graph`.
  Partition(const TwoSidedGraph& graph, std::vector<std::uint64_t> colours);

  [[nodiscard]] std::uint32_t cell_of(Node node) const { return cell_of_[node]; }
  [[nodiscard]] std::size_t cell_count() const { return cells_.size(); }
  /// The nodes of the second side that are in the cell of `node`.
  [[nodiscard]] std::span<const Node> candidates_for(Node node) const { return members(cell_of_[node], 1); }
  /// Whether every cell has as many nodes of one side as of the other.
  [[nodiscard]] bool is_balanced() const { return is_balanced_; }
  /// How many nodes and edges have been looked at.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// Gives `node` and one of its several candidates a cell of their own, and splits what that tells apart.
  /// Stops early if the partition loses its balance.
  void single_out(Node node, Node candidate);
  /// Goes back to when there were `count` cells, at which time the partition must have been balanced.
  void undo_to(std::size_t count);

 private:
  /// A range of `order_` for each side.
  struct Cell {
    std::array<std::uint32_t, 2> start;
    std::array<std::uint32_t, 2> size;
    std::uint32_t parent;
    bool is_pending;

    [[nodiscard]] std::size_t total() const { return std::size_t{size[0]} + size[1]; }
  };

  struct Touch {
    std::uint32_t cell;
    Node node;
    std::uint64_t weight;
  };

  [[nodiscard]] std::span<const Node> members(std::uint32_t cell, std::size_t side) const {
    return std::span(order_).subspan(cells_[cell].start[side], cells_[cell].size[side]);
  }

  void refine(bool stops_if_unbalanced);
  void touch_neighbours(std::uint32_t cell);
  void split_touched_cells();
  void split(std::span<const Touch> touches);
  void carve(std::span<const Touch> touches);
  void schedule(std::uint32_t cell);

  const TwoSidedGraph& graph_;
  std::vector<Cell> cells_;
  std::vector<Node> order_;
  std::vector<std::uint32_t> place_;  ///< Of each node in `order_`.
  std::vector<std::uint32_t> cell_of_;
  std::vector<std::uint32_t> pending_;  ///< Cells whose edges may split others.
  std::vector<Touch> touches_;
  std::vector<std::uint64_t> weights_;  ///< For each touched node, a hash of its edges into the current cell.
  std::vector<bool> is_touched_;
  bool is_balanced_;
  std::uint64_t steps_ = 0;
};

}  // namespace bbg::blanks
