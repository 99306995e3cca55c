"""Each writing command, stopped at each of its file operations, on a full disk, and killed at random.

BBG_TEST_EVERY_STOP=1 checks every distinct outcome of a command instead of a seeded sample.
"""

import json
import os
import random
import time

from disk import Disk, restore
from harness import PROJECT, BbgTest

ASK_FIRST = os.environ.get("BBG_ASK_FIRST", PROJECT / "build" / "tests" / "libask_first.so")
HEADS = ("branch", "--all", "--json")
LATER = {"SOURCE_DATE_EPOCH": "1700009000"}  # Any lease has ended by then.


def some_of(items, count):
    items = list(items)
    return items if os.environ.get("BBG_TEST_EVERY_STOP") else random.Random(5).sample(items, min(count, len(items)))


class CrashTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.env["SOURCE_DATE_EPOCH"] = "1700000000"
        self.bbg("init")
        self.ingest(("a", "b", 5), ("b", "c"))
        self.commit_facts({"id": "a", "text": "old oak", "vector": "[1, 2]"})
        self.write("links.csv", "from,to\nc,d\n")
        self.write("facts.csv", "id,text,vector\nb,a text that is long enough for a blob of its own,2 1\n")

    def run_asking(self, command, answer):
        """`answer` gets each operation and the path of its descriptor, and says whether there is room."""
        questions, their_questions = os.pipe()
        their_answers, answers = os.pipe()
        env = {"LD_PRELOAD": str(ASK_FIRST), "BBG_QUESTIONS_FD": str(their_questions), "BBG_ANSWERS_FD": str(their_answers)}
        with self.start(*command, env=env, pass_fds=(their_questions, their_answers)) as process:
            os.close(their_questions)
            os.close(their_answers)
            with open(questions) as lines, open(answers, "wb", buffering=0) as replies:
                for operation, descriptor in map(str.split, lines):
                    replies.write(b"y" if answer(operation, f"/proc/{process.pid}/fd/{descriptor}") else b"n")
            errors = process.communicate()[1].decode()
        return process.returncode, errors

    def survives(self, *command, sees=(HEADS,), checks=(".",)):
        """Whatever happens, each of `sees` prints what it did before or after `command`; once that has ended
        well, what it did after. `command` can be run again, and the repositories in `checks` are sound."""
        def look():
            return [(result.status, result.out) for result in (self.bbg(*each, status=None) for each in sees)]

        before = look()
        disk = Disk(self.top)
        self.addCleanup(disk.close)
        start = disk.picture()
        stops = {}
        operations = []

        def note(operation, path):
            operations.append(operation)
            for crash, picture in disk.after_crashes().items():
                stops.setdefault(picture, f"{crash} before operation {len(operations)}, a {operation}")
            if operation == "sync":
                disk.sync(path)
            return True

        status, errors = self.run_asking(command, note)
        self.assertEqual(status, 0, errors)
        self.assertTrue(operations)
        ends = disk.after_crashes()
        after = look()

        def check(is_reported):
            seen = look()
            for found, old, new in zip(seen, before, after):
                self.assertIn(found, [new] if is_reported else [old, new])
            if not is_reported:
                again = self.bbg(*command, env=LATER, status=None)
                self.assertIn(again.status, [0] if seen == before else [0, 1, 2, 3], again.err)
            for folder in checks:
                self.bbg("-C", folder, "link", "next", "link", env=LATER)
                self.bbg("-C", folder, "fsck", "--replay")

        cases = [(picture, f"{crash} at the end", True) for crash, picture in ends.items()]
        for picture, crash, is_reported in cases + [(*stop, False) for stop in some_of(stops.items(), 8)]:
            with self.subTest(crash):
                restore(self.top, picture)
                check(is_reported)

        for room in some_of(range(operations.count("grow")), 3):
            with self.subTest(f"a disk that is full after {room} operations"):
                restore(self.top, start)
                left = iter(range(room))
                status, errors = self.run_asking(command, lambda operation, _: operation != "grow" or next(left, None) is not None)
                self.assertIn(status, (0, 4), errors)
                self.assertTrue(status == 0 or "error: " in errors, errors)
                check(status == 0)
        restore(self.top, ends["a kill"])


