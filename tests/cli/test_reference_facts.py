"""Checks facts, labels, merges and adoption against tests/reference."""

import itertools
import json
import os
import random
import unittest
from dataclasses import replace

from harness import shared_data
from reference.blake3 import blake3
from reference.checkpoint import Checkpoint
from reference.claim import Claim
from reference.commits import Commit, read_branches
from reference.fact_words import ANY
from reference.history import History
from reference.labels import NUMBER_MARK, Flavour, Label, entity_id
from reference.pile import Pile
from reference.proof import Proof
from reference.prover import Prover, write_witness
from reference.schema import Tree
from reference.source import Number
from reference.tree import tree_hash
from reference.tribles import Attribute, derive_id
from reference.values import BOOLEAN, GEN_ID, LONG_STRING, SCHEMAS, SHORT_STRING
from reference.verifier import TrustedRoot
from reference.witness import KeyRange
from test_reference import KEYS, NOTHING, SEED, TwoVerifiersTest, damage, parse_answer, rearrange, utc

LONG = "A text that does not fit into 32 bytes: Grüße, 世界"
AN_ID = "id:" + "0a" * 16

OBJECTS = f"""
{{"id": "ada", "born": [1815, "1815", 1.8150E3, -0, {10**40}], "alive": [false, true, "true"]}}
{{"id": "ada", "note": ["", "_", "text:x", "{"x" * 32}", "{"x" * 33}", "a\\u0000b", "{LONG}", "byron"]}}
{{"id": "ada", "father": {{"id": "byron", "note": ["\U0001f600", "\uff21", "it's"]}}}}
{{"id": "_", "_": {{"id": "text:x"}}, "{AN_ID}": {{"id": "{AN_ID}"}}, "note": "{AN_ID}"}}
{{"id": "{AN_ID.replace("a", "A")}", "id:{"0" * 32}": 1, "{LONG}": {{"id": "_"}}}}
"""
TRIPLES = f"""
<urn:ada> <urn:title> "comtesse"@fr, "comtesse"@fr-CA, "comtesse", "comtesse"^^<urn:type>, "{LONG}"@de .
<urn:ada> <urn:born> 1815; <urn:knows> [ <urn:title> "{LONG}"^^<urn:type> ] .
"""
NATIVE = {
    "U256BE": ["1815", str(2**256 - 1)],
    "I256LE": ["1815", str(-(2**255))],
    "R256BE": ["-3/4", "0/1"],
    "F64": "1815 -0 100 0.000001 1.5e-7 100000000000000000000 1e+21 5e-324 -inf nan:7ff8000000000001".split(),
    "F256LE": ["-0x0p+0", "0x1p+0", "0x1.8p-3", "0x0.8p-262142", "inf", "nan:" + "f" * 64],
    "NsTAIInterval": ["-5..7"],
    "Blake3": [NOTHING],
}


def fact(entity, attribute, value):
    """An id stands for its GenId, and a short text for its ShortString."""
    value = value.encode().ljust(32, b"\0") if isinstance(value, str) else value.rjust(32, b"\0")
    return entity + (attribute.id if isinstance(attribute, Attribute) else attribute) + value


def claim_words(row):
    """The claim that asks for just this row."""
    e, a, v = row["e"], row["a"], row["v"]
    v = v.text if isinstance(v, Number) else json.dumps(v) if isinstance(v, bool) else v
    v = v.removeprefix("text:") if row.get("type") == "entity" else v
    return ["text:_" if word == ANY else word for word in (e, a, "text:" * v.startswith("text:") + v)]


