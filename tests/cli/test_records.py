"""Spending links, following a file, other people's signals, and private links."""

import collections
import csv
import io
import json
import os
import random
from urllib.request import urlopen

import zstandard
from harness import BbgTest
from network import NetworkTest


class Records(BbgTest):
    def weights(self, **options):
        rows = csv.DictReader(io.StringIO(self.bbg("export", **options).out))
        return {(row["from"], row["to"]): int(row["weight"]) for row in rows}

    def wallet(self, key="default", **options):
        records = self.json_lines("--key", key, "wallet", **options)
        return collections.Counter((each["from"], each["to"], each["amount"], each["valence"]) for each in records)

    def sign(self, key, links, *options):
        if not (self.top / "config/bbg/keys" / f"{key}.key").exists():
            self.bbg("key", "new", key)
        path = self.top / f"{key}.signal"
        self.bbg("--key", key, "signal", "sign", "-", "-o", path, *options, stdin=json.dumps(links))
        return path


class Spending(Records):
    def test_unlink_takes_back_only_the_callers_links(self):
        self.bbg("init")
        self.bbg("key", "new", "other")
        self.bbg("link", "a", "b", "--amount", 5, "--valence", "-1")
        self.bbg("link", "a", "b", "--amount", 2, "--private")
        self.bbg("--key", "other", "link", "a", "b")
        self.assertEqual(self.json("unlink", "a", "b")["unlinked"], 2)
        (axon,) = self.rows("axon", "a", "b")
        self.assertEqual([axon["weight"], axon["no"], axon["meta_score"]], [1, 0, 0])
        (neuron,) = self.rows("neuron", self.json("key", "show")["neuron"])
        self.assertEqual([neuron["focus"], neuron["stake"]], [7, 0])
        self.assertIn("no unspent link", self.bbg("unlink", "a", "b", status=2).err)

        self.bbg("--key", "other", "unlink", "a", "b")
        self.assertEqual([self.rows("in", "b"), self.rows("particle", "a")], [[], []])
        self.assertIn("- a -> b: weight 1 to 0", self.bbg("show").out)
        self.bbg("fsck", "--replay")

    def test_bad_links_are_refused(self):
        self.bbg("init")
        for options in (["--amount", "0"], ["--amount", "1.5"], ["--amount", 2**63], ["--valence", "2"]):
            self.bbg("link", "a", "b", *options, status=2)
        self.assertIn("UTF-8", self.bbg("link", os.fsdecode(b"\xff"), "b", status=2).err)
        self.assertEqual(len(self.commits()), 1)

    def test_replace_spends_and_adds_only_the_difference(self):
        self.bbg("init")
        self.bbg("ingest", self.sign("other", [["0", "1", 100]]))
        draw, before = random.Random(1), collections.Counter()
        for _ in range(6):
            links = [(str(draw.randrange(3)), str(draw.randrange(3)), draw.randint(1, 2), draw.randint(0, 1)) for _ in range(30)]
            wanted = collections.Counter(links)
            done = self.json("ingest", "--replace", "-", stdin=json.dumps(links))
            self.assertEqual([done["links"], done["unlinked"]], [(wanted - before).total(), (before - wanted).total()])
            self.assertEqual(self.wallet(), wanted)
            weights = collections.Counter({("0", "1"): 100})
            for source, target, amount, _ in links:
                weights[source, target] += amount
            self.assertEqual(self.weights(), weights)
            before = wanted

        root = self.root()
        self.assertEqual(self.json("ingest", "--replace", "-", stdin=json.dumps(links[::-1]))["root"], root)
        self.assertIn("is empty", self.bbg("ingest", "--replace", "-", stdin="", status=2).err)
        self.bbg("ingest", "--replace", "-", stdin="from,to\n")
        self.assertEqual(self.weights(), {("0", "1"): 100})

    def test_replace_brings_back_what_was_pruned(self):
        self.bbg("init", "--decay", "0.5", "--prune-below", 2)
        links = json.dumps([["a", "b", 8], ["b", "c", 2]])
        self.bbg("ingest", "-", stdin=links)
        self.bbg("epoch")
        self.assertEqual([each["worth"] for each in self.json_lines("wallet")], [4, 0])
        self.bbg("ingest", "--replace", "-", stdin=links)
        self.assertEqual(self.weights(), {("a", "b"): 4, ("b", "c"): 2})

    def test_a_link_that_both_sides_took_back_is_no_conflict(self):
        self.bbg("init")
        self.bbg("link", "a", "b", "--amount", 3)
        self.bbg("unlink", "a", "b", "--signal", "spend.signal")
        self.bbg("switch", "-c", "side")
        self.bbg("ingest", "spend.signal", self.sign("other", [["a", "b"]]))
        self.bbg("switch", "main")
        self.bbg("unlink", "a", "b")
        self.assertIn("already been spent", self.bbg("ingest", "spend.signal", status=2).err)
        self.assertEqual(self.json("merge", "side")["skipped"], [])
        self.assertEqual(self.rows("neuron", self.json("key", "show")["neuron"])[0]["focus"], 3)
        self.assertEqual(self.weights(), {("a", "b"): 1})
        self.bbg("fsck", "--replay")

    def test_the_rest_of_a_signal_applies_when_its_unlink_is_done_already(self):
        self.bbg("init")
        self.ingest(("a", "b"), ("c", "d"))
        self.bbg("switch", "-c", "side")
        self.bbg("ingest", "--replace", "-", stdin="e f\n")
        self.bbg("switch", "main")
        self.bbg("unlink", "a", "b")
        self.bbg("merge", "side")
        self.assertEqual(self.weights(), {("e", "f"): 1})

    def test_a_conflict_names_its_links_and_a_later_unlink_of_them_still_applies(self):
        self.bbg("init", "--staked")
        for words in (["create", "GOLD"], ["mint", "GOLD", 20], ["bridge", "GOLD", 20]):
            self.bbg("coin", *words)
        self.bbg("link", "old", "link")
        self.bbg("switch", "-c", "side")
        self.ingest(*[("from", f"to {i}") for i in range(12)])
        self.bbg("ingest", "--replace", "-", stdin="x y\n")
        self.bbg("switch", "main")
        self.bbg("link", "a", "b", "--amount", 15)
        self.assertRegex(self.bbg("merge", "side", status=3).err, "need 12.*it adds 'from' -> 'to 0', .*'to 9' and 2 more")
        self.assertEqual(len(self.json("merge", "side", "--skip-conflicts")["skipped"]), 1)
        self.assertEqual(self.weights(), {("a", "b"): 15, ("x", "y"): 1})
        self.bbg("fsck", "--replay")


