"""Epochs, beside networkx."""

import csv

import networkx
from harness import BbgTest, shared_data


class Epochs(BbgTest):
    def test_rank_agrees_with_networkx_on_air_routes(self):
        edges = shared_data("air-routes/air-routes-latest-edges.csv")
        graph = networkx.MultiDiGraph()
        with edges.open(newline="") as file:
            graph.add_weighted_edges_from((row["~from"], row["~to"], int(row["dist:int"] or 1)) for row in csv.DictReader(file))
        expected = networkx.pagerank(graph, tol=1e-14, max_iter=1000)

        self.bbg("init")
        self.bbg("ingest", edges, "--amount", "dist")
        self.bbg("epoch")
        ranks = {row["name"]: row["rank"] / 1e12 for row in self.json_lines("export", "--particles")}
        self.assertEqual(ranks.keys(), expected.keys())
        self.assertLess(sum(abs(ranks[node] - expected[node]) for node in expected), 1e-6)
        (neuron,) = self.rows("neuron", self.json("key", "show")["neuron"])
        self.assertAlmostEqual(neuron["karma"] / 1e12, sum(expected[node] for node, count in graph.in_degree if count), delta=1e-6)

    def test_nothing_decays_unless_the_founder_said_so(self):
        for folder, rules, weight in (("plain", [], 1000), ("fading", ["--decay", "0.95"], 902)):
            self.bbg("init", folder, *rules)
            here = {"cwd": self.folder / folder}
            self.bbg("link", "a", "b", "--amount", 1000, **here)
            self.assertEqual([self.json("epoch", **here)["epoch"] for _ in range(2)], [1, 2])
            self.assertEqual(self.rows("axon", "a", "b", **here)[0]["weight"], weight)
            self.assertEqual(self.rows("ledger", **here)[0]["decay_pool"], 1000 - weight)

    def test_a_decay_that_cannot_be_kept_exactly_is_refused(self):
        for alpha in ("0", "-0.5", "1.1", "0.9999999", "0,5", "90%"):
            self.assertIn("--decay", self.bbg("init", "--decay", alpha, status=2).err)
        self.assertEqual(list(self.folder.iterdir()), [])
