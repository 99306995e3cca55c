"""The fixed rules agree with networkx on air-routes, and their proofs give the same bits."""

import collections
import math

import networkx

from harness import shared_data
from query_peers import QueryTest, air_routes


class AgainstNetworkx(QueryTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.graph = networkx.DiGraph()
        cls.graph.add_weighted_edges_from((row["from"], row["to"], int(row["dist"] or 1)) for row in air_routes("edges"))

    def fill(self):
        self.bbg("ingest", shared_data("air-routes/air-routes-latest-edges.csv"), "--amount", "dist")

    def undirected(self, merge, weighted=True):
        """A pair weighs `merge` of the weights of its directions."""
        weights = collections.defaultdict(list)
        for source, target, weight in self.graph.edges(data="weight"):
            weights[min(source, target), max(source, target)].append(weight if weighted else 1)
        return networkx.Graph((*pair, {"weight": merge(both)}) for pair, both in weights.items())

    def test_page_rank(self):
        self.assertIn(0, dict(self.graph.out_degree).values())
        for options, graph, alpha in (("", self.graph, 0.85), (", undirected: true, theta: 0.6", self.undirected(min), 0.6)):
            with self.subTest(options):
                expected = networkx.pagerank(graph, alpha, weight=None, tol=1e-15, max_iter=1000)
                rows = self.query(f"?[node, rank] <~ PageRank(*axon[], epsilon: 1e-12, iterations: 1000{options})")
                self.assertEqual([row["node"] for row in rows], sorted(expected))
                self.assertLess(sum(abs(row["rank"] - expected[row["node"]]) for row in rows), 1e-9)

    def test_shortest_paths_to_every_node(self):
        starts = ["3", "49"]
        for options, graph in (("", self.graph), (", undirected: true", self.undirected(min))):
            with self.subTest(options):
                call = f"?[start, goal, cost, path] <~ ShortestPathDijkstra(*axon[], starts[]{options})"
                rows = self.query(f"starts[s] := s in $starts  {call}", {"starts": starts})
                costs = {start: networkx.single_source_dijkstra_path_length(graph, start) for start in starts}
                expected = [(start, goal, costs[start].get(goal, math.inf)) for start in starts for goal in sorted(graph)]
                self.assert_same_rows([(row["start"], row["goal"], row["cost"]) for row in rows], expected)
                for start, goal, cost, path in map(dict.values, rows):
                    if cost == math.inf:
                        self.assertEqual(path, [])
                    else:
                        self.assertEqual((path[0], path[-1]), (start, goal))
                        self.assertEqual(networkx.path_weight(graph, path, "weight"), cost)

    def test_all_paths_with_the_fewest_hops(self):
        goals = ["55", "65", "1200"]
        rows = self.query(
            """starts[s] <- [['3']]
               goals[g] := g in $goals
               ?[start, goal, cost, path] <~ ShortestPathDijkstra(*axon{from, to}, starts[], goals[], keep_ties: true)""",
            {"goals": goals},
        )
        expected = [path for goal in goals for path in networkx.all_shortest_paths(self.graph, "3", goal)]
        self.assertGreater(len(expected), 2 * len(goals))
        self.assert_same_rows(sorted(row["path"] for row in rows), sorted(expected))

    def test_louvain_comes_within_two_percent_of_networkxs_modularity(self):
        for arguments, graph in (
            ("*axon[]", self.graph),
            ("*axon{from, to}, undirected: true", self.undirected(sum, weighted=False)),
        ):
            with self.subTest(arguments):
                communities = collections.defaultdict(set)
                for row in self.query(f"?[labels, node] <~ CommunityDetectionLouvain({arguments})"):
                    communities[row["labels"][0]].add(row["node"])
                theirs = networkx.community.louvain_communities(graph, seed=1)
                ours, expected = (networkx.community.modularity(graph, each) for each in (communities.values(), theirs))
                self.assertGreater(ours, 0.98 * expected)

    def test_an_algorithm_reads_a_rule_and_feeds_another(self):
        rows = self.query(
            """long[a, b] := *axon{from: a, to: b, weight}, weight > 4000
               ranks[node, rank] <~ PageRank(long[], iterations: 200, epsilon: 1e-10)
               ?[node, rank] := ranks[node, rank], *axon{from: '3', to: node}  :order -rank  :limit 5"""
        )
        long = networkx.DiGraph((a, b) for a, b, weight in self.graph.edges(data="weight") if weight > 4000)
        ranks = networkx.pagerank(long, tol=1e-13, max_iter=1000)
        expected = sorted(ranks.keys() & self.graph["3"], key=ranks.get, reverse=True)[:5]
        self.assertEqual([row["node"] for row in rows], expected)