class Signals(Records):
    def test_many_neurons_make_one_batch(self):
        repo = self.json("init")["repo"]
        pile = self.pile.read_bytes()
        first, second = self.sign("alice", [["a", "b", 2]]), self.sign("bob", [["a", "b", 3]])
        self.assertEqual(self.pile.read_bytes(), pile)
        far = self.bbg("signal", "sign", "-", "--repo", repo, stdin="c d\n", cwd=self.top).raw
        done = self.json("ingest", first, "-", self.write("own.csv", "from,to\nx,y\n"), stdin=second.read_bytes() + far)
        self.assertEqual([done["signals"], done["links"], done["t"]], [4, 4, 1])
        self.assertEqual(self.weights(), {("a", "b"): 5, ("c", "d"): 1, ("x", "y"): 1})
        self.assertEqual(self.wallet("bob"), {("a", "b", 3, 0): 1})

    def test_one_bad_signal_refuses_them_all_and_is_named(self):
        self.bbg("init")
        replayed = self.sign("alice", [["a", "b"]])
        self.bbg("ingest", replayed)
        good, root = self.sign("bob", [["b", "c"]]), self.root()
        foreign = self.sign("carol", [["c", "d"]], "--repo", "ab" * 32)
        forged = self.write("forged.signal", self.sign("dave", [["d", "elephant"]]).read_bytes().replace(b"elephant", b"antelope"))
        cut = self.write("cut.signal", good.read_bytes()[:-1])
        for bad, cause in ((replayed, "already"), (foreign, "another repository"), (forged, "signature"), (cut, "too early")):
            for options in ([], ["--private"]):
                self.assertRegex(self.bbg("ingest", good, bad, *options, status=2).err, f"{bad.name}.*{cause}")
        self.assertIn("--replace", self.bbg("ingest", "--replace", good, status=2).err)
        self.assertEqual(self.root(), root)


