"""What each kind of source finds, against plain models, and searches inside queries."""

import json
import math
import os
import random
from collections import Counter, defaultdict

import numpy

from harness import BbgTest


class SearchTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def build(self, name, kind, *options):
        self.bbg("source", "create", name, "--type", kind, *options)
        return self.bbg("source", "update", name)

    def found(self, name, text, *options):
        return [hit["e"] for hit in self.json_lines("search", name, *options, "--", text)]

    def query(self, text, **parameters):
        options = [word for name, value in parameters.items() for word in ("--param", f"{name}={json.dumps(value)}")]
        return [tuple(row.values()) for row in self.json_lines("query", text, *options)]


def bm25(documents, words, k1, b):
    mean = sum(map(len, documents.values())) / len(documents)
    scores = Counter()
    for word in set(words):
        holders = [name for name, text in documents.items() if word in text]
        rarity = math.log(1 + (len(documents) - len(holders) + 0.5) / (len(holders) + 0.5))
        for name in holders:
            times = documents[name].count(word)
            scores[name] += rarity * times * (k1 + 1) / (times + k1 * (1 - b + b * len(documents[name]) / mean))
    return scores


class Words(SearchTest):
    def test_scores_match_the_formula(self):
        rng = random.Random(25)
        vocabulary = [f"w{i}" for i in range(60)]
        pick = lambda most: rng.choices(vocabulary, [1 / (i + 1) for i in range(60)], k=rng.randint(1, most))
        facts = set()
        settings = [(1.2, 0.75), (0, 0.5), (3, 0), (0.4, 1)]
        for i, (k1, b) in enumerate(settings):
            self.build(f"s{i}", "bm25", "--fields", "title,body", *(["--k1", k1, "--b", b] if i else []))
        for _ in range(3):
            new = [(f"d{rng.randrange(120)}", rng.choice(["title", "body", "other"]), " ".join(pick(30))) for _ in range(150)]
            self.commit_facts(*({"id": e, a: v} for e, a, v in new))
            self.bbg("source", "update")
            facts.update(new)
        documents = defaultdict(list)
        for e, a, v in facts:
            if a != "other":
                documents[e] += v.split()

        for i, (k1, b) in enumerate(settings):
            for words in [["w0"], ["w59", "absent"], ["w3", "w3"]] + [pick(5) for _ in range(5)]:
                hits = self.json_lines("search", f"s{i}", *words, "-k", 1000)
                expected = bm25(documents, words, k1, b)
                self.assertCountEqual([hit["e"] for hit in hits], expected)
                for hit in hits:
                    self.assertAlmostEqual(hit["score"], expected[hit["e"]], delta=1e-12)
                self.assertEqual(hits, sorted(hits, key=lambda hit: (-hit["score"], hit["e"])))
            self.assertEqual(self.json_lines("search", f"s{i}", *words), hits[:10])

    def test_search_text_stays_text(self):
        self.commit_facts({"id": "a", "t": "salt and pepper"}, {"id": "b", "t": "not near"}, {"id": "c", "t": "salty"},
                          {"id": "\x1b[31m", "t": "escape"})
        self.build("s", "bm25")
        for text, expected in [("salt NOT pepper", "ab"), ("AND", "a"), ("NEAR(salt", "ab"), ("salt*", "a"),
                               ('"pepper salt', "a"), ("text:salty", "c"), ("-salty", "c"), ("^pepper", "a"),
                               ("'; DROP TABLE texts; -- salty", "c"), ("", ""), ('"" () *', "")]:
            self.assertCountEqual(self.found("s", text), expected, text)
        self.assertEqual(self.query("?[e] := ~s{e | query: 'near\\u0000salty'}"), [("b",), ("c",)])
        self.assertNotIn("\x1b", self.bbg("search", "s", "escape").out)

    def test_case_accents_and_stems(self):
        self.commit_facts({"id": "a", "t": "Ñandú running in ZÜRICH"}, {"id": "b", "t": "Москва runs"},
                          {"id": "long", "t": "x" * 40000})
        self.build("plain", "bm25")
        self.build("stems", "bm25", "--stem")
        self.assertEqual([self.found("plain", text) for text in ("nandu", "zurich", "МОСКВА", "run", "x" * 40000)],
                         [["a"], ["a"], ["b"], [], ["long"]])
        self.assertEqual(self.found("stems", "run"), ["b", "a"])

    def test_particles_and_fields(self):
        self.ingest(("green tea", "text:cid:tea"), ("coffee", "cid:" + "1" * 64))
        self.bbg("link", "black tea", "coffee", "--private")
        self.commit_facts({"id": "pot", "holds, often": "tea"}, {"id": "coffee", "unlike": "tea"})
        self.build("all", "bm25")
        self.build("particles", "bm25", "--particles")
        self.build("field", "bm25", "--fields", "holds,, often")
        particles = ["green tea", "black tea", "text:cid:tea"]
        self.assertCountEqual(self.found("all", "tea"), particles + ["pot", "coffee"])
        self.assertCountEqual(self.found("particles", "tea"), particles)
        self.assertEqual(self.found("field", "tea"), ["pot"])
        self.assertEqual(self.query("?[from, to] := ~particles{e: to | query: 'tea'}, *axon{from, to}"),
                         [("green tea", "text:cid:tea")])


