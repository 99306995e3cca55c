"""Checks spends, sealed links, coins, cards, locations and epochs against tests/reference."""

import json
import random
from collections import Counter
from copy import deepcopy
from dataclasses import replace
from itertools import count
from typing import get_args

from nacl.signing import SigningKey
from reference.batch import EpochBatch, SignalBatch, decode_batch
from reference.blake3 import blake3
from reference.checkpoint import Checkpoint
from reference.claim import Claim
from reference.commits import read_branches
from reference.encoding import Invalid, be64, counted, decode, sized, svarint, text, u8, varint
from reference.hashes import neuron_id, signal_id, text_cid
from reference.history import History
from reference.leaves import File, FileCommitment, Location, Record
from reference.notes import open_note
from reference.operations import Action, PutFile, ReclaimFile, SpendCoins, Unlink
from reference.pile import Pile
from reference.proof import Proof
from reference.prover import Prover, write_witness
from reference.records import private_commitment
from reference.schema import DEGREE, MAX_AMOUNT, Ledger, Tree
from reference.sealed import Sealed
from reference.signals import Signal
from reference.signatures import SIGNAL_TAG
from reference.source import Number
from reference.tree import tree_hash
from reference.verifier import TrustedRoot
from reference.witness import KeyRange
from test_reference import NOTHING, OPERATION_CLAIMS, SEED, TwoVerifiersTest, axon, cid, utc

FOUNDER, ALICE, BOB = KEYS = ("default", "alice", "bob")
NAMES = ("a", "b", "c", "d", cid("d"), axon("a", "b"))
START = utc(2025, 1, 1)
STAKED = ("--staked", "--decay", "0.75", "--prune-below", "4")


class OperationsTest(TwoVerifiersTest):
    """Makes histories with the binary. A step is a key and the words of a command that takes --signal."""

    def setUp(self):
        super().setUp()
        self.rng = random.Random(SEED)
        self.seeds = self.write_keys(self.rng, KEYS)
        self.public_keys = {key: bytes(SigningKey(seed).verify_key) for key, seed in self.seeds.items()}
        self.neurons = {key: neuron_id(public_key) for key, public_key in self.public_keys.items()}
        self.clock, self.file_numbers = count(START), count()

    def run_as(self, key, *words, **options):
        return self.bbg("--key", key, *words, env={"SOURCE_DATE_EPOCH": str(next(self.clock))}, **options)

    def sign(self, key, *words):
        path = self.folder / f"{next(self.file_numbers)}.signal"
        self.run_as(key, *words, "-o" if words[0] == "signal" else "--signal", path)
        return path

    def batch(self, *steps):
        self.run_as(FOUNDER, "ingest", *(self.sign(*step) for step in steps))

    def links(self, key, rows, *options):
        path = self.write(f"{next(self.file_numbers)}.json", json.dumps(rows))
        return key, "signal", "sign", path, *options

    def random_rows(self, size):
        choice, amounts = self.rng.choice, (1, 2, 7, 90)
        return [(choice(NAMES), choice(NAMES), choice(amounts), choice((-1, 0, 1))) for _ in range(size)]

    def wallet(self, key):
        return self.json_lines("--key", key, "wallet")

    def read_history(self):
        pile = Pile(self.pile.read_bytes())
        self.history, self.branch = History(pile), read_branches(pile)["main"]
        commits = map(self.history.commit, self.history.ancestors(self.branch.head))
        self.all_commits = sorted(commits, key=lambda commit: commit.t)
        self.state = self.history.state(self.branch.head)
        batches = [commit.batch for commit in self.all_commits if isinstance(commit.batch, SignalBatch)]
        self.entries = [entry for batch in batches for entry in batch.entries]
        self.sealed = [entry for entry in self.entries if isinstance(entry, Sealed)]

    def check_roots(self):
        self.read_history()
        for commit in self.all_commits:
            state = self.history.state(commit.handle)
            model, where = state.checkpoint(), f"at t {commit.t}, {commit.message}"
            differing = [tree for tree in Tree if commit.checkpoint.tree_root(tree) != model.tree_root(tree)]
            self.assertEqual(differing, [], where)
            self.assertEqual(commit.checkpoint, model, where)
            world = state.world
            focus = sum(neuron.focus for neuron in world.neurons.values())
            weight = sum(each.totals.weight for each in world.graph.axons())
            self.assertEqual(focus + weight + world.decay_pool, world.issued, where)
        self.assert_roots(self.all_commits[-1], self.state)

    def check_claim(self, *words):
        """Returns its rows."""
        claim, checkpoint = Claim.of(*words), self.all_commits[-1].checkpoint
        proof = self.bbg("prove", "--", *words).raw
        prover = Prover(checkpoint, self.state.trees(), self.state.world.graph.texts, {})
        self.assertEqual(proof, prover.prove(claim, self.branch.signed_head).encode(), claim)
        answer = self.verdict(proof, TrustedRoot(checkpoint.root()), claim)
        self.assertIsNotNone(answer, claim)
        return answer["rows"]


