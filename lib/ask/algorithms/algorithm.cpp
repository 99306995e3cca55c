#include "bbg/ask/algorithms/algorithm.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "bbg/ask/algorithms/dijkstra.h"
#include "bbg/ask/algorithms/louvain.h"
#include "bbg/ask/algorithms/numbered_graph.h"
#include "bbg/ask/algorithms/page_rank.h"
#include "bbg/base/bytes.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// Reads a call's options. Each method leaves `target` alone if the call does not give that option.
class OptionReader {
 public:
  explicit OptionReader(const AlgorithmCall& call) : call_(call) {}

  void flag(std::string_view name, bool& target) {
    const auto is_flag = [](const Datum& value) { return value.is<bool>(); };
    if (const Datum* value = find(name, "true or false", is_flag)) target = value->truth();
  }

  void fraction(std::string_view name, double& target) {
    const auto is_fraction = [](const Datum& value) {
      return value.is_number() && value.real() >= 0 && value.real() <= 1;
    };
    if (const Datum* value = find(name, "a number from 0 to 1", is_fraction)) target = value->real();
  }

  void count(std::string_view name, std::uint64_t& target) {
    const auto is_count = [](const Datum& value) { return value.is<std::int64_t>() && value.integer() > 0; };
    if (const Datum* value = find(name, "an integer from 1 up", is_count))
      target = static_cast<std::uint64_t>(value->integer());
  }

  void refuse_others() const {
    for (const auto& [name, value] : call_.options) {
      if (std::ranges::count(known_, name) == 0)
        call_.place.fail(call_.name, " has no option ", quote(name), suggestion(name, known_));
    }
  }

 private:
  const Datum* find(std::string_view name, std::string_view expected, bool (*fits)(const Datum&)) {
    known_.push_back(name);
    const auto given = call_.options.find(name);
    if (given == call_.options.end()) return nullptr;
    if (!fits(given->second))
      call_.place.fail("option ", quote(name), " must be ", expected, ", not ", given->second.mention());
    return &given->second;
  }

  const AlgorithmCall& call_;
  std::vector<std::string_view> known_;
};

void add_row(TermTable& rows, std::initializer_list<Term> row, Budget& budget) {
  budget.work(1);
  budget.hold(rows.row_bytes());
  rows.insert(TermRow(row.begin(), row.size()));
}

/// An algorithm whose first input lists edges. Any other inputs list nodes, such as starts and goals.
class GraphAlgorithm : public Algorithm {
 public:
  [[nodiscard]] std::size_t columns_used(std::size_t input) const override { return input == 0 ? 3 : 1; }

  [[nodiscard]] TermTable run(std::span<const TermTable> inputs, Database& database) const final {
    for (std::size_t input = 0; input < inputs.size(); ++input) {
      // A constant rule with no rows may have no columns either.
      if (inputs[input].width() == 0 && inputs[input].size() == 0) continue;
      if (input == 0 && inputs[input].width() < 2)
        call_.place.fail("the edges of ", call_.name, " need two columns, from and to");
      if (inputs[input].width() == 0)
        call_.place.fail("the starts and goals of ", call_.name, " need a column");
    }
    const NodeNumbers numbers(inputs[0], database);
    std::vector<Edge> edges = numbered_edges(inputs[0], numbers, database, call_.place);
    if (undirected_) add_opposites(edges);
    const WeightedGraph graph(numbers.size(), std::move(edges), parallel_, database.budget);
    return rows_for(graph, numbers, inputs.subspan(1), database);
  }

 protected:
  GraphAlgorithm(const AlgorithmCall& call, OptionReader& options, ParallelEdges parallel)
      : call_(call), parallel_(parallel) {
    options.flag("undirected", undirected_);
  }

 private:
  [[nodiscard]] virtual TermTable rows_for(const WeightedGraph& graph, const NodeNumbers& numbers,
                                           std::span<const TermTable> node_inputs,
                                           Database& database) const = 0;

  const AlgorithmCall& call_;
  ParallelEdges parallel_;
  bool undirected_ = false;
};

class PageRankRule final : public GraphAlgorithm {
 public:
  PageRankRule(const AlgorithmCall& call, OptionReader& options)
      : GraphAlgorithm(call, options, ParallelEdges::keep_lightest) {
    options.fraction("theta", options_.theta);
    options.fraction("epsilon", options_.epsilon);
    options.count("iterations", options_.iterations);
  }

  [[nodiscard]] std::size_t columns_used(std::size_t /*input*/) const override { return 2; }

 private:
  TermTable rows_for(const WeightedGraph& graph, const NodeNumbers& numbers,
                     std::span<const TermTable> /*node_inputs*/, Database& database) const override {
    const std::vector<double> ranks = page_rank(graph, options_, database.budget);
    TermTable rows(2);
    for (Node node = 0; node < ranks.size(); ++node)
      add_row(rows, {numbers.term(node), database.term_of(ranks[node])}, database.budget);
    return rows;
  }

