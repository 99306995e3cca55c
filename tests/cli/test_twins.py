"""Merging branches that each ran `ingest --replace`: equal links that both added count once."""

import json
from collections import Counter

from test_reference_operations import ALICE, FOUNDER, OperationsTest


class Twins(OperationsTest):
    """A link is written as its two one-letter ends."""

    def setUp(self):
        super().setUp()
        self.run_as(FOUNDER, "init")
        self.replace("main", "ab", "bc")
        for branch in ("x", "y"):
            self.run_as(FOUNDER, "branch", branch)

    def on(self, branch, *words, key=FOUNDER, **options):
        self.run_as(FOUNDER, "switch", branch)
        return self.run_as(key, *words, **options)

    def replace(self, branch, *links, key=FOUNDER):
        self.on(branch, "ingest", "--replace", "-", key=key, stdin=json.dumps([[*link] for link in links]) if links else "from,to\n")

    def weights(self):
        return Counter({row["from"] + row["to"]: row["weight"] for row in self.json_lines("export")})

    def merge(self, branch, other, *expected):
        self.on(branch, "merge", other)
        self.assertEqual(self.weights(), Counter(expected))
        held = [row["from"] + row["to"] for key in (FOUNDER, ALICE) for row in self.wallet(key)]
        self.assertEqual(Counter(held), Counter(expected))

    def check_history(self):
        self.on("main", "fsck", "--replay")
        self.check_roots()
        proof = self.bbg("prove", "transition", "HEAD").raw
        self.bbg("verify", "-", "transition", "HEAD", "--root", self.root(), stdin=proof)

    def test_the_same_change_on_both_sides_merges_to_that_change(self):
        self.replace("main", "ab", "cd", "de", "de", "mm")
        self.replace("x", "ab", "cd", "de", "de", "de", "xx")
        self.merge("main", "x", "ab", "cd", "de", "de", "de", "mm", "xx")
        self.assertEqual(self.rows("neuron", self.neurons[FOUNDER].hex())[0]["stake"], 7)
        self.assertEqual(self.bbg("show").out.count("->"), 2)
        self.check_history()

    def test_unmarked_links_and_those_of_other_neurons_or_amounts_add_up(self):
        self.replace("main", "ab", "bc", "cd", "de", "ef")
        self.replace("x", "cd", key=ALICE)
        self.on("x", "ingest", "--replace", "-", stdin="a b\nb c\ne f 2\n")
        self.on("x", "link", "d", "e")
        self.on("main", "merge", "x")
        self.assertEqual(self.weights(), {"ab": 1, "bc": 1, "cd": 2, "de": 2, "ef": 3})

    def test_a_link_that_one_side_added_and_removed_again_stays(self):
        for branch in ("main", "x"):
            self.replace(branch, "cd")
        self.replace("x")
        self.merge("main", "x", "cd")

    def test_taking_back_either_twin_later_takes_back_the_link(self):
        for branch in ("main", "x", "y"):
            self.replace(branch, "cd", "de")
        self.merge("x", "y", "cd", "de")
        self.merge("main", "x", "cd", "de")
        self.replace("y", "de")
        self.merge("main", "y", "de")
        self.check_history()
        self.on("main", "unlink", "d", "e")
        self.merge("y", "main")
        self.merge("main", "y")
        self.check_history()

    def test_a_twin_that_was_taken_back_before_the_merge_arrives_stays_gone(self):
        for branch in ("main", "x"):
            self.replace(branch, "cd", "de")
        self.merge("x", "main", "cd", "de")
        self.replace("main", "de")
        self.merge("main", "x", "de")
        self.check_history()

    def test_criss_cross_merges_keep_one_of_each(self):
        for branch in ("main", "x"):
            self.replace(branch, "cd", "de", "de")
        self.merge("main", "x", "cd", "de", "de")
        self.merge("x", "main~1", "cd", "de", "de")
        self.replace("x", "de", "de", "ef")
        self.replace("main", "cd", "de", "de", "ef")
        self.merge("main", "x", "de", "de", "ef")
        self.check_history()

    def test_a_second_copy_is_no_twin_of_a_link_that_both_sides_had(self):
        for branch in ("main", "x"):
            self.replace(branch, "cd")
        self.merge("main", "x", "cd")
        self.replace("x", "cd", "cd")
        self.merge("main", "x", "cd", "cd")

    def test_edgesets_lose_the_spent_twins(self):
        def edges():
            self.on("main", "edgeset", "commit")
            return sorted(row["from"] + row["to"] for row in self.rows("edgeset", "neuron", self.neurons[FOUNDER].hex()))

        for branch in ("main", "x"):
            self.replace(branch, "cd", "de")
        self.merge("main", "x", "cd", "de")
        self.assertEqual(edges(), ["cd", "de"])
        self.replace("x", "de")
        self.merge("main", "x", "de")
        self.assertEqual(edges(), ["de"])

    def test_branches_that_follow_one_changing_file_merge_to_it(self):
        pairs = [p + q for p in "abc" for q in "abc"]
        for _ in range(8):
            wanted = self.rng.choices(pairs, k=6)
            first, *others = self.rng.sample(["main", "x", "y"], 3)
            for branch in (first, *others):
                self.replace(branch, *wanted)
            for branch in others:
                self.merge(first, branch, *wanted)
            for branch in others:
                self.merge(branch, first, *wanted)
        self.check_history()