class PrivateLinks(Records):
    def test_a_clone_holds_nothing_of_the_signers_but_their_totals_and_gives_each_its_wallet(self):
        self.bbg("init")
        links = {f"key{i}": [[f"n{i}", f"n{(i + step) % 7}", 1, 0] for step in (1, 3)] for i in range(5)}
        (self.top / "key0.signal").touch(0o644)
        signals = [self.sign(key, own, "--private") for key, own in links.items()]
        self.assertEqual(signals[0].stat().st_mode & 0o077, 0)
        self.assertEqual(self.bbg("ingest", *signals).err, "")
        clone = self.top / "clone"
        self.bbg("clone", self.folder, clone)

        held = b"".join(path.read_bytes() for path in clone.rglob("*") if path.is_file())
        for blob in self.json_lines("pile", "blobs", cwd=clone):
            stored = self.bbg("pile", "cat", blob["handle"], cwd=clone).raw
            if stored.startswith(zstandard.FRAME_HEADER):
                held += zstandard.decompress(stored)
        self.assertIn(b"bbg-batch", held)
        for (key, own), signal in zip(links.items(), signals):
            signed = signal.read_bytes()
            secrets = [bytes.fromhex(self.json("key", "show", key)["public_key"]), signed[-64:], signed[-97:-65]]
            secrets += [bytes.fromhex(each["opening"]) for each in self.json_lines("--key", key, "wallet", cwd=clone)]
            self.assertEqual([secret for secret in [*secrets, key.encode()] if secret in held], [])
            self.assertEqual(self.wallet(key, cwd=clone), collections.Counter(map(tuple, own)))
        self.assertEqual(self.wallet(cwd=clone), {})
        self.assertEqual(sum(self.weights(cwd=clone).values()), 10)

    def test_spends_can_hide_among_others_too(self):
        self.bbg("init")
        self.bbg("ingest", "--private", self.sign("alice", [["a", "b"]]), self.sign("bob", [["c", "d"]]))
        self.bbg("--key", "alice", "unlink", "a", "b", "--signal", "spend.signal")
        self.assertEqual(self.bbg("ingest", "spend.signal", self.sign("bob", [], "--replace", "--private")).err, "")
        self.assertEqual([self.weights(), self.wallet("alice"), self.wallet("bob")], [{}, {}, {}])

    def test_a_private_link_is_not_shown_unasked_or_unwarned(self):
        self.bbg("init", "--decay", "0.5")
        self.bbg("link", "a", "b", "--amount", 1000)
        self.bbg("ingest", "--private", self.sign("alice", [["a", "b"]]), self.sign("bob", [["c", "d"]]))
        self.bbg("epoch")
        self.assertIn("kept 1 private link", self.bbg("--key", "alice", "ingest", "--replace", "-", stdin="x y\n").err)
        self.assertEqual(len(self.wallet("alice")), 2)
        self.assertIn("too small to hide", self.bbg("--key", "alice", "unlink", "a", "b").err)

    def test_a_batch_of_one_neuron_gets_a_warning(self):
        self.bbg("init")
        self.assertIn("too small to hide", self.bbg("link", "secret", "b", "--private").err)
        self.assertIn("too small to hide", self.bbg("ingest", "--private", "-", stdin="a b\nc d\n").err)
        self.assertEqual([each["private"] for each in self.json_lines("wallet")], [True] * 3)


class FromAServer(NetworkTest):
    def test_a_light_client_signs_and_follows_its_record(self):
        repo = self.json("init")["repo"]
        trust = ["--trust", self.json("key", "show")["public_key"], "--repo", repo]
        light = self.top / "light"
        url = self.serve(self.folder, writable=False)
        self.bbg("clone", url, light, "--light", *trust)
        self.bbg("ingest", "-", stdin=self.bbg("signal", "sign", "-", stdin="a b\n", cwd=light).raw)
        (record,) = self.json_lines("wallet")
        self.bbg("pull", cwd=light)
        claim = ["record", record["commitment"]]
        self.bbg("follow", *claim, cwd=light)
        self.assertFalse(self.rows(*claim, cwd=light)[0]["spent"])
        self.bbg("unlink", "a", "b")
        self.bbg("pull", cwd=light)
        self.assertTrue(self.rows(*claim, cwd=light)[0]["spent"])
        self.assertIn("cannot be followed", self.bbg("follow", "transition", "HEAD", cwd=light, status=2).err)

    def test_transitions_verify_with_no_repository(self):
        roots = [self.json("init")["root"], self.ingest(("a", "b"))["root"], self.commit_facts({"id": "e", "x": 1})["root"]]
        roots.append(self.json("epoch")["root"])
        url = self.serve(self.folder, writable=False)
        proofs = {commit: self.bbg("prove", "transition", commit).raw for commit in self.commits()[-2::-1]}
        with urlopen(f"{url}/v1/proof?claim=transition&claim=HEAD") as reply:
            self.assertEqual(reply.read(), list(proofs.values())[-1])
        for (commit, proof), old, new in zip(proofs.items(), roots, roots[1:]):
            verify = ["verify", "-", "transition", commit, "--root"]
            answer = self.json(*verify, new, stdin=proof, cwd=self.top)
            self.assertEqual(answer["rows"], [{"old_root": old, "new_root": new}])
            self.assertEqual(answer, self.json("get", "transition", commit))
            self.bbg(*verify, old, stdin=proof, status=1)
        self.bbg("verify", "-", "transition", "HEAD", "--root", new, stdin=proof)
        self.assertIn("no repository", self.bbg("verify", "-", "transition", "main", "--root", new, stdin=proof, status=2).err)