class HistoryTest(OperationsTest):
    def test_a_default_repository(self):
        self.make_history()
        self.check_roots()
        self.check_coverage()
        self.check_asset_claims()
        self.assertEqual(self.state.world.decay_pool, 0)

    def test_a_staked_repository_that_decays_and_prunes(self):
        self.make_history(*STAKED)
        self.check_roots()
        self.check_coverage()
        self.check_record_claims()
        graph = self.state.world.graph
        self.assertNotIn(text_cid("faint"), graph.particles)
        self.assertGreater(graph.axon(text_cid("pruned"), text_cid("reborn")).born, 0)

    def make_history(self, *rules):
        self.run_as(FOUNDER, "init", *rules)
        self.make_assets()
        self.make_links()
        self.make_delegations()
        self.make_conflicts()
        self.make_random_merge()

    def make_assets(self):
        stale_location = self.sign(ALICE, "location", "set", "1", "1")
        self.batch(
            (FOUNDER, "coin", "create", "GOLD", "--cap", "90000"),
            (ALICE, "coin", "create", "text:" + NOTHING, "--authority", BOB),
            (ALICE, "card", "mint", "text:cid:x", "--metadata", "draft"),
            (ALICE, "card", "mint", "text:" + NOTHING),
            (BOB, "card", "mint", cid("name:by cid")),
            (BOB, "card", "mint", cid("unnamed")),
            (BOB, "name", "set", "cid:x", "a"),
            (FOUNDER, "location", "set", "-90", "-180"),
            (ALICE, "location", "set", "-0.0000001", "179.5"),
            (BOB, "location", "set", "50", "50"),
        )
        self.batch(*[(FOUNDER, "coin", "mint", "GOLD", "9000", key) for key in (*KEYS, ALICE)])
        self.batch(*[(key, "coin", "bridge", "GOLD", "5000") for key in KEYS])
        self.batch(
            (ALICE, "coin", "transfer", "GOLD", "12000", BOB),  # It takes two records.
            (ALICE, "card", "transfer", "text:cid:x", BOB),
            (BOB, "name", "set", "by cid", cid("b")),
            (BOB, "name", "set", "cid:x", "text:text:y"),
            (BOB, "location", "set", "1.25", "-179"),
        )
        self.run_as(FOUNDER, "ingest", stale_location)

    def make_links(self):
        public = [("pruned", "reborn", 1, 1), ("faint", "a", 2, 0), ("p", "q", 50, -1), ("p", "p", 9, 1)]
        private = [("p", "q", 31, 1), ("s", "t", 20, -1), ("u", "v", 40, 0), ("pruned", "reborn", 2, -1)]
        self.batch(
            self.links(ALICE, public),
            self.links(FOUNDER, [("w", "x", 45, 1), ("w", "y", 45, 1)]),
            self.links(BOB, [("w", "y", 99, 1)]),  # So that the weight does not cap the founder's worth.
            self.links(BOB, private, "--private"),
            *[self.links(key, self.random_rows(5), *kind) for key in KEYS for kind in ((), ("--private",))],
        )
        self.first_wallets = self.wallet(ALICE) + self.wallet(BOB)
        self.run_as(FOUNDER, "epoch")
        self.run_as(FOUNDER, "link", "pruned", cid("reborn"), "--amount", "80")
        self.batch(
            *[(key, "unlink", *ends) for key in (ALICE, BOB) for ends in (("p", "q"), ("pruned", "reborn"))],
            (ALICE, "unlink", "p", "p"),
            (BOB, "link", cid("p"), "z", "--amount", "60"),  # By now p has lost its leaf and its text.
        )

    def make_delegations(self):
        self.batch(*[(ALICE, "key", "allow", key) for key in (FOUNDER, BOB)])
        self.batch(self.links(BOB, [("for", "alice", 20, 1), ("for", "now", 9, 0)], "--as", ALICE))
        self.batch((FOUNDER, "unlink", "for", "now", "--as", ALICE), (ALICE, "key", "disallow", FOUNDER))

    def make_conflicts(self):
        self.run_as(FOUNDER, "branch", "side")
        shared = self.sign(ALICE, "link", "on", "both", "--amount", "33")
        self.batch(
            (ALICE, "card", "mint", "prize"),
            (BOB, "coin", "transfer", "GOLD", "1", ALICE),
            (FOUNDER, "unlink", "w", "y"),
        )
        self.run_as(FOUNDER, "ingest", shared)
        self.run_as(FOUNDER, "epoch")

        self.run_as(FOUNDER, "switch", "side")
        self.run_as(BOB, "unlink", "s", "t")  # Sealed in an epoch that the merge has left behind.
        self.batch(
            (BOB, "card", "mint", "prize"),
            (BOB, "coin", "transfer", "GOLD", "2", FOUNDER),
            (ALICE, "link", "moved", "record", "--amount", "70"),
            (ALICE, "link", "moved", "secret", "--amount", "70", "--private"),
        )
        self.run_as(FOUNDER, "ingest", shared)
        kept = [("pruned", "reborn", 80, 0), ("only", "this", 70, 0)]
        self.batch(self.links(FOUNDER, kept, "--replace"))  # It takes back w y, as main does.
        self.run_as(FOUNDER, "epoch")
        self.run_as(BOB, "unlink", "u", "v")
        self.batch((ALICE, "unlink", "moved", "record"), (ALICE, "unlink", "moved", "secret"))
        self.run_as(FOUNDER, "epoch")

        self.run_as(FOUNDER, "switch", "main")
        self.run_as(FOUNDER, "merge", "side", "--skip-conflicts")

    def make_random_merge(self):
        for branch in ("side", "main"):
            self.run_as(FOUNDER, "switch", branch)
            self.batch(*map(self.random_step, KEYS))
        self.run_as(FOUNDER, "merge", "side", "--skip-conflicts")
        self.run_as(FOUNDER, "epoch")

    def random_step(self, key):
        # Sorted, since the order of sealed records differs from run to run.
        own = sorted((row["from"], row["to"]) for row in self.wallet(key) if row.get("to") in NAMES)
        if own and self.rng.random() < 0.6:
            return key, "unlink", *self.rng.choice(own)
        return self.links(key, self.random_rows(3), *self.rng.choice(((), ("--private",))))

    def check_coverage(self):
        """The history must keep reaching what it is for."""
        world, trees = self.state.world, self.state.trees()
        applied = [entry for entry in self.entries if world.applied[entry.ids[0]]]
        skipped = [entry for entry in self.entries if not world.applied[entry.ids[0]]]
        signals = [entry for entry in applied if isinstance(entry, Signal)]
        actions = {type(action) for signal in signals for action in signal.actions}
        self.assertEqual(actions, set(get_args(Action)) - {PutFile, ReclaimFile})
        self.assertEqual({link.valence for signal in signals for link in signal.links}, {-1, 0, 1})
        self.assertEqual({signal.salt is None for signal in signals}, {False, True})
        self.assertEqual({type(entry) for entry in skipped}, {Signal, Sealed})
        spends = [entry.spends for entry in self.sealed if entry in applied and entry.spends]
        self.assertTrue(any(each.withdrawals for each in spends))

        # A public spend follows its record through a merge, and a sealed one cannot.
        self.assertIsNone(world.graph.axon(text_cid("moved"), text_cid("record")))
        self.assertIsNotNone(world.graph.axon(text_cid("moved"), text_cid("secret")))
        self.assertFalse(world.graph.particles[text_cid("p")].has_text)
        self.assertEqual(world.locations[self.neurons[ALICE]].latitude, -1)

        epochs = [commit.batch.number for commit in self.all_commits if isinstance(commit.batch, EpochBatch)]
        self.assertEqual((sorted(epochs), world.epoch), ([1, 2, 2, 3, 4], 4))
        self.assertTrue(all(neuron.karma > 0 for neuron in world.neurons.values()))
        self.assertTrue(trees[Tree.SPENT_PUBLIC] and trees[Tree.SPENT_PRIVATE])

    def check_asset_claims(self):
        expected = {
            ("ledger",): 1,
            ("coin", "GOLD"): 1,
            ("coin", "text:" + NOTHING): 1,
            ("coin", "cid:" + NOTHING): 0,
            ("card", "text:cid:x"): 1,
            ("card", "text:" + NOTHING): 1,
            ("card", cid("unnamed")): 1,
            ("card", cid("name:by cid")): 1,
            ("card", "nothing"): 0,
            ("name", "cid:x"): 1,
            ("name", "nobody's"): 0,
            ("location", self.neurons[ALICE].hex()): 1,
            ("location", NOTHING): 0,
            ("locations", "-90", "-180", "90", "180"): 3,
            ("locations", "-0.0000001", "179.5", "1.25", "-179"): 2,
            ("locations", "-0.5", "179", "1.2499999", "-179"): 1,
            ("locations", "0", "-178.9999999", "60", "180"): 0,
            ("delegates", self.neurons[ALICE].hex()): 1,
            ("delegates", self.neurons[BOB].hex()): 0,
            ("file", "a"): 0,
            ("record", NOTHING): 0,
        }
        self.assertEqual({words[0] for words in expected}, OPERATION_CLAIMS)
        self.assertEqual({words: len(self.check_claim(*words)) for words in expected}, expected)

    def check_record_claims(self):
        [ledger] = self.check_claim("ledger")
        self.assertTrue(ledger["staked"])
        unspent = {row["commitment"] for key in (ALICE, BOB) for row in self.wallet(key)}
        kinds = {(r["kind"], r["private"], r["commitment"] not in unspent): r for r in self.first_wallets}
        self.assertLessEqual({("link", p, s) for p in (False, True) for s in (False, True)}, set(kinds))
        for (_, private, spent), record in kinds.items():
            [row] = self.check_claim("record", record["opening" if private else "commitment"])
            self.assertEqual((row["position"], row["spent"]), (record["position"], spent))
            if private:
                [row] = self.check_claim("record", record["commitment"])
                self.assertNotIn("spent", row)

        proof = decode(self.bbg("prove", "record", record["commitment"]).raw, Proof.read)
        trust = TrustedRoot(proof.checkpoint.root())
        for hint in (b"", be64(record["position"] + 1), proof.hint + b"\0"):
            self.assertIsNone(self.verdict(replace(proof, hint=hint).encode(), trust))


