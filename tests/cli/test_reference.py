"""Checks the binary against tests/reference, which was written from the format docs alone."""

import json
import random
import unittest
from dataclasses import replace
from datetime import datetime, timezone

from harness import BbgTest, shared_data
from reference import hemera
from reference.blake3 import blake3, keyed_blake3
from reference.checkpoint import Checkpoint
from reference.claim import GRAMMAR, MAY_BE_EDGES_ONLY, Claim, word_cid
from reference.clock import time_indices
from reference.commits import first_parent_line, read_branches
from reference.encoding import Invalid, be64, decode
from reference.hashes import axon_cid, neuron_id, text_cid
from reference.history import History
from reference.pile import Pile
from reference.proof import Proof
from reference.prover import Prover, write_witness
from reference.schema import SECTIONS, TREES_BY_NUMBER, UNITS, Tree
from reference.source import Number
from reference.tree import EMPTY_ROOT, tree_hash
from reference.tribles import Attribute, derive_id
from reference.verifier import TrustedKey, TrustedRoot, verify
from reference.witness import KeyRange

SEED = 1
KEYS = ("default", "second")
NOTHING = "ab" * 32
# The claims that test_reference_operations.py asks.
OPERATION_CLAIMS = {"ledger", "coin", "card", "name", "location", "locations", "file", "record", "delegates"}
# Those that test_reference_changes.py asks.
CHANGE_CLAIMS = {"changes", "transition"}


def utc(*fields):
    return int(datetime(*fields, tzinfo=timezone.utc).timestamp())


# Each boundary is met from the second before it, so an index that is off by one second changes a root.
NEW_MOON = 668 * 2551443 - 1958943
MONDAY = utc(2024, 1, 8)
NEW_YEAR = utc(2025, 1, 1)
CLOCKS = [
    utc(2016, 12, 31, 22, 59, 59),  # The genesis, before the last leap second.
    utc(2016, 12, 31, 22, 59, 59),
    utc(2016, 12, 31, 23),
    NEW_MOON - 1,
    NEW_MOON,
    utc(1999, 1, 1),  # Backwards.
    MONDAY - 1,
    MONDAY,
    NEW_YEAR - 1,
    NEW_YEAR,
]


def cid(text):
    return "cid:" + text_cid(text).hex()


def axon(source, target):
    return "cid:" + axon_cid(text_cid(source), text_cid(target)).hex()


# One commit each. The first two stop on either side of the window's first slide, at 8 and 9 links.
SCRIPTED = [
    [
        ("a", "b", 3, 1),
        ("a", "b", 2, -1),
        ("a", "a", 5, -1),
        ("a", cid("late"), 1, 0),
        (cid("late"), "b", 1, 1),
        (cid("late"), cid("late"), 7, 0),
        ("a", cid("never"), 2**40, 0),
        ("a", axon("b", "c"), 4, 1),  # Before that axon exists.
    ],
    [("b", "c", 300, -1)],
    [
        (axon("a", "b"), "a", 1, 0),
        ("a", "text:cid:x", 1, 0),
        ("text:text:y", "a", 1, 0),
        ("a", "text:plain", 1, 0),
        (cid("both"), "both", 1, 0),
        # Their order as UTF-8 is not their order as UTF-16.
        ("a", "\U0001f600", 1, 0),
        ("a", "\uff21 \"two\"\nlines", 1, 0),
        ("a", "long" * 600, 1, 0),
    ],
    [("c", "late", 1, 0), (cid("a"), "c", 1, 1)],
]


def parse_answer(output):
    """As `json.loads`, but a fraction and a fact's number keep their digits."""
    answer = json.loads(output, parse_float=Number)
    exact = json.loads(output, parse_int=Number, parse_float=Number)
    has_facts = answer["claim"].startswith(("facts ", "changes "))
    return answer | {"rows": [digits if has_facts and "v" in row else row for row, digits in zip(answer["rows"], exact["rows"])]}


def random_links(rng):
    names = ["a", "b", *(f"n{number}" for number in range(30))]
    return [
        (rng.choice(names), rng.choice(names), rng.randrange(1, 1000), rng.choice((-1, 0, 1)))
        for _ in range(25)
    ]