  PageRankOptions options_;
};

class DijkstraRule final : public GraphAlgorithm {
 public:
  DijkstraRule(const AlgorithmCall& call, OptionReader& options)
      : GraphAlgorithm(call, options, ParallelEdges::keep_lightest) {
    options.flag("keep_ties", keep_ties_);
  }

 private:
  TermTable rows_for(const WeightedGraph& graph, const NodeNumbers& numbers,
                     std::span<const TermTable> node_inputs, Database& database) const override {
    const std::vector<Node> starts = numbers.named_in(node_inputs[0], database.budget);
    std::vector<Node> goals(graph.nodes());
    std::iota(goals.begin(), goals.end(), 0);
    if (node_inputs.size() > 1) goals = numbers.named_in(node_inputs[1], database.budget);

    TermTable rows(4);
    shortest_routes(graph, starts, goals, keep_ties_, database.budget, [&](const Route& route) {
      Datum::List path;
      path.reserve(route.path.size());
      std::uint64_t bytes = 0;
      for (const Node node : route.path)
        bytes += path.emplace_back(database.value_of(numbers.term(node))).size();
      database.budget.work_on(bytes);
      add_row(rows,
              {numbers.term(route.start), numbers.term(route.goal), database.term_of(route.cost),
               database.term_of(std::move(path))},
              database.budget);
    });
    return rows;
  }

  bool keep_ties_ = false;
};

class LouvainRule final : public GraphAlgorithm {
 public:
  LouvainRule(const AlgorithmCall& call, OptionReader& options)
      : GraphAlgorithm(call, options, ParallelEdges::add_up) {
    options.count("max_iter", options_.max_iter);
    options.fraction("delta", options_.delta);
    options.count("keep_depth", keep_depth_);
  }

 private:
  TermTable rows_for(const WeightedGraph& graph, const NodeNumbers& numbers,
                     std::span<const TermTable> /*node_inputs*/, Database& database) const override {
    const std::vector<Partition> levels = louvain(graph, options_, database.budget);
    TermTable rows(2);
    for (Node node = 0; node < graph.nodes(); ++node) {
      database.budget.work(levels.size());
      Datum::List labels;
      Node community = node;
      for (const Partition& level : levels) {
        community = level[community];
        labels.emplace_back(std::int64_t{community});
      }
      std::ranges::reverse(labels);
      if (labels.size() > keep_depth_) labels.resize(to_size(keep_depth_));
      add_row(rows, {database.term_of(std::move(labels)), numbers.term(node)}, database.budget);
    }
    return rows;
  }

  LouvainOptions options_;
  std::uint64_t keep_depth_ = UINT64_MAX;
};

struct Signature {
  std::string_view name;
  std::size_t least_inputs;
  std::size_t most_inputs;
  std::string_view inputs;
  std::size_t column_count;
  std::string_view columns;
  std::unique_ptr<Algorithm> (*make)(const AlgorithmCall&, OptionReader&);
};

template <class Concrete>
std::unique_ptr<Algorithm> make(const AlgorithmCall& call, OptionReader& options) {
  return std::make_unique<Concrete>(call, options);
}

constexpr std::array<Signature, 3> signatures{{
    {"PageRank", 1, 1, "one relation, its edges", 2, "node, rank", make<PageRankRule>},
    {"ShortestPathDijkstra", 2, 3, "relations of edges, starts and perhaps goals", 4,
     "start, goal, cost, path", make<DijkstraRule>},
    {"CommunityDetectionLouvain", 1, 1, "one relation, its edges", 2, "labels, node", make<LouvainRule>},
}};

const Signature& signature_of(const AlgorithmCall& call) {
  std::vector<std::string_view> names;
  for (const Signature& signature : signatures) {
    if (signature.name == call.name) return signature;
    names.push_back(signature.name);
  }
  const std::string near = suggestion(call.name, names);
  call.place.fail("there is no algorithm ", quote(call.name),
                  near.empty() ? "; there are " + join(names, ", ") : near);
}

}  // namespace

std::unique_ptr<Algorithm> Algorithm::called_by(const AlgorithmCall& call, std::size_t head_columns) {
  const Signature& signature = signature_of(call);
  if (call.inputs.size() < signature.least_inputs || call.inputs.size() > signature.most_inputs)
    call.place.fail(call.name, " takes ", signature.inputs, ", and is given ", call.inputs.size());
  if (head_columns != signature.column_count) {
    call.place.fail(call.name, " gives the columns [", signature.columns, "], but the head has ",
                    head_columns);
  }
  OptionReader options(call);
  std::unique_ptr<Algorithm> algorithm = signature.make(call, options);
  options.refuse_others();
  return algorithm;
}

}  // namespace bbg::ask