class Vectors(SearchTest):
    def commit_vectors(self, vectors):
        lines = (json.dumps({"id": i, "v": vector}) for i, vector in enumerate(vectors.tolist()))
        self.bbg("add", self.write("vectors.jsonl", "\n".join(lines)), "--vectors", "v")
        self.bbg("commit", "-m", "Vectors")

    def check_recall(self, metric, count, placeholders=0):
        rng = numpy.random.default_rng(10)
        centres = rng.normal(size=(100, 32))
        draw = lambda n: (centres[rng.integers(100, size=n)] + 0.5 * rng.normal(size=(n, 32))).round(4)
        vectors, queries = draw(count), draw(100)
        vectors[rng.integers(count, size=placeholders)] = 0
        self.commit_vectors(vectors)
        self.build("near", "hnsw", "--fields", "v", "--metric", metric)
        rows = self.query("?[i, e, score, distance] := i in $places, ~near{e, score, distance | query: get($all, i)}",
                          places=list(range(100)), all=queries.tolist())
        self.assertEqual(len(rows), 1000)
        if metric == "cosine":
            unit = lambda each: each / numpy.linalg.norm(each, axis=1, keepdims=True)
            distances = 1 - unit(queries) @ unit(vectors).T
        else:
            distances = numpy.array([numpy.linalg.norm(vectors - query, axis=1) for query in queries])
        for i, e, score, distance in rows:
            self.assertAlmostEqual(distance, distances[i, int(e)], delta=1e-5)
            self.assertAlmostEqual(score, 1 - distance if metric == "cosine" else 1 / (1 + distance))
        tenth = numpy.partition(distances, 9, axis=1)[:, 9]
        self.assertGreaterEqual(sum(distances[i, int(e)] <= tenth[i] for i, e, _, _ in rows) / len(rows), 0.95)

    def test_recall_by_cosine(self):
        self.check_recall("cosine", 2000 if os.environ.get("BBG_SANITIZE") else 100_000)

    def test_recall_by_distance_among_many_equal_vectors(self):
        count = 2000 if os.environ.get("BBG_SANITIZE") else 20_000
        self.check_recall("l2", count, placeholders=count // 5)
        self.assertEqual({hit["distance"] for hit in self.json_lines("search", "near", [0] * 32, "-k", 300)}, {0})

    def test_spellings_and_values_that_are_no_vectors(self):
        good = {"a": "[1, 0]", "b": " 0.9\t1e-1 ", "c": "0,1", "7": "[-1.0 0]"}
        bad = {"d": "[1, 2, 3]", "e": "[0, 0]", "f": "[1, nan]", "g": "0,5 0,5", "h": "[1, 1e30]", "i": "[1,]", "j": ""}
        self.commit_facts(*({"id": e, "v": v} for e, v in (good | bad).items()))
        warnings = self.build("near", "hnsw", "--fields", "v", "--dimensions", 2).err
        self.assertEqual(warnings.count("left out 'v' of"), 3)
        self.assertIn("left out 4 more values", warnings)
        for text in ("[2, 0]", "2 0", "a"):
            self.assertEqual(self.found("near", text), ["a", "b", "c", "7"])
        self.assertEqual([self.found("near", text, "-k", 1) for text in ("7", "8", "nobody")], [["7"], [], []])
        self.assertEqual(self.json("search", "near", "-", "-k", 1, stdin="[0, 3]\n")["e"], "c")
        for text, cause in [("[1]", "has 1 number"), ("[0, 0.0]", "no direction"), ("[1, x]", "not a vector")]:
            self.assertIn(cause, self.bbg("search", "near", text, status=2).err)
        self.assertEqual(self.query("?[x, e] := *v[x, w], ~near{e | query: w, k: 1}"), [(e, e) for e in sorted(good)])

    def test_a_json_array_needs_vectors(self):
        self.commit_facts({"id": "a", "v": [1, 2]})
        self.assertIn("'bbg add --vectors'", self.build("near", "hnsw", "--fields", "v").err)
        self.assertEqual(self.found("near", "[1, 2]"), [])
        added = self.bbg("add", "-", "--vectors", "v,w", stdin='{"id": "b", "v": [2, 2.50, 2], "x": [3, 3]}')
        self.assertRegex(added.err, "^[^\n]*no array under 'w'[^\n]*\n$")
        self.bbg("commit", "-m", "A vector")
        self.assertEqual(self.query("?[a, v] := *fact['b', a, v]"), [("v", "[2,2.50,2]"), ("x", 3)])
        self.assertRegex(self.bbg("add", "-", "--vectors", "v", stdin='{"id": "c",\n"v": [1, null]}', status=2).err,
                         ":2.*only numbers")

    def test_an_entity_with_many_vectors_counts_once(self):
        self.commit_facts({"id": "crowd", "v": [f"[{i / 1000}, 0]" for i in range(600)]},
                          *({"id": f"far{i}", "v": f"[{i}, 1]"} for i in range(5, 400)))
        self.build("near", "hnsw", "--fields", "v", "--metric", "l2")
        self.assertEqual(self.found("near", "[0, 0]", "-k", 3, "--ef", 4), ["crowd", "far5", "far6"])


class Names(SearchTest):
    def test_a_lattice_finds_the_facts_of_a_word_in_each_role(self):
        rng = random.Random(3)
        words = [f"w{i}" for i in range(12)] + ["a word that is too long to fit inside a record"]
        facts = {tuple(rng.choices(words, k=3)) for _ in range(500)}
        self.commit_facts(*({"e": e, "a": a, "v": v} for e, a, v in facts))
        self.build("all", "lattice")
        self.build("some", "lattice", "--fields", "w1,w2")
        for word in words + ["absent"]:
            expected = [(*fact, role) for i, role in enumerate(("noun", "verb", "modifier"))
                        for fact in sorted(facts) if fact[i] == word]
            hits = lambda *options: [(hit["e"], hit["a"], hit["v"], hit["role"]) for hit in self.json_lines("search", *options, word)]
            self.assertEqual(hits("all"), expected)
            self.assertEqual(hits("all", "-k", 45), expected[:45])
            self.assertEqual(hits("some"), [row for row in expected if row[1] in ("w1", "w2")])


class InQueries(SearchTest):
    def setUp(self):
        super().setUp()
        self.commit_facts({"id": "ash", "text": "grey bark", "next": "red"}, {"id": "oak", "text": "red red bark", "next": "green"},
                          {"id": "yew", "text": "green", "next": "green"}, {"id": "fig", "text": "sweet", "next": "grey"})
        self.build("s", "bm25", "--fields", "text")

    def test_hits_join_like_any_relation(self):
        for text, expected in [
            ("?[e, n] := ~s{e | query: 'bark'}, *next[e, n]", [("ash", "red"), ("oak", "green")]),
            ("?[e] := ~s{e | k: 2 - 1, query: 'b' ++ 'ark'}", [("ash",)]),
            ("?[x, e] := ~s{e | query}, *next[x, query]", [("ash", "oak"), ("fig", "ash"), ("oak", "yew"), ("yew", "yew")]),
            ("?[e] := ~s{e | query: q}, *next[e, q]", [("yew",)]),
            ("?[e] := *text[e, _], not ~s{e | query: 'bark'}", [("fig",), ("yew",)]),
            ("?[w] := w in ['red', 'blue'], not ~s{| query: w}", [("blue",)]),
            ("?[w, count(e)] := w in ['red', 'bark'], ~s{e | query: w}", [("bark", 2), ("red", 1)]),
            ("?[count(w)] := w = 'bark', ~s{| query: w}", [(2,)]),
            ("?[e] := ~s{e | query: 'sweet'} or ~'s:main'{e | query: 'green'}", [("fig",), ("yew",)]),
            ("r[e] <- [['fig']]; r[e] := r[x], *next[x, w], ~s{e | query: w ++ '!'}; ?[e] := r[e]",
             [("ash",), ("fig",), ("oak",), ("yew",)]),
        ]:
            with self.subTest(text):
                self.assertEqual(self.query(text), expected)
        self.assertEqual(self.query("?[e, score] := ~s{e, score | query: $q} :order -score", q="red bark"),
                         [(hit["e"], hit["score"]) for hit in self.json_lines("search", "s", "red bark")])

    def test_faults(self):
        for body, cause in [
            ("~t{e | query: 'x'}", "query:1:9: there is no source 't:main'"),
            ("~s{e, rank | query: 'x'}", "no column 'rank'"),
            ("~s{e | k: 1}", "needs a query"),
            ("~s{e | query: q}", "nothing binds 'q'"),
            ("~s{e | query: e}", "nothing binds 'e'"),
            ("~s{e | query: e ++ 'x'}", "query:1:9: the query of this search comes from a cycle"),
            ("~s{e | query: q}, ~s{e: q | query: e}", "query:1:9: the query of this search comes from a cycle"),
            ("~s{e | query: q}, path(e, 'text*', q)", "query:1:9: the query of this search comes from a cycle"),
            ("*text[e, _], not ~s{e | query: q}", "nothing binds 'q'"),
            ("~s{e | query: 'x', k: 0}", "from 1"),
            ("~s{e | query: 'x', radius: 1}", "no option 'radius'"),
            ("~s{e | query: 'x', query: 'y'}", "given twice"),
            ("~s{e | query: 'x', ef: 9}", "only an hnsw source"),
            ("~s{e | query: [1]}", "searched by a text"),
        ]:
            with self.subTest(body):
                self.assertIn(cause, self.bbg("query", f"?[e] := {body}", status=2).err)

    def test_no_proof_covers_a_search(self):
        text = "?[e] := ~s{e | query: 'bark'}"
        for command in (["prove", "query", text, "-o", "p"], ["get", "query", text], ["query", text, "--since", "HEAD~1"]):
            self.assertIn("not covered by proofs", self.bbg(*command, status=2).err)
