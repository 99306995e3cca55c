#include "bbg/ask/algorithms/algorithm.h"

#include <set>

#include "bbg/base/text.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using ask::Datum;
using Rows = std::vector<Datum::List>;

class NoRelations final : public ask::Database {
 public:
  using Database::Database;

  std::optional<ask::Schema> schema_of(std::string_view /*name*/) override { return std::nullopt; }
  ask::Relation& rows_of(const ask::Projection& /*projection*/) override {
    throw std::logic_error("no rows");
  }
  std::vector<std::string> relation_names() override { return {}; }
};

const std::string page_rank = "?[node, rank] <~ PageRank(e[]";
const std::string to_all = "?[start, goal, cost, path] <~ ShortestPathDijkstra(e[], starts[]";
const std::string to_goals = to_all + ", goals[]";
const std::string louvain = "?[labels, node] <~ CommunityDetectionLouvain(e[]";

class Algorithms : public ::testing::Test {
 protected:
  /// `call` lacks its closing bracket, so that options can be appended. Terms are numbered in row order.
  Rows run(const std::string& call, const std::vector<Rows>& inputs) {
    budget = ask::Budget(limits);
    const ask::Rule rule = ask::Program::parse(call + ")", {}, budget).rules.at(0);
    const auto algorithm =
        ask::Algorithm::called_by(std::get<ask::AlgorithmCall>(rule.body), rule.head.size());
    ask::Dictionary dictionary(budget);
    NoRelations database(dictionary);
    std::vector<ask::TermTable> tables;
    for (const Rows& rows : inputs) {
      const std::size_t width =
          std::min(rows.empty() ? 0 : rows[0].size(), algorithm->columns_used(tables.size()));
      tables.emplace_back(width);
      for (const Datum::List& row : rows) {
        std::vector<ask::Term> terms(width);
        for (std::size_t column = 0; column < width; ++column) terms[column] = database.term_of(row[column]);
        tables.back().insert(terms);
      }
    }
    const ask::TermTable result = algorithm->run(tables, database);
    Rows rows(result.size());
    for (std::size_t row = 0; row < result.size(); ++row) {
      for (const ask::Term term : result[row]) rows[row].push_back(database.value_of(term));
    }
    std::ranges::sort(rows);
    return rows;
  }

  std::string text(const std::string& call, const std::vector<Rows>& inputs) {
    std::vector<std::string> rows;
    for (Datum::List& row : run(call, inputs)) rows.push_back(Datum(std::move(row)).text());
    return join(rows, " ");
  }

  std::string refusal(const std::string& call, const std::vector<Rows>& inputs = {}) {
    return error_of(ErrorKind::invalid_input, [&] { run(call, inputs); });
  }

  std::string stop(const std::string& call, const std::vector<Rows>& inputs) {
    return error_of(ErrorKind::over_limit, [&] { run(call, inputs); });
  }

  ask::Limits limits{.steps = 10'000'000, .bytes = 100'000'000};
  ask::Budget budget;
};

Rows nodes(const Datum::List& values) {
  Rows rows;
  for (const Datum& value : values) rows.push_back({value});
  return rows;
}

Rows random_edges(Random& random, std::uint64_t node_count, std::size_t count, const Datum::List& weights) {
  const auto node = [&] { return static_cast<int>(random.below(node_count)); };
  Rows edges(count);
  for (Datum::List& edge : edges) edge = {node(), node(), random.pick(weights)};
  return edges;
}

TEST_F(Algorithms, BadCallsAreRefusedWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> examples{
      {"?[a, b] <~ Pagerank(e[]", "1:12: there is no algorithm 'Pagerank'; did you mean 'PageRank'?"},
      {"?[a, b] <~ Louvain(e[]", "there are PageRank, ShortestPathDijkstra, CommunityDetectionLouvain"},
      {"?[a] <~ PageRank(e[]", "gives the columns [node, rank], but the head has 1"},
      {page_rank + ", f[]", "takes one relation, its edges, and is given 2"},
      {"?[a, b, c, d] <~ ShortestPathDijkstra(e[]", "and is given 1"},
      {page_rank + ", iteration: 3", "PageRank has no option 'iteration'; did you mean 'iterations'?"},
      {page_rank + ", keep_ties: true", "has no option 'keep_ties'"},
      {page_rank + ", theta: 1.5", "option 'theta' must be a number from 0 to 1"},
      {page_rank + ", iterations: 0", "must be an integer from 1 up"},
      {louvain + ", max_iter: 2.0", "must be an integer from 1 up"},
      {louvain + ", delta: -1", "must be a number from 0 to 1"},
      {to_all + ", undirected: 1", "must be true or false"},
  };
  for (const auto& [call, message] : examples) EXPECT_THAT(refusal(call), HasSubstr(message));
}