class MergeOrderTest(OperationsTest):
    def test_batches_of_the_same_t_apply_by_their_own_hashes(self):
        self.run_as(FOUNDER, "init")
        for branch in ("x", "y"):
            self.run_as(FOUNDER, "branch", branch)
        self.run_as(FOUNDER, "link", "on", "main")
        # The branches grow until the hashes of two commits and of their batches are in different orders.
        for number in count():
            commits, batches = [], []
            for branch in ("x", "y"):
                self.run_as(FOUNDER, "switch", branch)
                commits.append(json.loads(self.run_as(FOUNDER, "--json", "link", "on", branch).out)["commit"])
                batches.append(self.rows("batch", number)[0]["hash"])
            if (commits[0] < commits[1]) != (batches[0] < batches[1]):
                break
        self.run_as(FOUNDER, "merge", "x")
        self.run_as(FOUNDER, "switch", "main")
        self.run_as(FOUNDER, "merge", "y")
        self.check_roots()
        self.assertEqual([leaf.hash.hex() for leaf in self.state.batches[-2:]], sorted(batches))


class NotesTest(OperationsTest):
    def test_a_key_opens_exactly_its_own_notes(self):
        self.run_as(FOUNDER, "init")
        rows = {ALICE: [("a", "b", 5, 1), ("a", "b", 5, 1), ("b", "c", 2**40, -1)], BOB: [("a", "b", 5, 0)]}
        self.batch(*[self.links(key, each, "--private") for key, each in rows.items()])
        self.read_history()
        [entry] = self.sealed
        self.assertEqual(len(entry.records), 4)
        for key in KEYS:
            opened = {each.commitment: open_note(entry, each, self.seeds[key]) for each in entry.records}
            notes = {commitment: note for commitment, note in opened.items() if note}
            self.assertEqual(
                Counter((*note.ends, note.amount, note.valence) for note in notes.values()),
                Counter((text_cid(p), text_cid(q), *rest) for p, q, *rest in rows.get(key, [])),
            )
            for commitment, note in notes.items():
                self.assertEqual(private_commitment(note.opening(self.neurons[key])), commitment)


