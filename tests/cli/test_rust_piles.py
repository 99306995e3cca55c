"""Piles written by the Rust crate tribles, against the listings that it made of them."""

import json
import shutil

from harness import BbgTest, shared_data

NAMES = ("v0.46.4-blobs", "v0.46.4-merge", "e2ab415f-linear")


class RustPiles(BbgTest):
    def copy_of(self, name):
        source = shared_data(f"piles/{name}.pile")
        return shutil.copyfile(source, self.top / source.name), json.loads(source.with_suffix(".json").read_text())

    def tribles(self, *args, **options):
        raw = self.bbg("checkout", "--format", "tribles", *args, **options).raw
        return [raw[at : at + 64].hex() for at in range(0, len(raw), 64)]

    def test_each_lists_what_the_crate_does_and_is_left_unchanged(self):
        for name in NAMES:
            pile, listing = self.copy_of(name)
            before, on_it = pile.read_bytes(), ["--pile", pile]
            blobs = {blob["handle"]: blob["length"] for blob in self.json_lines("pile", "blobs", *on_it)}
            self.assertEqual(blobs, listing["blobs"])
            self.assertCountEqual(
                [(b["id"], b["name"], b["head"], b["metadata"]) for b in self.json_lines("pile", "branches", *on_it)],
                [(b["id"], b["name"], b["head"], b["meta"]) for b in listing["branches"]],
            )
            for branch in listing["branches"]:
                self.assertEqual(len(self.commits(branch["name"], *on_it)), branch["commit_count"])
                self.assertEqual(len(self.tribles(branch["name"], *on_it)), branch["union_of_contents"])
                self.assertEqual(len(self.json_lines("checkout", branch["name"], *on_it)), branch["union_of_contents"])

            commits = {entry["commit"]: entry for entry in self.json_lines("log", "--all", *on_it)}
            self.assertEqual(commits.keys(), listing["commits"].keys())
            for commit, listed in listing["commits"].items():
                self.assertCountEqual(commits[commit]["parents"], listed["parents"])
                self.assertEqual(commits[commit]["message"], listed["message"] or "")
                self.assertEqual(self.tribles(f"commit({commit})", *on_it), listed["content_tribles"] or [])
                self.bbg("show", commit, *on_it)
            self.assertEqual(self.json("fsck", *on_it)["commits"], len(commits))
            self.assertEqual(pile.read_bytes(), before)

    def test_names_and_schemas_come_from_their_metadata(self):
        for name, attribute in (("v0.46.4-merge", "title"), ("e2ab415f-linear", "name")):
            pile, _ = self.copy_of(name)
            named = [fact for fact in self.json_lines("--pile", pile, "checkout") if fact["a"] == attribute]
            self.assertTrue(named)
            self.assertNotIn("type", named[0])

    def test_adopted_facts_can_be_proved_and_pushed_back(self):
        for name in NAMES[1:]:
            pile, _ = self.copy_of(name)
            clone = self.top / name
            self.bbg("clone", pile, clone)
            self.assertIn("adopt", self.bbg("root", status=2, cwd=clone).err)
            for branch in ("feature", "main"):
                self.bbg("switch", branch, cwd=clone)
                facts = self.json_lines("checkout", cwd=clone)
                root = self.json("commit", "-m", "Adopt", cwd=clone)["root"]
                proof = self.bbg("prove", "facts", "_", "_", "_", cwd=clone).raw
                self.assertCountEqual(self.json("verify", "-", "--root", root, stdin=proof)["rows"], facts)
            self.bbg("merge", "feature", cwd=clone)
            self.bbg("push", cwd=clone)
            self.assertEqual(self.root("--pile", pile), self.root(cwd=clone))
            self.bbg("--pile", pile, "fsck", "--replay")

    def test_a_branch_with_no_commit_can_be_started(self):
        pile, _ = self.copy_of("v0.46.4-merge")
        self.bbg("--pile", pile, "switch", "empty")
        self.assertIsNone(self.json("--pile", pile, "status")["commit"])
        self.bbg("--pile", pile, "ingest", "-", stdin="a b")
        self.assertEqual([entry["t"] for entry in self.json_lines("--pile", pile, "log")], [1, 0])

    def test_they_are_unrelated_to_another_repository_and_unsigned_for_a_list(self):
        pile, _ = self.copy_of("v0.46.4-merge")
        self.bbg("init")
        self.bbg("remote", "add", "origin", pile)
        self.assertIn("unrelated", self.bbg("fetch", status=2).err)

        self.bbg("clone", pile, "clone")
        self.bbg("-C", "clone", "signer", "add", self.json("key", "show")["public_key"])
        self.assertIn("only its content is signed", self.bbg("-C", "clone", "commit", "-m", "Adopt", status=2).err)
