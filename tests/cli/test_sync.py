"""Clone, fetch, pull and push between repositories on disk."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

from harness import BbgTest


class SyncTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.hub = self.top / "hub"
        self.bbg("init", "--bare", self.hub)
        self.bbg("clone", self.hub, ".")
        self.other = self.clone("other")

    def clone(self, name, source=None):
        self.bbg("clone", source or self.hub, self.top / name)
        return self.top / name


class Sharing(SyncTest):
    def test_a_push_that_lost_a_race_is_told_to_pull(self):
        published = self.ingest(("a", "b"), cwd=self.other)
        self.bbg("push", cwd=self.other)
        self.commit_facts({"id": "a", "n": 1})
        before = (self.hub / "data.pile").read_bytes()
        self.assertIn("bbg pull", self.bbg("push", status=3).err)
        self.assertEqual((self.hub / "data.pile").read_bytes(), before)

        self.bbg("fetch")
        status = self.json("status")
        self.assertEqual((status["upstream"], status["ahead"], status["behind"]), ("origin/main", 1, 1))
        self.assertEqual(self.json("pull")["result"], "merged")
        self.assertEqual(self.json_lines("log")[0]["parents"][0], published["commit"])
        self.assertEqual([self.json("push")["result"] for _ in range(2)], ["pushed", "up-to-date"])
        self.assertEqual([self.json("pull", cwd=self.other)["result"] for _ in range(2)], ["fast-forward", "up-to-date"])
        self.assertEqual({self.root(cwd=place) for place in (self.folder, self.other, self.hub)}, {self.root()})
        self.assertEqual(len(self.rows("history", published["root"], cwd=self.hub)), 1)

    def test_a_merge_with_the_remotes_head_second_cannot_be_pushed(self):
        self.ingest(("a", "b"), cwd=self.other)
        self.bbg("push", cwd=self.other)
        self.ingest(("a", "c"))
        self.bbg("fetch")
        self.bbg("merge", "origin/main")
        self.bbg("push", status=3)
        self.bbg("pull")
        self.bbg("push")
        self.assertEqual([row["weight"] for row in self.rows("out", "a", cwd=self.hub)], [1, 1])

    def test_a_follower_is_told_when_published_history_changes(self):
        self.ingest(("a", "b"))
        follower = self.clone("follower", self.folder)
        self.ingest(("a", "c"))
        self.assertNotIn("does not continue", self.bbg("fetch", cwd=follower).err)
        self.ingest(("a", "d"), cwd=self.other)
        self.bbg("push", cwd=self.other)
        self.bbg("pull")
        self.assertIn("does not continue", self.bbg("fetch", cwd=follower).err)

    def test_a_branch_does_not_hide_a_tracking_branch(self):
        self.bbg("branch", "origin/main")
        self.assertIn("remotes/origin/main", self.bbg("merge", "origin/main", status=2).err)
        self.bbg("merge", "remotes/origin/main")
        self.bbg("branch", "-d", "origin/main")
        self.bbg("merge", "origin/main")

    def test_equal_ingests_on_one_root_both_count(self):
        for place in (self.other, self.folder):
            self.ingest(("a", "b", 5), cwd=place)
        self.bbg("push", cwd=self.other)
        self.bbg("pull")
        self.assertEqual([row["weight"] for row in self.rows("out", "a")], [10])

    def test_only_missing_blobs_move(self):
        self.write("large", random.Random(1).randbytes(300_000))
        for place in (self.other, self.folder):
            self.bbg("add", "--blob", self.folder / "large", cwd=place)
            self.bbg("commit", "-m", f"From {place.name}", cwd=place)
        self.assertGreater(self.json("push", cwd=self.other)["bytes"], 300_000)
        self.assertLess(self.json("fetch")["bytes"], 5000)
        self.assertEqual(self.json("fetch")["blobs"], 0)
        self.bbg("pull")
        self.assertLess(self.json("push")["bytes"], 5000)

    def test_a_mirror_serves_proofs_under_the_publishers_key(self):
        publisher = self.json("key", "new", "publisher")["public_key"]
        trust = ["--trust", publisher, "--repo", self.json("root")["repo"]]
        self.bbg("ingest", "-", "--key", "publisher", stdin="a b")
        self.bbg("push")
        self.bbg("pull", cwd=self.other)
        for mirror in (self.hub, self.other, self.clone("third", self.other)):
            self.bbg("verify", "-", "out", "a", *trust, stdin=self.bbg("prove", "out", "a", cwd=mirror).raw)

    def test_branches_come_and_go(self):
        self.bbg("switch", "-c", "topic")
        head = self.ingest(("a", "b"))["commit"]
        self.bbg("push")
        self.bbg("fetch", cwd=self.other)
        self.assertEqual(self.json("switch", "topic", cwd=self.other)["commit"], head)
        self.bbg("branch", "-d", "topic", cwd=self.hub)
        self.assertEqual(self.json("fetch")["branches"], [{"name": "topic", "old_commit": head, "commit": None}])
        self.bbg("remote", "remove", "origin")
        self.assertEqual([branch["name"] for branch in self.json_lines("branch", "--all")], ["main", "topic"])
        self.assertIn("bbg remote add", self.bbg("push", status=2).err)

    def test_bad_places_are_refused(self):
        for args in (["clone", "nowhere"], ["clone", self.hub, self.other], ["clone", "ftp://localhost/x"],
                     ["remote", "add", "origin", "."], ["remote", "add", "../x", "."], ["init", self.hub]):
            self.bbg(*args, status=2)
        self.assertEqual(os.listdir(self.folder), [".bbg"])

    def test_eight_processes_lose_nothing_and_end_on_one_root(self):
        clones = [self.clone(f"clone-{n}") for n in range(8)]

        def work(place):
            for turn in range(3):
                self.ingest((place.name, "hub"), ("shared", "hub"), cwd=place)
                self.commit_facts({"id": place.name, "turn": turn}, cwd=place)
                while (status := self.bbg("push", cwd=place, status=None).status) != 0:
                    self.assertEqual(status, 3)
                    self.bbg("pull", cwd=place)

        with ThreadPoolExecutor(8) as pool:
            list(pool.map(work, clones))
        for place in clones:
            self.bbg("pull", cwd=place)
        for place in [*clones, self.hub]:
            self.assertEqual(self.root(cwd=place), self.root(cwd=self.hub))
            self.bbg("fsck", "--replay", cwd=place)
        self.assertEqual([row["weight"] for row in self.rows("in", "hub", cwd=self.hub)], [3] * 8 + [24])
        self.assertEqual(len(self.rows("facts", "_", "turn", "_", cwd=self.hub)), 24)


class Refusals(SyncTest):
    def test_unrelated_histories(self):
        stranger = self.top / "stranger"
        self.bbg("init", stranger)
        self.ingest(("x", "y"), cwd=stranger)
        self.bbg("remote", "add", "origin", self.hub, cwd=stranger)
        self.ingest(("a", "b"))
        self.bbg("push")
        self.bbg("branch", "new", cwd=stranger)
        for command in (["push"], ["push", "origin", "new"], ["fetch"], ["pull"]):
            self.assertIn("unrelated", self.bbg(*command, cwd=stranger, status=2).err)

    def test_a_new_bare_repository_takes_the_first_history_pushed(self):
        self.ingest(("a", "b"))
        self.bbg("switch", "-c", "topic")
        self.bbg("init", "--bare", self.top / "backup")
        self.bbg("remote", "add", "backup", self.top / "backup")
        self.bbg("push", "backup")
        self.assertEqual(self.root(cwd=self.clone("restored", self.top / "backup")), self.root())

    def test_a_source_with_two_payloads_swapped(self):
        files = [self.write(name, name * 100) for name in "ab"]
        self.bbg("add", "--blob", *files)
        self.bbg("commit", "-m", "Two files")
        self.bbg("push")
        pile = self.hub / "data.pile"
        swapped = pile.read_bytes().replace(b"a" * 100, b"?" * 100).replace(b"b" * 100, b"a" * 100)
        pile.write_bytes(swapped.replace(b"?" * 100, b"b" * 100))

        before = (self.other / ".bbg" / "data.pile").read_bytes()
        self.assertIn("does not match its hash", self.bbg("pull", cwd=self.other, status=4).err)
        self.assertEqual((self.other / ".bbg" / "data.pile").read_bytes(), before)
        self.bbg("clone", self.hub, "copy", status=4)
        self.assertEqual(sorted(os.listdir(self.folder)), [".bbg", "a", "b"])

    def test_a_stranger_cannot_move_a_branch_to_an_allowed_commit(self):
        self.bbg("signer", "add", self.json("key", "show")["public_key"], cwd=self.hub)
        self.bbg("key", "new", "stranger")
        self.bbg("switch", "-c", "draft")
        self.ingest(("a", "b"))
        self.bbg("push")
        released = self.root(cwd=self.hub)
        self.bbg("fetch", cwd=self.other)
        self.bbg("merge", "origin/draft", "--key", "stranger", cwd=self.other)
        self.assertIn("not signed by an allowed", self.bbg("push", cwd=self.other, status=2).err)
        self.assertEqual(self.root(cwd=self.hub), released)

    def test_commits_by_keys_that_are_not_allowed(self):
        allowed = self.json("key", "show")["public_key"]
        stranger = self.json("key", "new", "stranger")["public_key"]
        self.bbg("ingest", "-", "--key", "stranger", stdin="a b")
        self.ingest(("a", "c"))  # An allowed commit on top does not vouch for it.
        for place in (self.hub, self.other):
            self.bbg("signer", "add", allowed, cwd=place)
        self.assertIn(stranger, self.bbg("push", status=2).err)
        self.bbg("signer", "add", stranger, cwd=self.hub)
        self.bbg("push")

        self.assertIn(stranger, self.bbg("pull", cwd=self.other, status=2).err)
        self.bbg("ingest", "-", "--key", "stranger", stdin="a d", cwd=self.other, status=2)
        self.ingest(("a", "e"), cwd=self.other)
        self.bbg("signer", "remove", allowed, cwd=self.other, status=2)
        self.bbg("signer", "remove", allowed, "--allow-everyone", cwd=self.other)
        self.bbg("pull", cwd=self.other)