TEST_F(Algorithms, BadInputsAreRefused) {
  EXPECT_THAT(refusal(page_rank, {nodes({1})}), HasSubstr("1:18: the edges of PageRank need two columns"));
  EXPECT_THAT(refusal(to_all, {{{1, 2}}, Rows(1)}), HasSubstr("need a column"));
  for (const Datum& weight : Datum::List{-1, "3", Datum(), 1e201})
    EXPECT_THAT(refusal(louvain, {{{1, 2, weight}}}), HasSubstr("must be a number from 0 to 1e200"));
  EXPECT_EQ(refusal(louvain, {{{1, 2, -1}, {2, 3, -2}}}), refusal(louvain, {{{2, 3, -2}, {1, 2, -1}}}));
}

TEST_F(Algorithms, NoEdgesGiveNoRows) {
  EXPECT_EQ(text(page_rank + ", epsilon: 0, iterations: 9223372036854775807", {Rows()}), "");
  EXPECT_EQ(text(to_all, {Rows(), nodes({1})}), "");
  EXPECT_EQ(text(louvain, {Rows()}), "");
}

TEST_F(Algorithms, PageRankSpreadsTheRankOfDeadEnds) {
  const Rows edge{{"a", "b", "no weight"}};
  EXPECT_EQ(text(page_rank + ", theta: 0.5, iterations: 1", {edge}), "['a',0.375] ['b',0.625]");
  EXPECT_EQ(text(page_rank + ", theta: 0.5, iterations: 2", {edge}), "['a',0.40625] ['b',0.59375]");
  EXPECT_EQ(text(page_rank + ", theta: 0.5, epsilon: 0.25", {edge}), "['a',0.40625] ['b',0.59375]");
  EXPECT_NEAR(run(page_rank + ", epsilon: 1e-14, iterations: 99", {edge})[0][1].real(), 1 / 2.85, 1e-13);
}

TEST_F(Algorithms, UndirectedPageRankCountsAPairOnce) {
  EXPECT_EQ(text(page_rank + ", undirected: true", {{{1, 2}, {2, 1}, {2, 3}, {3, 3}}}),
            text(page_rank, {{{1, 2}, {2, 1}, {2, 3}, {3, 2}, {3, 3}}}));
}

TEST_F(Algorithms, DijkstraGivesARowForEachKnownStartAndGoal) {
  const Rows edges{{"a", "b", 1}, {"a", "b", 9}, {"a", "c", 5}, {"b", "c", 1.5}, {"d", "a", 1}};
  EXPECT_EQ(text(to_all, {edges, nodes({"a", "unknown"})}),
            "['a','a',0.0,['a']] ['a','b',1.0,['a','b']] ['a','c',2.5,['a','b','c']] ['a','d',1/0,[]]");
  EXPECT_EQ(text(to_goals + ", undirected: true", {edges, nodes({"c"}), nodes({"d", "unknown"})}),
            "['c','d',3.5,['c','b','a','d']]");
  EXPECT_EQ(text(to_goals, {edges, nodes({"a"}), Rows()}), "");
}

TEST_F(Algorithms, ATieGoesToTheNodeThatWasSettledFirst) {
  EXPECT_EQ(text(to_goals, {{{0, 2}, {2, 3}, {0, 1}, {1, 3}}, nodes({0}), nodes({3})}), "[0,3,2.0,[0,1,3]]");
  EXPECT_EQ(text(to_goals, {{{0, 1, 2}, {1, 3, 1}, {0, 2, 1}, {2, 3, 2}}, nodes({0}), nodes({3})}),
            "[0,3,3.0,[0,2,3]]");
}

/// Tries every path that repeats no node, and keeps the cheapest.
void try_paths(const Rows& edges, const Datum::List& path, double cost, const Datum& goal,
               std::set<Datum::List>& best) {
  if (!best.empty() && cost > best.begin()->at(2).real()) return;
  if (path.back() == goal) {
    if (!best.empty() && cost < best.begin()->at(2).real()) best.clear();
    best.insert({path.front(), goal, cost, path});
    return;
  }
  for (const Datum::List& edge : edges) {
    if (edge[0] != path.back() || std::ranges::count(path, edge[1]) > 0) continue;
    Datum::List longer = path;
    longer.push_back(edge[1]);
    try_paths(edges, longer, cost + edge[2].real(), goal, best);
  }
}

TEST_F(Algorithms, TiedPathsAreThoseThatTryingEveryPathFinds) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const Rows edges = random_edges(random, 7, 16, {0, 0, 1, 1, 2});
    const Rows starts = nodes({edges[0][0], edges[1][0]});
    const Rows goals = nodes({edges[2][1], edges[3][0]});
    std::set<Datum::List> expected;
    std::set<Datum::List> pairs;
    for (const Datum::List& start : starts) {
      for (const Datum::List& goal : goals) {
        std::set<Datum::List> best;
        try_paths(edges, start, 0, goal[0], best);
        if (best.empty()) best.insert({start[0], goal[0], HUGE_VAL, Datum::List()});
        expected.merge(best);
        pairs.insert({start[0], goal[0]});
      }
    }
    ASSERT_EQ(run(to_goals + ", keep_ties: true", {edges, starts, goals}),
              Rows(expected.begin(), expected.end()));
    const Rows untied = run(to_goals, {edges, starts, goals});
    ASSERT_EQ(untied.size(), pairs.size());
    ASSERT_TRUE(std::ranges::includes(expected, untied));
  }
}

