#include "bbg/ask/algorithms/louvain.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "bbg/ask/costs.h"

namespace bbg::ask {
namespace {

/// The weight of the edges that leave and enter a node or a community, with those inside it.
struct Strength {
  double out = 0;
  double in = 0;

  void add(const Strength& other) { *this = {out + other.out, in + other.in}; }
  void remove(const Strength& other) { *this = {out - other.out, in - other.in}; }
};

struct Level {
  /// The weight between two nodes, in both directions together. Loops count the same in any community.
  WeightedGraph ties;
  std::vector<Strength> strengths;
};

Level first_level(const WeightedGraph& graph, Budget& budget) {
  std::vector<Strength> strengths(graph.nodes());
  std::vector<Edge> ties;
  for (const Edge& edge : graph.edges()) {
    strengths[edge.from].out += edge.weight;
    strengths[edge.to].in += edge.weight;
    if (edge.from != edge.to) ties.push_back(edge);
  }
  add_opposites(ties);
  return {{graph.nodes(), std::move(ties), ParallelEdges::add_up, budget}, std::move(strengths)};
}

Level merged(const Level& level, const Partition& partition, std::size_t communities, Budget& budget) {
  std::vector<Strength> strengths(communities);
  for (Node node = 0; node < partition.size(); ++node) strengths[partition[node]].add(level.strengths[node]);
  std::vector<Edge> ties;
  for (const Edge& tie : level.ties.edges()) {
    if (partition[tie.from] != partition[tie.to])
      ties.push_back({partition[tie.from], partition[tie.to], tie.weight});
  }
  return {{communities, std::move(ties), ParallelEdges::add_up, budget}, std::move(strengths)};
}

/// Moves the nodes of one level between communities. Each starts in its own, which has its number.
class Mover {
 public:
  Mover(const Level& level, double total_weight)
      : level_(level),
        total_weight_(total_weight),
        partition_(level.ties.nodes()),
        strengths_(level.strengths),
        weight_to_(level.ties.nodes()) {
    std::iota(partition_.begin(), partition_.end(), 0);
  }

  /// Returns the modularity gained.
  double pass() {
    double gained = 0;
    for (Node node = 0; node < partition_.size(); ++node) gained += move(node);
    return gained / total_weight_;
  }

  [[nodiscard]] Partition renumbered() const {
    std::vector<std::optional<Node>> numbers(partition_.size());
    Node next = 0;
    Partition partition = partition_;
    for (Node& community : partition) {
      if (!numbers[community]) numbers[community] = next++;
      community = *numbers[community];
    }
    return partition;
  }

 private:
  double move(Node node) {
    for (const Edge& tie : level_.ties.edges_from(node)) {
      std::optional<double>& weight = weight_to_[partition_[tie.to]];
      if (!weight) nearby_.push_back(partition_[tie.to]);
      weight = weight.value_or(0) + tie.weight;
    }
    const Node home = partition_[node];
    strengths_[home].remove(level_.strengths[node]);
    const double home_score = score(node, home);
    Node best = home;
    double best_score = home_score;
    for (const Node community : nearby_) {
      const double offered = score(node, community);
      if (offered > best_score || (offered == best_score && best != home && community < best)) {
        best = community;
        best_score = offered;
      }
      weight_to_[community].reset();
    }
    nearby_.clear();
    strengths_[best].add(level_.strengths[node]);
    partition_[node] = best;
    return best_score - home_score;
  }

  /// The weight between `node` and `community`, less what chance would put there. Dividing first avoids
  /// overflow.
  [[nodiscard]] double score(Node node, Node community) const {
    const Strength& own = level_.strengths[node];
    const Strength& theirs = strengths_[community];
    return weight_to_[community].value_or(0) -
           (own.out * (theirs.in / total_weight_) + own.in * (theirs.out / total_weight_));
  }

  const Level& level_;
  double total_weight_;
  Partition partition_;
  std::vector<Strength> strengths_;
  /// The weight from the node that is being moved to each community in `nearby_`.
  std::vector<std::optional<double>> weight_to_;
  std::vector<Node> nearby_;
};

}  // namespace

std::vector<Partition> louvain(const WeightedGraph& graph, const LouvainOptions& options, Budget& budget) {
  double total_weight = 0;
  for (const Edge& edge : graph.edges()) total_weight += edge.weight;

  std::vector<Partition> partitions;
  for (Level level = first_level(graph, budget);;) {
    const std::size_t nodes = level.ties.nodes();
    budget.hold(nodes * bytes_of::louvain_node);
    Mover mover(level, total_weight);
    for (std::uint64_t pass = 0; total_weight > 0 && pass < options.max_iter; ++pass) {
      budget.work(nodes + level.ties.edges().size());
      if (mover.pass() <= options.delta) break;
    }
    Partition partition = mover.renumbered();
    const std::size_t communities = nodes == 0 ? 0 : std::size_t{std::ranges::max(partition)} + 1;
    if (communities == nodes) {
      if (partitions.empty()) partitions.push_back(std::move(partition));
      return partitions;
    }
    level = merged(level, partition, communities, budget);
    partitions.push_back(std::move(partition));
  }
}

}  // namespace bbg::ask