class HemeraTest(unittest.TestCase):
    def test_the_published_vectors(self):
        for case in json.loads(shared_data("hemera/vectors.json").read_text())["cases"][:19]:
            data = bytes(i % 251 for i in range(case["length"]))
            self.assertEqual((hemera.sponge(data, 0).hex(), hemera.tree_hash(data).hex()), (case["sponge"], case["tree"]))


class Blake3Test(unittest.TestCase):
    def test_official_vectors(self):
        vectors = json.loads(shared_data("blake3/test_vectors.json").read_text())
        for case in vectors["cases"]:
            with self.subTest(length=case["input_len"]):
                data = bytes(i % 251 for i in range(case["input_len"]))
                self.assertEqual(blake3(data).hex(), case["hash"][:64])
                self.assertEqual(keyed_blake3(vectors["key"].encode(), data).hex(), case["keyed_hash"][:64])


class TwoVerifiersTest(BbgTest):
    def verdict(self, proof, trust, asked=None):
        """What both verifiers print, or None if both refuse."""
        if isinstance(trust, TrustedRoot):
            options = ["--root", trust.root.hex()]
        else:
            options = ["--trust", trust.public_key.hex(), "--repo", trust.genesis_id.hex()]
            options += ["--branch", trust.branch, "--min-t", trust.min_t]
        words = asked.words() if asked else []
        result = self.bbg("--json", "verify", "-", *words, *options, stdin=proof, status=None)
        try:
            expected = verify(proof, trust, asked)
        except Invalid as refusal:
            self.assertEqual((result.status, result.out), (1, ""), f"the reference says: {refusal}")
            return None
        self.assertEqual(result.status, 0, result.err)
        self.assertEqual(parse_answer(result.out), expected)
        return expected

    def write_keys(self, rng, names=KEYS):
        """Returns their seeds, by name."""
        seeds = {name: rng.randbytes(32) for name in names}
        keys = self.top / "config" / "bbg" / "keys"
        keys.mkdir(parents=True, mode=0o700)
        for name, seed in seeds.items():
            (keys / f"{name}.key").touch(mode=0o600)
            (keys / f"{name}.key").write_text(f"bbg-secret-key 1 ed25519 {seed.hex()}\n")
        return seeds

    def assert_roots(self, commit, state):
        model = state.checkpoint()
        shown = self.json("root", "--at", commit.handle.hex())
        sub_roots = {tree.name.lower(): model.tree_root(tree).hex() for tree in SECTIONS["bbg_root"]}
        self.assertEqual(shown["sub_roots"], sub_roots)
        self.assertEqual(shown["sections"], {name: model.section_hash(name).hex() for name in model.sections})
        self.assertEqual(shown["bbg_root"], model.section_hash("bbg_root").hex())
        self.assertEqual(shown["root"], model.root().hex())
        self.assertEqual(shown["repo"], model.genesis_id.hex())
        self.assertEqual(commit.checkpoint, model)


class RepositoryTest(TwoVerifiersTest):
    """Starts from a repository that is the same in every run, as the reference reads it."""

    def setUp(self):
        super().setUp()
        self.rng = random.Random(SEED)
        self.write_keys(self.rng)
        self.bbg("init", env={"SOURCE_DATE_EPOCH": str(CLOCKS[0])})
        for i, clock in enumerate(CLOCKS[1:]):
            links = json.dumps(SCRIPTED[i] if i < len(SCRIPTED) else random_links(self.rng))
            self.bbg("--key", KEYS[i % 2], "ingest", "-", stdin=links, env={"SOURCE_DATE_EPOCH": str(clock)})

        pile = Pile(self.pile.read_bytes())
        self.history = History(pile)
        self.branch = read_branches(pile)["main"]
        self.commits = first_parent_line(pile, self.branch.head)
        self.head = self.commits[-1]
        self.by_root = TrustedRoot(self.head.checkpoint.root())
        self.by_key = TrustedKey(self.head.author, self.head.checkpoint.genesis_id)

    def prove(self, claim, *options):
        return self.bbg("prove", *options, *arguments(claim)).raw


def arguments(claim):
    return [claim.kind, *claim.arguments, *["--edges-only"] * claim.edges_only]