class ModelTest(TwoVerifiersTest):
    def setUp(self):
        super().setUp()
        self.rng = random.Random(SEED)
        self.write_keys(self.rng)
        self.env["SOURCE_DATE_EPOCH"] = str(utc(2026, 1, 1))

    def add(self, format, content):
        self.bbg("add", "--format", format, "-", stdin=content)

    def add_files(self, *contents):
        self.bbg("add", "--blob", *(self.write(f"file{i}", each).name for i, each in enumerate(contents)))

    def add_tribles(self, tribles):
        self.add("tribles", b"".join(sorted(set(tribles))))

    def commit(self):
        self.bbg("commit", "-m", "Add facts")

    def read_pile(self, path):
        """The branches and the commits that they reach, all checked by the reference."""
        pile = Pile(path.read_bytes())
        branches, history = read_branches(pile), History(pile)
        handles = history.ancestors(*(branch.head for branch in branches.values() if branch.head))
        return pile, branches, history, {handle: history.commit(handle) for handle in handles}

    def check_history(self):
        """Compares the root of every commit, and makes the prover for main."""
        pile, self.branches, self.history, commits = self.read_pile(self.pile)
        self.own = [commit for commit in commits.values() if isinstance(commit, Commit)]
        for commit in sorted(self.own, key=lambda commit: commit.t):
            self.assert_roots(commit, self.history.state(commit.handle))
        self.state = self.history.state(self.branches["main"].head)
        texts = self.state.world.graph.texts
        self.prover = Prover(self.state.checkpoint(), self.state.trees(), texts, pile.blobs)
        self.by_root = TrustedRoot(self.prover.checkpoint.root())

    def check_copies(self):
        """An archive and a collected pile keep every commit, label and long string."""
        _, branches, _, commits = self.read_pile(self.pile)
        self.bbg("archive", "-o", self.top / "archive.pile")
        self.bbg("gc")
        strings = self.prover.prove(Claim.of("facts", ANY, ANY, ANY)).strings
        local = {name: branch for name, branch in branches.items() if not branch.upstream}
        for path, expected in ((self.top / "archive.pile", local), (self.pile, branches)):
            pile, kept_branches, history, kept_commits = self.read_pile(path)
            self.assertEqual((kept_branches, kept_commits), (expected, commits))
            self.assertEqual(history.state(branches["main"].head).checkpoint(), self.prover.checkpoint)
            self.assertLessEqual(set(strings), set(pile.blobs.values()))

    def check_claim(self, *words):
        """The rows, on which both provers and both verifiers agree with `get`."""
        claim = Claim.of(*words)
        proof = self.prover.prove(claim, self.branches["main"].signed_head).encode()
        answer = self.verdict(proof, self.by_root)
        # A command line cannot hold a zero byte.
        if "\0" not in "".join(words):
            self.assertEqual(parse_answer(self.bbg("--json", "get", "--", *words).out), answer)
            self.assertEqual(self.bbg("prove", "--", *words).raw, proof)
        return answer["rows"]

    def check_patterns(self, count):
        """Each fact is found by its value, and `count` facts by every pattern of wildcards."""
        rows = self.check_claim("facts", ANY, ANY, ANY)
        patterns = list(itertools.product((False, True), repeat=3))[1:]
        thorough = self.rng.sample(rows, count)
        for row in rows:
            for pattern in patterns if row in thorough else [self.rng.choice(((1, 0, 1), (1, 1, 1)))]:
                words = [word if bound else ANY for word, bound in zip(claim_words(row), pattern)]
                with self.subTest(words=words):
                    self.assertIn(row, self.check_claim("facts", *words))
        return rows