class Commits(CrashTest):
    def test_init(self):
        self.survives("init", "../new", sees=[("-C", "../new", "root")], checks=["../new"])

    def test_key_new(self):
        self.survives("key", "new", "second", sees=[("key", "list")])

    def test_ingest(self):
        self.survives("ingest", "links.csv", sees=[HEADS, ("get", "out", "c")])

    def test_add_and_commit(self):
        self.survives("add", "facts.csv", sees=[("status", "--json")])
        self.survives("commit", "-m", "More", sees=[HEADS, ("query", "?[e, v] := *text[e, v]")])

    def test_removals(self):
        facts = [HEADS, ("checkout",)]
        self.survives("add", "--replace", "facts.csv", sees=[("diff", "--staged")])
        self.survives("commit", "-m", "Replace", sees=facts)
        self.survives("revert", "HEAD", sees=facts)

    def test_other_commits(self):
        for command in ("link a c", "unlink a b", "epoch", "edgeset commit", "name set home a"):
            with self.subTest(command):
                self.survives(*command.split())

    def test_assets(self):
        self.bbg("key", "new", "other")
        for command in ("coin create TIN", "coin mint TIN 5", "coin transfer TIN 1 other", "coin bridge TIN 1", "card mint notes",
                        "card transfer notes other", "location set 47 8", "noun put [1,2]"):
            with self.subTest(command):
                self.survives(*(word.replace(",", " ") for word in command.split()))

    def test_reset(self):
        self.bbg("add", "facts.csv")
        self.survives("reset", sees=[("status", "--json")])

    def test_a_private_link(self):
        # Its commit is another one each time.
        self.survives("link", "a", "c", "--private", sees=[("get", "out", "a")])

    def test_files(self):
        self.survives("file", "put", "links.csv", sees=[HEADS, ("file", "list")])
        cid = self.json("file", "list")["cid"]
        for shares in self.folder.glob(".bbg/shares/*/*.shares"):
            shares.write_bytes(b"")
        self.survives("file", "repair", cid, sees=[("file", "get", cid)])
        self.survives("file", "reclaim", sees=[HEADS, ("file", "list")])

    def test_a_writer_that_meets_a_torn_tail(self):
        with open(self.pile, "ab") as pile:
            pile.write(self.pile.read_bytes()[:70])
        self.survives("ingest", "links.csv")


class Branches(CrashTest):
    def test_branch_switch_merge_and_gc(self):
        self.survives("switch", "-c", "side", sees=[("log", "side"), ("status",)])
        self.ingest(("x", "y"))
        self.bbg("switch", "main")
        self.ingest(("y", "z"))
        self.survives("merge", "side")
        self.survives("branch", "-d", "side")
        self.survives("gc")

    def test_tag(self):
        self.survives("tag", "v1", "-m", "First", sees=[("tag", "--json")])
        self.survives("tag", "-d", "v1", sees=[("tag", "--json")])

    def test_clone_push_and_pull(self):
        self.survives("clone", ".", "../copy", sees=[("-C", "../copy", *HEADS)], checks=["../copy"])
        self.ingest(("x", "y"))
        self.survives("-C", "../copy", "pull", sees=[("-C", "../copy", "root")], checks=["../copy"])
        self.ingest(("y", "z"))
        self.survives("-C", "../copy", "fetch", sees=[("-C", "../copy", *HEADS)], checks=["../copy"])
        self.survives("-C", "../copy", "remote", "remove", "origin", checks=["../copy"],
                      sees=[("-C", "../copy", "remote"), ("-C", "../copy", *HEADS)])
        self.bbg("init", "--bare", "../hub")
        self.survives("remote", "add", "origin", self.top / "hub", sees=[("remote",)])
        self.survives("push", sees=[("-C", "../hub", *HEADS)])

    def test_a_light_clone(self):
        thin = ("-C", "../thin")
        self.survives("clone", ".", "../thin", "--light", "--root", self.root(), sees=[(*thin, "root")], checks=[])
        self.survives(*thin, "follow", "out", "a", sees=[(*thin, "get", "out", "a")], checks=[])
        self.ingest(("a", "z"))
        self.survives(*thin, "pull", "--root", self.root(), sees=[(*thin, "get", "out", "a", "--json")], checks=[])

    def test_signers(self):
        key = self.json("key", "show")["public_key"]
        self.survives("signer", "add", key, sees=[("signer",)])
        self.survives("signer", "remove", key, "--allow-everyone", sees=[("signer",)])

    def test_archive(self):
        self.survives("archive", "-o", "copy.pile", sees=[("--pile", "copy.pile", "root")])