class StateTest(RepositoryTest):
    def test_the_pile_holds_what_the_log_lists(self):
        fields = ("commit", "parents", "t", "time", "author", "message")
        listed = [tuple(entry[field] for field in fields) for entry in self.json_lines("log")]
        read = [
            (c.handle.hex(), [parent.hex() for parent in c.parents], c.t, c.time, c.author.hex(), c.message)
            for c in reversed(self.commits)
        ]
        self.assertEqual(listed, read)
        self.assertEqual([commit.time for commit in self.commits], CLOCKS)
        self.assertEqual(self.branch.id, derive_id([Attribute.NAME.id + blake3(b"main")]))

    def test_a_batch_holds_the_links_that_were_ingested(self):
        for links, commit in zip(SCRIPTED, self.commits[1:]):
            [signal] = commit.batch.entries
            cids = [mention.cid for mention in signal.particles]
            read = [(cids[op.source], cids[op.target], op.amount, op.valence) for op in signal.links]
            self.assertEqual(read, [(word_cid(p), word_cid(q), *rest) for p, q, *rest in links])

    def test_every_commit_has_the_roots_of_the_model(self):
        for commit in self.commits:
            state = self.history.state(commit.handle)
            with self.subTest(t=commit.t):
                self.assert_roots(commit, state)

        # The scenario must keep reaching what it is for.
        self.assertGreater(len(state.trees()[Tree.AXONS_OUT]), 100)
        self.assertEqual(len(state.world.neurons), len(KEYS))
        seconds = [(time_indices(0, c - 1), time_indices(1, c)) for c in CLOCKS if c - 1 in CLOCKS]
        for unit in UNITS:
            self.assertTrue(any(before[unit] != after[unit] for before, after in seconds), unit)