class FactsTest(ModelTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def test_facts_of_every_kind(self):
        self.add("jsonl", OBJECTS)
        self.commit()
        self.ingest(("ada", "byron"))
        self.add("ttl", TRIPLES)
        self.add_files(b"\xff\0 not a text", b"")
        self.commit()
        native = [{"e": "ada", "a": "born", "v": v, "type": name} for name in NATIVE for v in NATIVE[name]]
        self.add("facts", "\n".join(map(json.dumps, native)))
        self.add_tribles([self.rng.randbytes(64), fact(entity_id("ada"), b"\1" * 16, "byron")])
        self.commit()

        self.check_history()
        rows = self.check_patterns(3)
        self.assertEqual([row for row in native if row not in rows], [])
        self.assertEqual({label.flavour for label in self.state.facts.labels.values()}, set(Flavour))
        self.assertEqual(len(self.check_claim("facts", ANY, ANY, "1815")), 6)
        self.check_claim("facts", ANY, ANY, "id:" + entity_id("byron").hex())
        for words in itertools.product((ANY, "nobody", AN_ID), (ANY, "born", AN_ID), ("01815",)):
            self.assertEqual(self.check_claim("facts", *words), [])
        self.check_copies()

    def test_any_bytes_under_every_schema(self):
        tribles = []
        for schema in SCHEMAS.values():
            id = self.rng.randbytes(16)
            tribles.append(fact(id, Attribute.OLD_NAME, schema.name))
            tribles.append(fact(id, Attribute.VALUE_SCHEMA, schema.id))
            values = [bytes(32), b"\xff" * 32, self.rng.randbytes(32), self.rng.randbytes(8) + bytes(24)]
            tribles += [fact(b"\1" * 16, id, value) for value in values if schema is not LONG_STRING]
        self.add_tribles(tribles)
        self.commit()
        self.check_history()
        self.check_patterns(0)

    def test_labels_in_content(self):
        texts = [b"first", b"second", b"\xff not UTF-8", b""]
        first, second, binary, empty = map(blake3, texts)
        name, schema, old_name = Attribute.NAME, Attribute.VALUE_SCHEMA, Attribute.OLD_NAME
        short = (schema, SHORT_STRING.id)
        descriptions = [
            [(name, first)],
            [(name, first), (name, second), short, (schema, BOOLEAN.id)],
            [(name, binary), (Attribute.IRI, second)],
            [(name, empty), (old_name, "old"), (schema, b"\7" * 16)],
            [(Attribute.IRI, first)],
            [(Attribute.IRI, first), short],
            [(old_name, "old"), (schema, b"\xff" * 32)],
            [short],
            [(name, first), short, (Attribute.NUMBER, NUMBER_MARK)],
            [(name, second), short, (Attribute.NUMBER, bytes(32))],
            [(name, first), short, (Attribute.LANGUAGE, second)],
            [(name, first), short, (Attribute.LANGUAGE, binary), (Attribute.DATATYPE, second)],
            [(name, first), (schema, GEN_ID.id), (Attribute.DATATYPE, second)],
            [(name, second), short, (Attribute.ATTRIBUTE, b"\2" * 16)],
        ]
        tribles = [fact(b"\1" * 16, b"\2" * 16, "1")]
        for pairs in descriptions:
            id = derive_id(fact(b"", *pair) for pair in pairs)
            tribles += [fact(id, *pair) for pair in pairs]
            tribles += [fact(b"\1" * 16, id, value) for value in ("1", "01", id)]
        # These are intrinsic although their ids do not derive from their own pairs.
        number = Label("second", True, SHORT_STRING.id, Flavour.NUMBER).derived_id()
        tribles += [fact(entity_id("old"), old_name, "old"), fact(entity_id("second"), Attribute.IRI, second)]
        tribles += [fact(number, *pair) for pair in [(name, second), short, (Attribute.NUMBER, bytes(32))]]
        # No rule reaches these texts, so they need no blob.
        tribles += [fact(entity_id("first"), a, b"\5" * 32) for a in (Attribute.IRI, Attribute.LANGUAGE)]
        self.add_files(*texts)
        self.add_tribles(tribles)
        self.commit()
        # A second label for every id, which only an intrinsic one withstands.
        ids = {trible[16:32] for trible in tribles if trible[:16] == b"\1" * 16}
        self.add_tribles(fact(id, *pair) for id in ids for pair in [(old_name, "other"), (schema, GEN_ID.id)])
        self.commit()

        self.check_history()
        self.check_claim("facts", ANY, ANY, ANY)
        for words in itertools.product(("first", "second", "old", "other"), (ANY, "1", "first")):
            with self.subTest(words=words):
                self.check_claim("facts", ANY, *words)

    def test_both_refuse_a_changed_proof(self):
        self.add("jsonl", OBJECTS)
        self.commit()
        self.check_history()
        for words in (("ada", "note", ANY), (ANY, ANY, LONG), (ANY, "born", "1815"), ("nobody", ANY, ANY)):
            proof = self.prover.prove(Claim.of("facts", *words))
            changes = [(name, each.encode()) for name, each in rearrange(proof, self.state.trees(), self.rng)]
            changes.append(("widen", replace(proof, claim=Claim.of("facts", ANY, ANY, ANY)).encode()))
            for name, changed in [*changes, *damage(proof.encode(), self.rng)]:
                if changed != proof.encode():
                    with self.subTest(words=words, change=name):
                        self.assertIsNone(self.verdict(changed, self.by_root))


class ForeignFactsTest(TwoVerifiersTest):
    """Claims and leaves that this bbg never makes."""

    def passes(self, words, trees):
        checkpoint = Checkpoint.of(bytes(32), 1, {tree: tree_hash(trees.get(tree, {})) for tree in Tree})
        witnesses = [
            (tree.number, write_witness(leaves, [KeyRange.namespace(b"", tree.key_size)]))
            for tree, leaves in trees.items()
        ]
        proof = Proof(Claim(words[0], words[1:]), checkpoint, None, b"", witnesses, [], [])
        return self.verdict(proof.encode(), TrustedRoot(checkpoint.root())) is not None

    def test_spellings(self):
        upper, zero = AN_ID.replace("a", "A"), "id:" + "0" * 32
        names = [AN_ID, zero, "id:x", AN_ID.upper(), "text:_", "text:text:", "text:" + upper]
        values = [AN_ID, zero, "id:x", AN_ID.upper(), "text:_", "text:text:", "", upper]
        for word in sorted({*names, *values, "text:", "text:a", "text:" + zero}):
            with self.subTest(word=word):
                self.assertEqual(self.passes(("facts", word, ANY, ANY), {}), word in names)
                self.assertEqual(self.passes(("facts", ANY, ANY, word), {}), word in values)

    def test_leaves(self):
        words, attribute = ("facts", ANY, ANY, ANY), b"\2" * 16
        key = fact(b"\1" * 16, attribute, "1")
        self.assertFalse(self.passes(words, {Tree.FACTS_EAV: {key: b"x"}}))
        for label, passes in (
            (Label(), True),
            (Label("x", False, SHORT_STRING.id, Flavour.NUMBER, "unused"), True),
            (Label("x", True, bytes(16)), False),
            (Label("x", True, SHORT_STRING.id, 4), False),
        ):
            with self.subTest(label=label):
                trees = {Tree.FACTS_EAV: {key: b""}, Tree.LABELS: {attribute: label.encode()}}
                self.assertEqual(self.passes(words, trees), passes)
        for leaf in (b"", b"\0", b"\1", b"\1\0", b"\2"):
            with self.subTest(leaf=leaf):
                trees = {Tree.APPLIED: {bytes.fromhex(NOTHING): leaf}}
                self.assertEqual(self.passes(("signal", NOTHING), trees), leaf == b"\1")


class MergeTest(ModelTest):
    def work(self, *options):
        """A commit of links or of facts, at a time that may be before the last."""
        self.env["SOURCE_DATE_EPOCH"] = str(utc(2026, 1, 1) + self.rng.randrange(10**7))
        options = (*options, "--key", self.rng.choice(KEYS))
        p, q = self.rng.choices("abcdef", k=2)
        if self.rng.random() < 0.6:
            self.bbg(*options, "ingest", "-", stdin=json.dumps([(p, q, self.rng.randrange(1, 9), 1)] * 3))
        else:
            value = self.rng.choice((LONG, 1, {"id": q}))
            self.bbg(*options, "add", "-", stdin=json.dumps({"id": p, q: value}))
            self.bbg(*options, "commit", "--allow-empty", "-m", "Add facts")

    def signals(self):
        return [signal.id.hex() for commit in self.own if commit.batch for signal in commit.batch.entries]

    def test_criss_cross_merges_and_pulls(self):
        other = ("-C", self.top / "other")
        self.bbg("init")
        self.bbg("init", "--bare", self.top / "team")
        self.bbg("remote", "add", "origin", self.top / "team")
        self.bbg("push")
        self.bbg("clone", self.top / "team", self.top / "other")
        self.bbg("branch", "side")
        for _ in range(3):
            heads = {}
            for branch in ("side", "main"):
                self.bbg("switch", branch)
                self.work()
                self.work()
                heads[branch] = self.commits()[0]
            for branch, merged in (("side", "main"), ("main", "side")):
                self.bbg("switch", branch)
                self.bbg("merge", heads[merged])
            self.bbg(*other, "pull")
            self.work(*other)
            self.bbg(*other, "push")
            self.bbg("pull")
            self.bbg("push")
        self.bbg("merge", "side")
        self.bbg("switch", "-c", "doomed")
        self.work()
        self.bbg("switch", "main")
        self.bbg("branch", "-d", "doomed")

        self.check_history()
        self.assertGreaterEqual(sum(len(commit.parents) == 2 for commit in self.own), 9)
        self.assertEqual(self.branches["remotes/origin/main"].upstream.name, "main")
        for signal in self.signals():
            self.assertEqual(self.check_claim("signal", signal), [{"signal": signal, "outcome": "applied"}])
        self.check_patterns(1)
        self.check_copies()
        for path in (self.top / "team" / "data.pile", self.top / "other" / ".bbg" / "data.pile"):
            self.read_pile(path)

    def test_skipped_signals(self):
        self.bbg("init")
        self.bbg("branch", "side")
        self.bbg("branch", "twin")
        self.ingest(("a", "b", 2**62))
        self.bbg("switch", "twin")
        self.bbg("ingest", "-m", "The same signal", "-", stdin=json.dumps([("a", "b", 2**62)]))
        self.bbg("switch", "side")
        self.ingest(("a", "c", 1))
        self.ingest(("a", "fits", 1), ("a", "too much", 2**62 - 2))  # Exactly 2^63 in all.
        self.ingest(("a", "d", 2**62 - 2))
        self.bbg("switch", "-c", "back")
        self.bbg("merge", "--skip-conflicts", "main")
        self.bbg("switch", "main")
        self.bbg("merge", "twin")
        self.bbg("merge", "side", status=3)
        self.bbg("merge", "--skip-conflicts", "side")
        self.bbg("merge", "back")

        self.check_history()
        self.assertEqual(self.state.world.issued, 2**63 - 1)
        outcomes = [row["outcome"] for id in set(self.signals()) for row in self.check_claim("signal", id)]
        self.assertEqual(sorted(outcomes), ["applied"] * 3 + ["skipped"])
        self.assertEqual(self.check_claim("particle", "fits"), [])
        self.check_copies()


@unittest.skipIf("BBG_TEST_HASH" in os.environ, "adopting founds a history with the default suite")
class AdoptionTest(ModelTest):
    def adopt(self, name):
        self.bbg("clone", shared_data(f"piles/{name}.pile"), self.folder)
        self.commit()
        self.commit_facts({"id": "ada", "name": "Alice"})
        self.bbg("merge", "feature")
        self.check_history()
        self.assertGreater(len(self.check_patterns(1)), 10)
        self.check_copies()

    def test_the_form_of_v0_46_4(self):
        self.adopt("v0.46.4-merge")

    def test_the_older_form(self):
        self.adopt("e2ab415f-linear")