class Upkeep(CrashTest):
    def test_reindex(self):
        self.survives("reindex", sees=[("get", "out", "a")])

    def test_repair(self):
        self.pile.write_bytes(b"X" + self.pile.read_bytes()[1:])
        self.survives("fsck", "--repair", sees=[("pile", "stat")])

    def test_names(self):
        for names in ((), ("--ns", "../names")):
            for command in ("create other:main", "push other:main config --value 1 --payload 1 --expect 0",
                            "lock acquire other:main --holder me", "retract other:main"):
                with self.subTest(command, names=names):
                    self.survives("ns", *command.split(), *names, sees=[("ns", "show", "other:main", *names)], checks=[])

    def test_sources(self):
        for kind, field, text in (("bm25", "text", "oak blob"), ("hnsw", "vector", "[2, 1]"), ("lattice", "text", "text")):
            with self.subTest(kind):
                self.bbg("source", "create", kind, "--type", kind, "--fields", field)
                self.survives("source", "update", kind, sees=[("search", kind, text)], checks=[])
                self.commit_facts({"id": kind, "text": "oak", "vector": "[2, 2]"})
                self.survives("source", "update", kind, sees=[("search", kind, text)], checks=[])
        self.survives("source", "create", "more", "--type", "bm25", sees=[("source", "list")], checks=[])
        self.survives("source", "delete", "bm25", sees=[("search", "bm25", "oak")], checks=[])

    def test_lattice(self):
        self.survives("lattice", "put", "l", "cat", "n", "gato", sees=[], checks=[])
        for command in ("put l cat n gata", "compact l", "delete l cat"):
            with self.subTest(command):
                self.survives("lattice", *command.split(), sees=[("lattice", "get", "l", "cat")], checks=[])


class Kills(CrashTest):
    def test_two_hundred_at_random_moments(self):
        rng = random.Random(200)
        reported = set()
        killed = 0
        longest_wait = 0.02
        while killed < 200:
            self.write("links.csv", "from,to\n" + "".join(f"n{rng.randrange(500)},n{rng.randrange(500)}\n" for _ in range(50)))
            command = rng.choice([["ingest", "links.csv"]] * 4 + [["epoch"], ["commit", "--allow-empty", "-m", "x"], ["gc"]])
            with self.start("--json", *command) as process:
                time.sleep(rng.uniform(0, longest_wait))
                process.kill()
                printed, errors = process.communicate()
            self.assertIn(process.returncode, (0, -9), errors)
            # About two in three are killed, however fast the machine is.
            longest_wait *= 1.05 if process.returncode else 0.9
            killed += process.returncode != 0
            if b'"commit"' in printed:
                reported.add(json.loads(printed)["commit"])
        self.assertGreater(len(reported), 20)
        self.assertLessEqual(reported, set(self.commits()))
        self.bbg("fsck", "--replay")