class ProofTest(RepositoryTest):
    def claims(self):
        """Pairs of a claim and whether it has rows at the head."""
        roots = [commit.checkpoint.root().hex() for commit in self.commits]
        present = [
            *[("out", p) for p in ("a", cid("a"), "late", "text:text:y", axon("a", "b"))],
            *[("in", p) for p in ("a", "never", cid("late"), "text:cid:x")],
            *[("axon", "a", q) for q in ("a", "b", cid("a"), "never")],
            *[("particle", p) for p in ("a", cid("both"), "never", axon("a", "b"), axon("b", "c"))],
            *[("neuron", neuron_id(commit.author).hex()) for commit in self.commits[1:3]],
            *[("batch", str(n)) for n in (0, self.head.t - 1)],
            *[("time", unit, "0", str(2**64 - 1)) for unit in UNITS],
            ("time", "steps", "3", "6"),
            ("signal", self.head.batch.entries[0].id.hex()),
            *[("history", root) for root in (roots[0], roots[-2], roots[-1])],
        ]
        absent = [
            *[(kind, "nobody") for kind in ("out", "in", "particle")],
            ("out", "never"),
            ("in", "text:text:y"),
            ("axon", "c", "b"),
            ("neuron", NOTHING),
            *[("batch", str(n)) for n in (self.head.t, 2**64 - 1)],
            ("time", "steps", "0", "0"),
            ("time", "steps", "6", "3"),
            ("time", "years", "2017", "2022"),
            ("signal", NOTHING),
            ("facts", "_", "_", "_"),
            ("history", NOTHING),
        ]
        self.assertEqual({words[0] for words in present}, set(GRAMMAR) - OPERATION_CLAIMS - CHANGE_CLAIMS - {"facts"})
        self.assertEqual({words[0] for words in absent}, set(GRAMMAR) - OPERATION_CLAIMS - CHANGE_CLAIMS)
        return [
            (Claim.of(*words, edges_only=edges_only), words in present)
            for words in present + absent
            for edges_only in (False, True)
            if not edges_only or words[0] in MAY_BE_EDGES_ONLY
        ]

    def test_every_claim_verifies_to_what_get_prints(self):
        state = self.history.state(self.head.handle)
        prover = Prover(state.checkpoint(), state.trees(), state.world.graph.texts, {})
        for claim, has_rows in self.claims():
            with self.subTest(claim=claim):
                proof, expected = self.prove(claim), self.json("get", *arguments(claim))
                self.assertEqual(bool(expected["rows"]), has_rows)
                self.assertEqual(self.verdict(proof, self.by_root, claim), expected)
                self.assertEqual(verify(proof, self.by_key, None), expected)
                self.assertEqual(proof, prover.prove(claim, self.branch.signed_head).encode())

    def test_older_commits_verify_by_root_only(self):
        # At t 0 every tree that a claim reads is empty, and at t 1 some have one leaf.
        claims = [("in", "late"), ("batch", "0"), ("time", "years", "0", "9999"), ("history", NOTHING)]
        for commit in self.commits[:2]:
            at = ("--at", commit.handle.hex())
            for claim in (Claim.of(*words) for words in claims):
                with self.subTest(t=commit.t, claim=claim):
                    proof, expected = self.prove(claim, *at), self.json("get", *at, *arguments(claim))
                    self.assertEqual(self.verdict(proof, TrustedRoot(commit.checkpoint.root())), expected)
                    self.assertIsNone(self.verdict(proof, self.by_key))

    def test_a_proof_passes_only_for_its_question_and_what_is_trusted(self):
        proof = self.prove(Claim.of("out", "a", edges_only=True))
        self.assertTrue(self.verdict(proof, replace(self.by_key, min_t=self.head.t)))
        self.assertTrue(self.verdict(proof, self.by_root, Claim.of("out", cid("a"))))
        for asked in (Claim.of("in", "a"), Claim.of("out", "b")):
            self.assertIsNone(self.verdict(proof, self.by_root, asked))
        for trust in (
            TrustedRoot(self.commits[-2].checkpoint.root()),
            replace(self.by_key, public_key=self.commits[-2].author),
            replace(self.by_key, genesis_id=bytes.fromhex(NOTHING)),
            replace(self.by_key, branch="other"),
            replace(self.by_key, min_t=self.head.t + 1),
        ):
            with self.subTest(trust=trust):
                self.assertIsNone(self.verdict(proof, trust))

    def test_both_refuse_a_proof_that_hides_rows(self):
        # Each narrow proof lacks nothing for the rows that it shows, so only its hidden nodes give it away.
        for narrow, wide in (
            (Claim.of("axon", "a", cid("b")), Claim.of("out", "a")),
            (Claim.of("time", "steps", "3", "6"), Claim.of("time", "steps", "3", "8")),
        ):
            with self.subTest(claim=wide):
                proof = replace(decode(self.prove(narrow), Proof.read), claim=wide)
                self.assertIsNone(self.verdict(proof.encode(), self.by_root, wide))

    def test_both_refuse_damaged_bytes(self):
        for claim, _ in self.rng.sample(self.claims(), 25):
            proof = self.prove(claim)
            for name, damaged in damage(proof, self.rng):
                with self.subTest(claim=claim, damage=name):
                    self.assertIsNone(self.verdict(damaged, self.rng.choice((self.by_root, self.by_key))))

    def test_both_refuse_a_part_too_many_or_too_few(self):
        state = self.history.state(self.head.handle)
        trees = state.trees()
        claims = [
            ("out", "late"),
            ("axon", "a", cid("b")),
            ("in", "nobody"),
            ("particle", cid("both")),
            ("time", "steps", "3", "6"),
            ("history", self.commits[2].checkpoint.root().hex()),
            ("history", self.head.checkpoint.root().hex()),
        ]
        for claim in (Claim.of(*words) for words in claims):
            proof = decode(self.prove(claim), Proof.read)
            for name, changed in rearrange(proof, trees, self.rng):
                if changed != proof:
                    with self.subTest(claim=claim, change=name):
                        self.assertIsNone(self.verdict(changed.encode(), self.by_root))


