"""`export --facts` writes the facts of a commit as tables and as drawings."""

import json
import shutil
import subprocess
import unittest

import networkx
from harness import BbgTest

AWKWARD = 'a "b" \\N & <c>\nd'
LONG = "a value that is too long for a trible " * 2
FACTS = [
    {"e": "ada", "a": "father", "v": "byron", "type": "entity"},
    {"e": "ada", "a": "title", "v": "comtesse", "lang": "fr"},
    {"e": "anne", "a": "mother", "v": "ada", "type": "entity"},
    {"e": "byron", "a": "born", "v": 1788},
    {"e": "byron", "a": "father", "v": "john", "type": "entity"},
    {"e": "john", "a": "note", "v": LONG},
    {"e": "language", "a": AWKWARD, "v": "ada"},
]
EDGES = sorted((fact["e"], fact["a"], str(fact["v"]) + "@fr" * ("lang" in fact)) for fact in FACTS)


class ExportFacts(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        for facts in (FACTS[3:], FACTS[:3]):
            self.bbg("add", "--format", "facts", "-", stdin="\n".join(map(json.dumps, facts)))
            self.bbg("commit", "-m", "Facts")

    def test_tables_are_those_of_checkout(self):
        self.assertEqual(self.json_lines("export", "--facts"), FACTS)
        self.assertEqual(self.json_lines("export", "--facts", "--at", "HEAD~1"), FACTS[3:])
        self.assertEqual(self.bbg("export", "--facts").out, self.bbg("checkout", "--format", "csv").out)
        self.bbg("export", "--facts", "--particles", status=2)

    def test_a_removed_fact_is_neither_written_nor_followed(self):
        self.bbg("rm", "ada", "father")
        self.bbg("commit", "-m", "Remove")
        self.assertEqual(self.json_lines("export", "--facts"), FACTS[1:])
        self.assertEqual(self.json_lines("export", "--facts", "--around", "ada", "--depth", 3), FACTS[1:3])
        self.assertEqual(self.json_lines("export", "--facts", "--at", "HEAD~1"), FACTS)

    def test_a_neighbourhood_follows_references_both_ways(self):
        for depth, count in {0: 0, 1: 3, 2: 5, 3: 6, 2**63: 6}.items():
            self.assertEqual(self.json_lines("export", "--facts", "--around", "ada", "--depth", depth), FACTS[:count])
        self.assertEqual(self.json_lines("export", "--facts", "--around", "john"), FACTS[4:6])
        self.assertEqual(self.bbg("export", "--facts", "--around", "nobody", "--format", "dot").out, "digraph {\n}\n")

    def test_graphml_gives_networkx_names_and_labels(self):
        graph = networkx.parse_graphml(self.bbg("export", "--facts", "--format", "graphml").out)
        names = dict(graph.nodes(data="name"))
        self.assertEqual(sorted((names[start], label, names[end]) for start, end, label in graph.edges(data="label")), EDGES)
        self.assertEqual(sorted(names[node] for node, kind in graph.nodes(data="kind") if kind == "entity"),
                         ["ada", "anne", "byron", "john", "language"])

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_names_and_labels(self):
        def text_of(item):
            return "\n".join(step["text"] for step in item["_ldraw_"] if step["op"] == "T")

        source = self.bbg("export", "--facts", "--format", "dot").raw
        drawing = json.loads(subprocess.run(["dot", "-Tjson"], input=source, capture_output=True, check=True).stdout)
        names = [text_of(node) for node in drawing["objects"]]
        self.assertEqual(sorted((names[edge["tail"]], text_of(edge), names[edge["head"]]) for edge in drawing["edges"]), EDGES)
        self.assertEqual(sum(node.get("shape") == "box" for node in drawing["objects"]), 4)