def link(source, target, amount):
    return u8(2) + varint(source) + varint(target) + varint(amount)


def salt(private):
    return u8(4) + bytes(32) + u8(private)


def grant(public_key, allowed):
    return u8(5) + public_key + u8(allowed)


def act_for(neuron):
    return u8(6) + neuron


def create_coin(symbol, authority, cap):
    return u8(17) + text(symbol) + authority + varint(cap)


def mint(symbol, owner, amount):
    return u8(18) + text_cid(symbol) + owner + varint(amount)


def spend(symbol, inputs, payments, bridged):
    named = counted([signal + varint(number) + varint(amount) for signal, number, amount in inputs])
    paid = counted([owner + varint(amount) for owner, amount in payments])
    return u8(19) + text_cid(symbol) + named + paid + varint(bridged)


def unlink(signal, number, amount, blinding=b"\0"):
    ends = text_cid("a") + text_cid("b")
    return u8(16) + signal + varint(number) + ends + varint(amount) + svarint(0) + varint(START) + blinding


def mint_card(content, metadata):
    return u8(20) + text(content) + text(metadata)


def set_name(name, target):
    return u8(22) + text(name) + text(target)


def set_location(latitude, longitude):
    return u8(23) + svarint(latitude) + svarint(longitude)


def rules_needed(batch):
    spends = any(isinstance(each, (Unlink, SpendCoins)) for signal in batch.entries for each in signal.actions)
    return 2 if spends or any(signal.grants or signal.delegate for signal in batch.entries) else 1