class ForeignStateTest(TwoVerifiersTest):
    """Roots that this bbg never makes, but that a later version or a liar could publish."""

    def passes(self, claim, trees, keys, **sections):
        roots = {tree: tree_hash(trees.get(tree, {})) for tree in Tree}
        checkpoint = Checkpoint.of(bytes(32), 1, roots)
        checkpoint = replace(checkpoint, sections=dict(sorted((checkpoint.sections | sections).items())))
        witnesses = [(tree.number, write_witness(leaves, [keys])) for tree, leaves in trees.items()]
        proof = Proof(claim, checkpoint, None, b"", witnesses, [], [])
        return self.verdict(proof.encode(), TrustedRoot(checkpoint.root())) is not None

    def test_sections(self):
        claim, root = Claim.of("out", "a"), bytes.fromhex(NOTHING)
        self.assertTrue(self.passes(claim, {}, None, unknown=[root, EMPTY_ROOT]))
        for sections in ({"unknown": []}, {"unknown": [EMPTY_ROOT]}, {"applied": [root, root]}, {"": [root]}):
            with self.subTest(sections=sections):
                self.assertFalse(self.passes(claim, {}, None, **sections))

    def test_leaves(self):
        a, b = text_cid("a"), text_cid("b")
        edges, keys = Claim.of("out", "a", edges_only=True), KeyRange.namespace(a, 64)
        self.assertTrue(self.passes(edges, {Tree.AXONS_OUT: {a + b: b"\1"}}, keys))
        self.assertTrue(self.passes(edges, {Tree.AXONS_OUT: {b + b: b"out of range"}}, keys))
        for value in (b"", b"\4", b"\1\0"):
            with self.subTest(value=value):
                self.assertFalse(self.passes(edges, {Tree.AXONS_OUT: {a + b: value}}, keys))
        # The weights would come from particles, which is empty.
        self.assertFalse(self.passes(Claim.of("out", "a"), {Tree.AXONS_OUT: {a + b: b"\1"}}, keys))

    def test_spellings(self):
        for words in (("out", ""), ("out", "text:a"), ("neuron", NOTHING.upper()), ("batch", "01"), ("out",)):
            with self.subTest(words=words):
                self.assertFalse(self.passes(Claim(words[0], words[1:]), {}, None))
        self.assertFalse(self.passes(Claim("batch", (str(2**64),)), {}, None))
        self.assertFalse(self.passes(Claim("particle", ("a",), edges_only=True), {}, None))


def damage(proof, rng):
    for _ in range(6):
        at = rng.randrange(len(proof))
        yield f"flip at {at}", proof[:at] + bytes([proof[at] ^ 1 << rng.randrange(8)]) + proof[at + 1 :]
    at = rng.randrange(len(proof))
    yield f"delete at {at}", proof[:at] + proof[at + 1 :]
    yield f"insert at {at}", proof[:at] + rng.randbytes(1) + proof[at:]
    yield f"cut at {at}", proof[:at]
    yield "append", proof + b"\0"


def rearrange(proof, trees, rng):
    """Changes that keep every hash right, so that only the rule in question can refuse them."""

    def with_texts(*texts):
        return replace(proof, texts=sorted({*proof.texts, *texts}, key=text_cid))

    def with_witness(tree, *reads):
        witnesses = dict(proof.witnesses) | {tree.number: write_witness(trees[tree], list(reads))}
        return replace(proof, witnesses=sorted(witnesses.items()))

    yield "withhold a text", replace(proof, texts=proof.texts[1:])
    yield "repeat a text", replace(proof, texts=proof.texts[:1] + proof.texts)
    yield "reverse the texts", replace(proof, texts=proof.texts[::-1])
    yield "add a text", with_texts("unneeded")
    yield "add the claim's texts", with_texts(*proof.claim.texts().values())
    yield "withhold a string", replace(proof, strings=proof.strings[1:])
    yield "repeat a string", replace(proof, strings=proof.strings[:1] + proof.strings)
    yield "reverse the strings", replace(proof, strings=proof.strings[::-1])
    yield "add a string", replace(proof, strings=sorted([*proof.strings, b"unneeded"], key=blake3))
    yield "drop the hint", replace(proof, hint=b"")
    yield "change the hint", replace(proof, hint=be64(1))
    yield "drop a witness", replace(proof, witnesses=proof.witnesses[1:])
    yield "repeat a witness", replace(proof, witnesses=proof.witnesses[:1] + proof.witnesses)
    yield "reverse the witnesses", replace(proof, witnesses=proof.witnesses[::-1])
    yield "add a witness", with_witness(Tree.LEDGER, KeyRange.single(b"\0"))
    yield "add a hidden witness", with_witness(Tree.LEDGER)
    for tree in (TREES_BY_NUMBER[number] for number, _ in proof.witnesses):
        yield f"show all of {tree}", with_witness(tree, KeyRange.namespace(b"", tree.key_size))
        yield f"show one path of {tree}", with_witness(tree, KeyRange.single(rng.choice(list(trees[tree]))))
        yield f"hide all of {tree}", with_witness(tree)
    if proof.claim.kind in MAY_BE_EDGES_ONLY and len(proof.witnesses) == 2:
        yield "call it edges only", replace(proof, claim=replace(proof.claim, edges_only=True))
