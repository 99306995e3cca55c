"""Ingest, prove and verify, as the README does."""

import collections
import csv
import json
import os
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import BbgTest, shared_data

SUB_ROOTS = (
    "particles axons_out axons_in neurons locations coins cards files cyberlinks spent balance time signals"
).split()
FIXED_CLOCK = {"SOURCE_DATE_EPOCH": "1700000000"}


def random_links(seed, count):
    rng = random.Random(seed)
    return [(f"n{rng.randrange(300)}", f"n{rng.randrange(40)}", rng.randint(1, 9)) for _ in range(count)]


class MainJob(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.write("packages.csv", "from,to,amount\ncurl,libc6,1\ngit,libc6,2\ngit,curl,1\ngit,libc6,3\n")
        self.bbg("ingest", "packages.csv")
        self.bbg("prove", "in", "libc6", "-o", self.top / "users.proof")

    def verify(self, *args, **options):
        return self.bbg("verify", "users.proof", *args, cwd=self.top, **options)

    def test_a_proof_verifies_with_no_repository_or_key(self):
        root, answer = self.root(), self.bbg("get", "in", "libc6", "--json").out
        shutil.rmtree(self.folder)
        shutil.rmtree(self.top / "config")
        self.assertEqual(self.verify("in", "libc6", "--root", root, "--json").out, answer)
        self.assertEqual(self.verify("--root", root).out, "curl\tlibc6\t1\ngit\tlibc6\t5\n")
        self.assertEqual(list(json.loads(answer)), ["claim", "root", "t", "rows"])
        self.assertEqual(os.listdir(self.top), ["users.proof"])

    def test_a_refused_proof_prints_nothing_and_exits_1(self):
        root = self.root()
        for args in (["out", "libc6", "--root", root], ["in", "curl", "--root", root], ["--root", "0" * 64]):
            self.assertEqual(self.verify(*args, "--json", status=1).out, "")
        proof = (self.top / "users.proof").read_bytes()
        for damaged in (b"", proof[:-1], proof + b"\0", proof.replace(b"curl", b"wget")):
            self.assertEqual(self.bbg("verify", "-", "--root", root, stdin=damaged, status=1).out, "")
        self.bbg("inspect", "-", stdin=proof[:-1], status=1)

    def test_absence_is_an_answer(self):
        proof = self.bbg("prove", "in", "nothing").raw
        answer = self.json("verify", "-", "in", "nothing", "--root", self.root(), stdin=proof)
        self.assertEqual(answer["rows"], [])

    def test_a_key_can_be_trusted_instead_of_a_root(self):
        trust = ["--trust", self.json("key", "show")["public_key"], "--repo", self.json("root")["repo"]]
        self.verify("in", "libc6", *trust, "--min-t", 1)
        self.verify(*trust, "--min-t", 2, status=1)
        self.verify(*trust, "--branch", "other", status=1)
        for incomplete in ([], trust[:2], [*trust, "--root", self.root()], ["--root", "abc"]):
            self.verify(*incomplete, status=2)

    def test_edges_only_is_smaller_and_has_no_weights(self):
        proof = self.bbg("prove", "in", "libc6", "--edges-only").raw
        self.assertLess(len(proof), (self.top / "users.proof").stat().st_size)
        rows = self.json("verify", "-", "in", "libc6", "--root", self.root(), stdin=proof)["rows"]
        self.assertEqual([list(row) for row in rows], [["from", "to", "from_cid", "to_cid", "axon"]] * 2)

    def test_inspect_says_that_it_did_not_verify(self):
        summary = self.json("inspect", self.top / "users.proof")
        self.assertEqual((summary["verified"], summary["claim"]), (False, "in libc6"))
        self.assertEqual([witness["tree"] for witness in summary["witnesses"]], ["particles", "axons_in"])
        self.assertIn("UNVERIFIED", self.bbg("inspect", self.top / "users.proof").out)

    def test_any_commit_can_be_read_and_proved(self):
        self.ingest(("vim", "libc6"))
        log = self.json_lines("log")
        self.assertEqual([entry["t"] for entry in log], [2, 1, 0])
        self.assertEqual([entry["parents"] for entry in log], [[log[1]["commit"]], [log[2]["commit"]], []])
        self.assertEqual(log[1]["message"], "Ingest packages.csv")
        for entry, count in zip(log, (3, 2, 0)):
            proof = self.bbg("prove", "in", "libc6", "--at", entry["commit"]).raw
            self.assertEqual(len(self.json("verify", "-", "--root", entry["root"], stdin=proof)["rows"]), count)
            self.assertEqual(self.rows("history", entry["root"]), [{"old_root": entry["root"]}])

    def test_the_sub_roots_that_links_touch_change(self):
        before = self.json("root")["sub_roots"]
        self.ingest(*[("a", "b")] * 5)
        after = self.json("root")["sub_roots"]
        self.assertEqual(list(after), SUB_ROOTS)
        unchanged = [name for name in SUB_ROOTS if before[name] == after[name]]
        self.assertEqual(unchanged, ["locations", "coins", "cards", "files", "balance"])

    def test_the_verifier_library_works_alone(self):
        if "BBG_VERIFY_EXAMPLE" not in os.environ:
            self.skipTest("BBG_VERIFY_EXAMPLE is not set")
        command = [os.environ["BBG_VERIFY_EXAMPLE"], self.root(), "libc6"]
        printed = subprocess.check_output(command, input=(self.top / "users.proof").read_bytes())
        self.assertEqual(printed, b"curl\ngit\n")


class Determinism(BbgTest):
    def build(self, place, batches, *options, env=None):
        folder = self.top / place / "graph"
        env = FIXED_CLOCK | (env or {})
        self.bbg("init", folder, env=env)
        for batch in batches:
            self.bbg("-C", folder, "ingest", "-", *options, stdin=json.dumps(batch), env=env)
        return self.json("-C", folder, "root")

    def test_threads_kernels_and_rebuilds_give_one_root(self):
        batches = [random_links(1, 3000), random_links(2, 500)]
        expected = self.build("first", batches)
        for threads in (1, 5):
            self.assertEqual(self.build(f"threads-{threads}", batches, "--threads", threads), expected)
        supported = self.bbg("hash", stdin="", env={"BBG_KERNEL": "none"}, status=2).err.split("only ")[1]
        self.bbg("verify", "-", "--root", "0" * 64, stdin="", env={"BBG_KERNEL": "none"}, status=2)
        for kernel in supported.strip().split(", "):
            self.assertEqual(self.build(kernel, batches, env={"BBG_KERNEL": kernel}), expected)

        folder = self.top / "first" / "graph"
        proof = self.bbg("prove", "in", "n1", cwd=folder).raw
        shutil.rmtree(folder / ".bbg" / "index")
        self.assertEqual(self.bbg("prove", "in", "n1", cwd=folder).raw, proof)
        self.bbg("reindex", cwd=folder)
        self.assertEqual(self.bbg("prove", "in", "n1", cwd=folder).raw, proof)
        self.assertEqual(self.json("fsck", "--replay", cwd=folder)["replayed"], 3)

    def test_order_and_batching_do_not_change_the_graph(self):
        links = random_links(3, 2000)
        shuffled = random.Random(4).sample(links, len(links))
        whole = self.build("whole", [links])["sub_roots"]
        split = self.build("split", [shuffled[:1], shuffled[1:1500], shuffled[1500:]])["sub_roots"]
        for name in ("particles", "axons_out", "axons_in"):
            self.assertEqual(whole[name], split[name])

    def test_without_a_fixed_clock_two_repositories_differ(self):
        self.assertNotEqual(self.json("init", "a/graph")["repo"], self.json("init", "b/graph")["repo"])


class AirRoutes(BbgTest):
    def test_every_nodes_answers_verify_and_match_the_file(self):
        edges = shared_data("air-routes/air-routes-latest-edges.csv")
        expected = {"out": collections.defaultdict(dict), "in": collections.defaultdict(dict)}
        with edges.open(newline="") as file:
            for row in csv.DictReader(file):
                pair = (row["~from"], row["~to"])
                for weights in (expected["out"][pair[0]], expected["in"][pair[1]]):
                    weights[pair] = weights.get(pair, 0) + int(row["dist:int"] or 1)
        with shared_data("air-routes/air-routes-latest-nodes.csv").open(newline="", encoding="utf-8") as file:
            nodes = [row["~id"] for row in csv.DictReader(file)]
        self.assertEqual(len(nodes), 3749)

        self.bbg("init")
        self.assertEqual(self.json("ingest", edges, "--amount", "dist")["links"], 57645)
        root = self.root()

        def check(node):
            for direction, answers in expected.items():
                proof = self.bbg("prove", direction, node).raw
                rows = self.json("verify", "-", direction, node, "--root", root, stdin=proof)["rows"]
                found = [((row["from"], row["to"]), row["weight"]) for row in rows]
                self.assertEqual(found, sorted(answers.get(node, {}).items()))

        # A process takes ten times as long to start under a sanitizer.
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(check, nodes))