class WrittenSignalTest(OperationsTest):
    """Signals that the commands never make, written from the docs."""

    def signal(self, key, *operations):
        particles = [text("a"), text("b")] if any(each[0] == 2 for each in operations) else []
        body = b"bbg-signal\1" + self.state.world.genesis.id + self.public_keys[key] + bytes(32)
        body += varint(next(self.clock)) + varint(START) + counted(particles) + counted(operations)
        return body + SigningKey(self.seeds[key]).sign(SIGNAL_TAG + blake3(signal_id(body))).signature

    def admitted(self, *signals):
        """Whether both admit them as a batch."""
        result = self.run_as(FOUNDER, "ingest", self.write("written.signal", b"".join(signals)), status=None)
        state = deepcopy(self.state)
        try:
            batch = decode_batch(b"bbg-batch\1" + b"".join(u8(1) + sized(each) for each in signals))
            state.commit(state.t + 1, START, [], batch, max(state.world.rules, rules_needed(batch)))
        except Invalid as refusal:
            self.assertIn(result.status, (1, 2, 3), f"the reference says: {refusal}")
            return False
        self.assertEqual(result.status, 0, result.err)
        self.state = state
        return True

    def test_both_admit_the_same_signals(self):
        self.run_as(FOUNDER, "init", *STAKED)
        self.read_history()
        founder, alice = self.neurons[FOUNDER], self.neurons[ALICE]
        coins = [create_coin("GOLD", founder, 100), mint("GOLD", founder, 60), mint("GOLD", alice, 9)]
        first = self.signal(FOUNDER, *coins)
        card = mint_card("name:n", "kept when the name is set")
        own = self.signal(ALICE, create_coin("TIN", alice, 9), mint("TIN", alice, 9), card)
        gold, tin = (signal_id(each[:-64]) for each in (first, own))
        # Its link is paid for by the bridge that follows it, and comes before its change in the records.
        mixed = self.signal(FOUNDER, link(0, 1, 10), spend("GOLD", [(gold, 0, 60)], [(founder, 45)], 15))
        second = signal_id(mixed[:-64])
        self.assertFalse(self.admitted(first, mixed))
        self.assertTrue(self.admitted(first, own))
        self.assertTrue(self.admitted(mixed))

        change = [(second, 1, 45)]
        refused = {
            "no operation": (FOUNDER, salt(False)),
            "a link after an action": (FOUNDER, set_location(0, 0), link(0, 1, 1)),
            "a salt that is not last": (FOUNDER, salt(False), set_location(0, 0)),
            "two salts": (FOUNDER, set_location(0, 0), salt(False), salt(False)),
            "a private location": (FOUNDER, set_location(0, 0), salt(True)),
            "a private unlink of a public link": (FOUNDER, unlink(second, 0, 10), salt(True)),
            "a public unlink with a blinding": (FOUNDER, unlink(second, 0, 10, b"\1" + bytes(32))),
            "particles out of order": (FOUNDER, link(1, 0, 1)),
            "an unused particle": (FOUNDER, link(0, 0, 1)),
            "an unknown operation": (FOUNDER, u8(26)),
            "no amount": (FOUNDER, mint("GOLD", alice, 0)),
            "too high a cap": (FOUNDER, create_coin("X", alice, MAX_AMOUNT + 1)),
            "no symbol": (FOUNDER, create_coin("", alice, 1)),
            "no name": (FOUNDER, set_name("", "a")),
            "a long name": (FOUNDER, set_name("n" * 4097, "a")),
            "a long target": (FOUNDER, set_name("x", "t" * 4097)),
            "past the pole": (FOUNDER, set_location(90 * DEGREE + 1, 0)),
            "past the date line": (FOUNDER, set_location(0, -180 * DEGREE - 1)),
            "an empty spend": (FOUNDER, spend("GOLD", [], [], 0)),
            "an unbalanced spend": (FOUNDER, spend("GOLD", change, [(alice, 45)], 1)),
            "an input twice": (FOUNDER, spend("GOLD", change * 2, [], 90)),
            "a spent input": (FOUNDER, spend("GOLD", [(gold, 0, 60)], [], 60)),
            "another's input": (ALICE, spend("GOLD", change, [], 45)),
            "an input of another coin": (ALICE, spend("GOLD", [(tin, 0, 9)], [], 9)),
            "a bridge of another's coin": (ALICE, spend("TIN", [(tin, 0, 9)], [], 9)),
            "a coin again": (ALICE, create_coin("GOLD", alice, 1)),
            "another's mint": (ALICE, mint("GOLD", alice, 1)),
            "a mint of what was burned": (FOUNDER, mint("GOLD", alice, 32)),
            "too little focus": (FOUNDER, link(0, 1, 6)),
            "another's link": (ALICE, unlink(second, 0, 10)),
            "another amount": (FOUNDER, unlink(second, 0, 9)),
            "another's name": (FOUNDER, set_name("n", "a")),
            "another's card": (FOUNDER, u8(21) + text_cid("name:n") + founder),
        }
        for name, step in refused.items():
            with self.subTest(name):
                self.assertFalse(self.admitted(self.signal(*step)))

        relink = link(0, 1, 60), unlink(second, 0, 10), spend("GOLD", change, [], 45), mint("GOLD", alice, 31)
        corners = set_location(90 * DEGREE, 180 * DEGREE), set_location(-90 * DEGREE, -180 * DEGREE)
        names = set_name("n" * 4096, "t" * 4096), set_name("n", "a")
        self.assertTrue(self.admitted(self.signal(FOUNDER, *relink), self.signal(ALICE, *corners, *names)))
        self.check_roots()

    def test_both_let_a_delegate_sign_only_public_links(self):
        self.run_as(FOUNDER, "init")
        self.read_history()
        founder, allow = act_for(self.neurons[FOUNDER]), grant(self.public_keys[ALICE], True)
        self.assertFalse(self.admitted(self.signal(ALICE, link(0, 1, 1), founder)))
        self.assertTrue(self.admitted(self.signal(FOUNDER, allow), self.signal(ALICE, link(0, 1, 1), founder)))
        refused = {
            "nothing": (ALICE, founder),
            "another key": (BOB, link(0, 1, 1), founder),
            "a location": (ALICE, set_location(0, 0), founder),
            "a grant": (ALICE, grant(self.public_keys[BOB], True), founder),
            "a private link": (ALICE, link(0, 1, 1), founder, salt(True)),
            "two neurons": (ALICE, link(0, 1, 1), founder, founder),
            "a link after the neuron": (ALICE, founder, link(0, 1, 1)),
            "an action after a grant": (FOUNDER, allow, set_location(0, 0)),
        }
        for name, step in refused.items():
            with self.subTest(name):
                self.assertFalse(self.admitted(self.signal(*step)))
        self.assertTrue(self.admitted(self.signal(FOUNDER, link(0, 1, 1), allow, grant(bytes(32), False), salt(False))))
        self.check_roots()


