"""Checks removals, graphs, and the claims `changes` and `transition` under rules 2, against tests/reference."""

import itertools
import json
from dataclasses import replace

from reference.blake3 import blake3
from reference.checkpoint import Checkpoint
from reference.claim import Claim
from reference.edits import Edit
from reference.encoding import be64, decode, u8, varint
from reference.history_proofs import changes_hint, prove_changes, prove_transition
from reference.labels import entity_id
from reference.proof import Proof
from reference.prover import write_witness
from reference.schema import LATEST_RULES, Ledger, Tree
from reference.transition import TransitionHint
from reference.tree import tree_hash
from reference.tribles import Attribute
from reference.values import LONG_STRING
from reference.verifier import TrustedRoot
from reference.witness import KeyRange
from test_reference import cid, damage, parse_answer, rearrange
from test_reference_facts import LONG, OBJECTS, TRIPLES, ModelTest, fact
from vectors.lies import ABOUT, false_changes, prove_hint, without_each_fact

HAND_PICKED = b"\7" * 16


class ChangesTest(ModelTest):
    def setUp(self):
        super().setUp()
        self.bbg("init", "--decay", "0.5", "--prune-below", "2")

    def change(self, *words, stdin=None):
        self.bbg(*words, stdin=stdin if isinstance(stdin, str | None) else json.dumps(stdin))
        self.commit()

    def make_history(self):
        """Links come, gain a text and are pruned. Facts move between graphs, go, and come back."""
        self.ingest(("a", "b", 8), ("a", "weak", 1), (cid("late"), "a", 8))
        self.change("add", "-", stdin=[{"id": "ada", "born": 1815, "note": [LONG, "kept"]}, {"id": "bob", "age": 3}])
        self.bbg("switch", "-c", "side")
        self.change("add", "-", stdin={"id": "cy", "knows": {"id": "ada"}})
        self.bbg("switch", "main")
        self.change("add", "-", "--graph", "people", stdin={"id": "ada", "born": 1815, "alive": False, "note": "named"})
        self.change("add", "-", "--update", stdin={"id": "ada", "born": "1815", "note": "kept"})
        self.ingest(("a", "b", 2), ("late", "c", 8))
        self.bbg("epoch")
        self.bbg("merge", "side")
        self.bbg("add", "-", "--graph", "Zoë", "--format", "ttl", stdin=f'<urn:ada> <urn:title> "comtesse"@fr, "{LONG}"@de .')
        self.change("rm", "ada", "alive")
        self.change("add", "-", "--replace", stdin={"id": "ada", "born": 1815, "note": [LONG, "kept"]})
        self.read_line()

    def read_line(self):
        self.check_history()
        self.line = [self.history.commit(self.branches["main"].head)]
        while self.line[0].first_parent:
            self.line.insert(0, self.history.commit(self.line[0].first_parent))

    def check_changes(self, old, new, edges_only):
        words = ["changes", old.checkpoint.root().hex(), "--at", new.handle.hex(), *["--edges-only"] * edges_only]
        proof = self.bbg("prove", *words).raw
        self.assertEqual(proof, prove_changes(self.history, old.handle, new.handle, edges_only, decode(proof, Proof.read).head).encode())
        trust, asked = TrustedRoot(new.checkpoint.root()), Claim.of(*words[:2], edges_only=edges_only)
        answer = self.verdict(proof, trust, asked)
        self.assertIsNone(self.verdict(proof, trust, replace(asked, edges_only=not edges_only)))
        self.assertEqual(parse_answer(self.bbg("--json", "get", *words).out), answer)
        return answer["rows"]

    def check_transitions(self):
        """Of the commits that the reference can prove. Returns their proofs."""
        proofs = []
        for commit in self.line:
            if commit.rules == 2 and not any(each.batch for each in (commit, *self.history.merged(commit))):
                with self.subTest(t=commit.t):
                    proof = self.bbg("prove", "transition", commit.handle.hex(), "--at", commit.handle.hex()).raw
                    proofs.append(decode(proof, Proof.read))
                    self.assertEqual(proofs[-1], prove_transition(self.history, commit, proofs[-1].head))
                    [row] = self.verdict(proof, TrustedRoot(commit.checkpoint.root()))["rows"]
                    self.assertEqual(row["old_root"], self.history.commit(commit.first_parent).checkpoint.root().hex())
        return proofs

    def assert_refused(self, proof):
        self.assertIsNone(self.verdict(proof.encode(), TrustedRoot(proof.checkpoint.root())))

    def test_both_prove_the_same_changes_between_any_two_commits(self):
        self.make_history()
        kinds = set()
        for old, new in itertools.combinations_with_replacement(self.line, 2):
            edges_only = (old.t + new.t) % 3 == 0
            with self.subTest(old=old.t, new=new.t):
                rows = self.check_changes(old, new, edges_only)
                kinds |= {(row["change"], next((f for f in ("graph", "e", "weight") if f in row), "edge")) for row in rows}
        self.assertEqual(kinds, {*itertools.product(("added", "removed"), ("graph", "e", "weight", "edge")), ("changed", "weight")})
        self.check_patterns(1)
        self.check_copies()

    def test_facts_of_every_kind_come_and_go(self):
        for graph in ([], ["--graph", "g"]):
            self.bbg("add", "-", "--format", "jsonl", *graph, stdin=OBJECTS)
            self.change("add", "-", "--format", "ttl", *graph, stdin=TRIPLES)
        self.change("rm", "--graph", "g")
        self.change("rm", "_")
        self.read_line()
        self.assertEqual(set(self.line[-1].checkpoint.sections) & {"facts", "graphs"}, set())
        self.assertEqual(len(self.check_transitions()), 3)
        counts = {len(self.check_changes(old, new, False)) for old, new in itertools.pairwise(self.line)}
        self.assertEqual(counts, {len(self.line[1].content)})

    def test_both_refuse_false_changes(self):
        self.make_history()
        lies = set()
        for old, edges_only in ((self.line[2], False), (self.line[4], True)):
            for name, proof in false_changes(self.history, self.history.state(old.handle), self.state, edges_only):
                with self.subTest(old=old.t, lie=name):
                    lies.add(name)
                    self.assert_refused(proof)
        self.assertEqual(lies, set(ABOUT))

    def test_both_refuse_a_root_that_is_no_ancestor(self):
        self.make_history()
        self.bbg("switch", "side")
        self.change("add", "-", stdin={"id": "ada", "note": "named"})
        self.read_line()
        stranger = self.history.state(self.branches["side"].head)
        self.assert_refused(prove_hint(self.history, self.state, changes_hint(stranger, self.state, False)))
        # The same liar passes when it tells the truth.
        true = prove_hint(self.history, self.state, changes_hint(self.history.state(self.line[2].handle), self.state, False))
        self.assertTrue(self.verdict(true.encode(), self.by_root)["rows"])

    def test_both_refuse_a_second_spelling_of_true_changes(self):
        self.make_history()
        old = self.line[2]
        proof = prove_changes(self.history, old.handle, self.line[-1].handle, False, None)
        hint = changes_hint(self.history.state(old.handle), self.state, False)
        absent = b"\1" * 32
        hints = {
            "reverse the graphs": replace(hint, edits=hint.edits[::-1]),
            "list a graph twice": replace(hint, edits=[*hint.edits, hint.edits[-1]]),
            "list a graph with no change": replace(hint, edits=[*hint.edits, Edit("zz", [], [])]),
            "list a leaf with no change": replace(hint, old_links={**hint.old_links, absent: None}),
            "give another position": replace(hint, position=hint.position + 1),
        }
        changed = [(name, replace(proof, hint=each.encode())) for name, each in hints.items()]
        itself = replace(proof, claim=Claim.of("changes", self.by_root.root.hex()), witnesses=[], texts=[], strings=[])
        changed += [("give a hint for the root itself", replace(itself, hint=be64(0))), *rearrange(proof, self.state.trees(), self.rng)]
        for name, data in [*((name, each.encode()) for name, each in changed), *damage(proof.encode(), self.rng)]:
            if data != proof.encode():
                with self.subTest(change=name):
                    self.assertIsNone(self.verdict(data, self.by_root))

    def test_both_prove_the_same_transitions_and_refuse_false_ones(self):
        self.make_history()
        proofs = self.check_transitions()
        self.assertEqual(len(proofs), 5)
        for proof in proofs:
            hint = TransitionHint.of(proof.hint)
            for name, edits in without_each_fact(hint.edits):
                with self.subTest(t=proof.checkpoint.t, lie=name):
                    self.assert_refused(replace(proof, hint=replace(hint, edits=edits).encode()))
            if proof.strings:
                self.assert_refused(replace(proof, strings=proof.strings[1:]))

    def test_a_label_that_makes_old_facts_long_strings_needs_their_blobs(self):
        texts = [b"first", b"second"]
        self.bbg("upgrade")
        self.add_files(*texts)
        self.add_tribles(fact(entity_id(text.decode()), HAND_PICKED, blake3(text)) for text in texts)
        self.commit()
        self.bbg("rm", "second")
        self.add_tribles([fact(HAND_PICKED, Attribute.OLD_NAME, "note"), fact(HAND_PICKED, Attribute.VALUE_SCHEMA, LONG_STRING.id)])
        self.commit()
        self.read_line()
        last = self.check_transitions()[-1]
        self.assertEqual(last.strings, [b"first"])
        self.assertIn(Tree.FACTS_AVE.number, dict(last.witnesses))
        self.check_changes(self.line[-2], self.line[-1], False)

    def test_a_proof_under_later_rules_needs_a_newer_bbg(self):
        trees = {tree: {} for tree in Tree} | {Tree.LEDGER: {u8(Ledger.RULES): varint(LATEST_RULES + 1)}}
        checkpoint = Checkpoint.of(bytes(32), 1, {tree: tree_hash(leaves) for tree, leaves in trees.items()})
        witness = write_witness(trees[Tree.LEDGER], [KeyRange.namespace(b"", 1)])
        proof = Proof(Claim.of("ledger"), checkpoint, None, b"", [(Tree.LEDGER.number, witness)], [], [])
        self.assert_refused(proof)
        refusal = self.bbg("verify", "-", "--root", checkpoint.root().hex(), stdin=proof.encode(), status=1)
        self.assertIn("needs a newer bbg", refusal.err)