TEST_F(Algorithms, APathMayBeAsLongAsTheGraph) {
  constexpr int length = 50'000;
  Rows chain;
  for (int node = 0; node < length; ++node) chain.push_back({node, node + 1});
  const Rows rows = run(to_goals + ", keep_ties: true", {chain, nodes({0}), nodes({length})});
  EXPECT_EQ(rows.at(0).at(3).list().size(), length + 1);
}

/// Triangles of the nodes 0 to 2, 3 to 5 and so on, each linked to the next.
Rows ring_of_triangles(int count) {
  Rows edges;
  for (int first = 0; first < 3 * count; first += 3) {
    edges.insert(edges.end(), {{first, first + 1}, {first + 1, first + 2}, {first + 2, first}});
    edges.push_back({first + 2, (first + 3) % (3 * count)});
  }
  return edges;
}

TEST_F(Algorithms, LouvainLabelsGoFromCoarseToFine) {
  // In so long a ring, modularity is higher for pairs of triangles than for single ones.
  const Rows ring = ring_of_triangles(12);
  Rows expected;
  Rows coarsest;
  for (int node = 0; node < 36; ++node) {
    expected.push_back({Datum::List{node / 6, node / 3}, node});
    coarsest.push_back({Datum::List{node / 6}, node});
  }
  EXPECT_EQ(run(louvain + ", undirected: true", {ring}), expected);
  EXPECT_EQ(run(louvain + ", undirected: true, keep_depth: 1", {ring}), coarsest);
}

TEST_F(Algorithms, LouvainFollowsWeightsAndDirection) {
  EXPECT_EQ(text(louvain, {{{0, 1, 9}, {1, 2, 1}, {2, 3, 9}, {3, 0, 1}}}), "[[0],0] [[0],1] [[1],2] [[1],3]");
  EXPECT_EQ(text(louvain, {{{0, 1, 1e-200}, {1, 2, 1e200}, {2, 3, 0}, {3, 0, 1e200}}}),
            "[[0],0] [[0],3] [[1],1] [[1],2]");
  EXPECT_EQ(text(louvain, {{{0, 1, 0}}}), "[[0],0] [[1],1]");
  // One edge is just what chance would put between a node that only sends and one that only receives.
  EXPECT_EQ(text(louvain, {{{0, 1}}}), "[[0],0] [[1],1]");
  EXPECT_EQ(text(louvain + ", undirected: true", {{{0, 1}}}), "[[0],0] [[0],1]");
}

TEST_F(Algorithms, TheOrderOfRowsChangesNoBitAndNoCost) {
  Random random(2);
  Rows edges = random_edges(random, 40, 300, {0.1, 0.2, 0.3, 0.7, 1});
  Rows starts = nodes({3, 17, 31});
  for (const std::string& call : {page_rank, to_all, to_all + ", keep_ties: true", louvain}) {
    for (const std::string direction : {"", ", undirected: true"}) {
      const auto outcome = [&] {
        random.shuffle(edges);
        random.shuffle(starts);
        const std::string rows = text(call + direction, call.starts_with(to_all) ? std::vector{edges, starts}
                                                                                 : std::vector<Rows>{edges});
        return std::tuple(rows, budget.steps(), budget.bytes());
      };
      const auto first = outcome();
      for (int round = 0; round < 3; ++round) EXPECT_EQ(outcome(), first) << call << direction;
    }
  }
}

TEST_F(Algorithms, TheBudgetStopsEndlessWork) {
  limits.steps = 100'000;
  EXPECT_THAT(stop(page_rank + ", epsilon: 0, iterations: 9223372036854775807", {{{1, 2}}}),
              HasSubstr("steps"));

  // Walking back from 1 tries every order of a clique that weighs nothing, and finds no path in any.
  Rows trap{{0, 1, 0}};
  for (int from = 1; from < 30; ++from) {
    for (int to = 1; to < 30; ++to) trap.push_back({from, to, 0});
  }
  EXPECT_THAT(stop(to_goals + ", keep_ties: true", {trap, nodes({0}), nodes({1})}), HasSubstr("steps"));
}

TEST_F(Algorithms, TheBudgetStopsExponentiallyManyTies) {
  Rows diamonds;
  for (int top = 0; top < 180; top += 3)
    diamonds.insert(diamonds.end(), {{top, top + 1}, {top, top + 2}, {top + 1, top + 3}, {top + 2, top + 3}});
  limits.bytes = 1'000'000;
  EXPECT_EQ(run(to_goals, {diamonds, nodes({0}), nodes({180})}).size(), 1);
  EXPECT_THAT(stop(to_goals + ", keep_ties: true", {diamonds, nodes({0}), nodes({180})}),
              HasSubstr("memory"));
}

}  // namespace
}  // namespace bbg::test