class ForeignLeafTest(TwoVerifiersTest):
    def rows_from(self, words, tree, key, value):
        """What both verifiers answer from a state with this one leaf, or None if both refuse."""
        roots = {each: tree_hash({key: value} if each is tree else {}) for each in Tree}
        checkpoint, claim = Checkpoint.of(bytes(32), 1, roots), Claim(words[0], words[1:])
        witness = write_witness({key: value}, [KeyRange.single(key)])
        hint = key if claim.kind == "record" else b""
        proof = Proof(claim, checkpoint, None, hint, [(tree.number, witness)], [], [])
        answer = self.verdict(proof.encode(), TrustedRoot(checkpoint.root()))
        return answer and answer["rows"]

    def test_a_file(self):
        def rows(size):
            leaf = File(FileCommitment(size, b"\1" * 32, b"\2" * 32), b"\3" * 32)
            return self.rows_from(("file", "a"), Tree.FILES, text_cid("a"), leaf.encode())

        self.assertEqual([row["size"] for row in rows(2**40)], [2**40])
        self.assertIsNone(rows(2**40 + 1))

    def test_a_record(self):
        leaf = Record(bytes.fromhex(NOTHING), private=True).encode()
        self.assertTrue(self.rows_from(("record", NOTHING), Tree.CYBERLINKS, be64(0), leaf))
        self.assertIsNone(self.rows_from(("record", NOTHING), Tree.CYBERLINKS, be64(0), leaf + b"\0"))

    def test_a_location(self):
        def rows(latitude):
            leaf = Location(latitude, 0, START, bytes(32)).encode()
            return self.rows_from(("location", NOTHING), Tree.LOCATIONS, bytes.fromhex(NOTHING), leaf)

        self.assertEqual([row["lat"] for row in rows(90 * DEGREE)], [90])
        self.assertIsNone(rows(90 * DEGREE + 1))

    def test_the_ledger(self):
        def rows(entry, value):
            return self.rows_from(("ledger",), Tree.LEDGER, u8(entry), varint(value))

        self.assertEqual([row["decay"] for row in rows(Ledger.DECAY, 999999)], [Number("0.000001")])
        for entry, value in ((Ledger.DECAY, 10**6), (Ledger.STAKED, 2), (Ledger.FOUNDER, 1), (20, 1)):
            with self.subTest(entry=entry):
                self.assertIsNone(rows(entry, value))

    def test_spellings_of_degrees(self):
        def rows(south):
            return self.rows_from(("locations", south, "0", "1", "1"), Tree.PLACES, bytes(37), b"")

        self.assertEqual(rows("-0.5"), [])
        for south in ("-0", "+0", "00", ".5", "0.50", "0.", "0.00000001", "-90.0000001"):
            with self.subTest(south=south):
                self.assertIsNone(rows(south))
