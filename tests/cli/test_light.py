"""Light clones, with honest servers and with lying ones."""

import os
import shutil
import subprocess
import sys
from urllib.parse import quote

from harness import PROJECT
from network import NetworkTest, Reply, Request, hang_up, send


class Light(NetworkTest):
    def setUp(self):
        super().setUp()
        self.repo = self.json("init")["repo"]
        self.ingest(("a", "b", 2), ("a", "c"), ("../x", "a'b &+%"), ("d", "b"))
        self.commit_facts({"id": "e", "text": "long " * 50})
        self.trust = ["--trust", self.json("key", "show")["public_key"], "--repo", self.repo]
        self.proxy = self.proxy_to(self.serve(self.folder, writable=False))
        self.light = self.top / "light"

    def clone(self, *anchor, **options):
        return self.bbg("clone", self.proxy.url, self.light, "--light", *(anchor or self.trust), **options)

    def there(self, *args, **options):
        return self.bbg(*args, cwd=self.light, **options)

    def copy(self, name):
        return shutil.copytree(self.folder, self.top / name)

    def assert_refused(self, message, *command, status=1):
        before = (self.light / ".bbg/witnesses").read_bytes()
        self.assertIn(message, self.there(*command, status=status).err)
        self.assertEqual((self.light / ".bbg/witnesses").read_bytes(), before)

    def test_what_is_followed_works_offline_as_in_a_full_repository(self):
        claims = [["out", "a"], ["out", "../x"], ["in", "a'b &+%"], ["out", "nothing"], ["facts", "e", "_", "_"], ["in", "b", "--edges-only"]]
        self.clone()
        for claim in claims:
            self.there("follow", *claim)
        self.ingest(("a", "new"))
        self.assertEqual(self.json("pull", cwd=self.light)["result"], "fast-forward")
        self.assertEqual(self.json("pull", cwd=self.light)["result"], "up-to-date")

        self.proxy.rule = hang_up
        self.assertEqual(self.json("root", cwd=self.light), self.json("root") | {"commit": None})
        for claim in claims:
            for command in (["get", "--json"], ["prove"]):
                self.assertEqual(self.there(*command, *claim).raw, self.bbg(*command, *claim).raw)
        self.assertEqual(len(self.json_lines("follow", cwd=self.light)), len(claims))
        self.assertEqual(self.json("status", cwd=self.light)["followed"], len(claims))
        self.assertEqual(self.json("fsck", cwd=self.light)["proofs"], len(claims))
        self.assertEqual(sorted(os.listdir(self.light / ".bbg")), ["remotes", "witnesses"])

    def test_anything_else_is_an_error_and_never_an_empty_answer(self):
        self.light = self.folder / "inside"
        self.clone()
        for claim in (["out", "a"], ["in", "b", "--edges-only"], ["out", "d"]):
            self.there("follow", *claim)
        self.there("follow", "-d", "out", "d")
        for claim in (["out", "nothing"], ["in", "b"], ["out", "d"], ["axon", "a", "b"]):
            for command in ("get", "prove"):
                result = self.there(command, *claim, status=2)
                self.assertEqual((result.out, "bbg follow" in result.err), ("", True))
        for command in (["log"], ["ingest", PROJECT / "examples/packages.csv"], ["add", PROJECT / "examples/packages.csv"], ["gc"], ["fetch"],
                        ["push"], ["reindex"], ["reset"], ["serve", "--listen", "127.0.0.1:0"], ["ns", "list"], ["get", "out", "a", "--at", "HEAD~1"]):
            self.assert_refused("light clone", *command, status=2)
        self.assert_refused("already", "init", status=2)
        self.assert_refused("name another file", "prove", "out", "a", "-o", ".bbg/witnesses", status=2)

    def test_a_claim_followed_late_is_proved_under_the_clones_root(self):
        self.clone()
        old = self.bbg("prove", "out", "a").raw
        self.ingest(("a", "new"))
        self.there("follow", "out", "a")
        self.assertEqual(self.there("prove", "out", "a").raw, old)
        self.bbg("verify", "-", "out", "a", *self.trust, stdin=old)

    def test_without_a_key_each_root_must_be_named(self):
        first = self.root("--at", "HEAD~1")
        self.clone("--root", self.root())
        self.there("follow", "out", "a")
        root = self.ingest(("a", "new"))["root"]
        self.assert_refused("--root", "pull", status=2)
        self.assert_refused("rollback", "pull", "--root", first)
        self.there("pull", "--root", root)
        self.assertEqual(len(self.rows("out", "a", cwd=self.light)), 3)

    def test_a_folder_can_be_followed_too(self):
        self.bbg("clone", self.folder, self.light, "--light", *self.trust)
        self.there("follow", "out", "a")
        self.assertEqual(self.rows("out", "a", cwd=self.light), self.rows("out", "a"))

    def test_a_clone_needs_the_right_key_repository_and_age(self):
        self.clone("--trust", self.json("key", "new", "other")["public_key"], "--repo", self.repo, status=1)
        self.clone(*self.trust[:3], "00" * 32, status=1)
        self.clone(*self.trust, "--min-t", 3, status=1)
        self.bbg("clone", self.proxy.url, self.light, "--light", status=2)
        self.assertFalse(self.light.exists())

    def test_a_withheld_row_is_caught(self):
        self.clone()
        self.there("follow", "in", "b", "--edges-only")

        def withhold(name):
            cheat = [sys.executable, PROJECT / "scripts/remove_row.py", self.rows("particle", name)[0]["cid"], name]
            forge = lambda request: Reply(200, subprocess.check_output(cheat, input=self.proxy.forward(request).body))
            self.proxy.rule = lambda request: (self.proxy.forward if b"history" in request.body else forge)(request)

        withhold("c")
        self.assert_refused("does not hash to the root", "follow", "out", "a", "--edges-only")
        self.ingest(("z", "b"))
        withhold("z")
        self.assert_refused("does not hash to the root", "pull")
        self.assertEqual(len(self.rows("in", "b", "--edges-only", cwd=self.light)), 2)

    def test_a_proof_of_something_else_is_caught(self):
        self.clone()
        for query, message in [("claim=out&claim=d", "another claim"), ("claim=out&claim=a&edges_only=true", "weights"),
                               (f"claim=out&claim=a&at={quote('HEAD~1')}", "another root")]:
            self.proxy.rule = lambda _: send(self.proxy.target, Request("GET", f"/v1/proof?{query}"))
            self.assert_refused(message, "follow", "out", "a")

    def test_a_cut_reply_is_caught(self):
        self.clone()
        self.proxy.rule = lambda request: Reply(200, self.proxy.forward(request).body[:-5])
        self.assert_refused("is refused", "follow", "out", "a")
        self.proxy.rule = lambda request: Reply(200, self.proxy.forward(request).body, cut=True)
        self.assert_refused("partial", "follow", "out", "a", status=4)

    def test_a_stale_root_a_fork_and_a_strangers_head_are_caught(self):
        stale, fork = self.copy("stale"), self.copy("fork")
        self.ingest(("a", "new"))
        self.clone()
        self.proxy.target = self.serve(stale)
        self.assert_refused("rollback", "pull")
        self.proxy.target = self.serve(fork)
        for message in ("rollback or a fork", "it is a fork"):
            root = self.ingest(("a", "other"), cwd=fork)["root"]
            self.assert_refused(message, "pull")
            self.assert_refused(message, "pull", "--root", root)
        self.bbg("key", "new", "stranger")
        self.bbg("--key", "stranger", "ingest", "-", stdin="a z")
        self.proxy.target = self.serve(self.folder)
        self.assert_refused("another key", "pull")
        self.assertIn("only by --root", self.there("pull", "--root", self.root()).err)
        self.proxy.target = self.serve(stale)
        self.there("pull", "--reset")
        self.assertEqual(self.root(cwd=self.light), self.root(cwd=stale))

    def test_damage_to_the_stored_witnesses_is_found(self):
        self.clone()
        self.there("follow", "out", "a")
        file = self.light / ".bbg/witnesses"
        whole = file.read_bytes()
        for damaged in (whole[:-1], whole[:50] + bytes([whole[50] ^ 1]) + whole[51:], b""):
            file.write_bytes(damaged)
            self.assertEqual(self.there("get", "out", "a", status=4).out, "")
            self.there("fsck", status=1)
