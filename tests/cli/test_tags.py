"""Tags: signed names for roots that never move, here and on every kind of remote."""

import json
import shutil
import uuid
from concurrent.futures import ThreadPoolExecutor

from harness import BbgTest
from network import TOKEN, NetworkTest
from stored import FIXTURES


class TagTest(BbgTest):
    def start_history(self):
        self.bbg("init")
        self.first = self.ingest(("a", "b"))
        self.second = self.ingest(("a", "c"))
        self.trust = ["--trust", self.json("key", "show")["public_key"], "--repo", self.json("root")["repo"]]

    def tags(self, *args, **options):
        return {tag["name"]: tag["commit"] for tag in self.json_lines("tag", *args, **options)}

    def verify(self, at, *trusted, status=0, cwd=None):
        proof = self.bbg("prove", "out", "a", "--at", at, cwd=cwd).raw
        return self.bbg("--json", "verify", "-", "out", "a", *self.trust, *trusted, stdin=proof, status=status)


class Local(TagTest):
    def setUp(self):
        super().setUp()
        self.start_history()

    def test_a_tag_stays_while_the_branch_moves_and_names_its_commit_everywhere(self):
        made = self.json("tag", "v1.0", "HEAD~1", "-m", "First\nand more", env={"SOURCE_DATE_EPOCH": "86400"})
        self.assertEqual(made, {"name": "v1.0", "commit": self.first["commit"], "root": self.first["root"], "t": 1, "signer": self.trust[1],
                                "time": 86400, "date": "1970-01-02T00:00:00Z", "message": "First\nand more"})
        self.bbg("tag", "v2.0")
        self.ingest(("a", "d"))
        self.assertEqual(self.json_lines("tag")[0], made)
        self.assertEqual(self.bbg("tag").out, f"v1.0\t{self.first['commit'][:12]}\tFirst\nv2.0\t{self.second['commit'][:12]}\t\n")
        for name in ("v1.0", "tag:v1.0", "v2.0~1"):
            self.assertEqual(self.root("--at", name), self.first["root"])
        self.assertEqual(self.commits("v1.0..v2.0"), [self.second["commit"]])
        self.assertEqual([change["to"] for change in self.json_lines("diff", "v1.0", "v2.0")], ["c"])
        self.assertEqual(self.json("branch", "fix", "v1.0")["commit"], self.first["commit"])

    def test_log_and_show_list_tags_and_nothing_takes_one_for_a_branch(self):
        self.bbg("tag", "one")
        self.bbg("tag", "two")
        self.assertEqual([entry["tags"] for entry in self.json_lines("log")], [["one", "two"], [], []])
        for command in ("log", "show"):
            self.assertIn(f"commit {self.second['commit']}\nTag:    one\nTag:    two\n", self.bbg(command).out)
        self.assertIn("(main, tag:one, tag:two)", self.bbg("log", "--graph").out)
        self.assertEqual([branch["name"] for branch in self.json_lines("branch", "--all")], ["main"])
        self.assertEqual(len(self.json_lines("ns", "list")), 1)
        for words in (["switch", "one"], ["switch", "tag:one"], ["branch", "one"], ["branch", "tag:new"], ["branch", "-d", "tag:one"]):
            self.bbg(*words, status=2)

    def test_a_taken_name_is_a_conflict_unless_all_is_the_same(self):
        made = self.json("tag", "v1", "-m", "Note")
        self.bbg("key", "new", "other")
        stored = self.pile.read_bytes()
        self.assertEqual(self.json("tag", "v1", "-m", "Note"), made)
        for words in (["HEAD~1", "-m", "Note"], ["-m", "Changed"], ["-m", "Note", "--key", "other"]):
            self.assertEqual(self.json("tag", "v1", *words, status=3)["tags"], ["v1"])
        self.assertEqual(self.pile.read_bytes(), stored)

    def test_bad_input_stores_nothing(self):
        stored = self.pile.read_bytes()
        for name in ("", "HEAD", "a b", "a..b", "a~1", "tag:a", "remotes/a", "x" * 256, "\x1b[0m", "main", self.first["root"]):
            self.bbg("tag", name, status=2)
        for words in (["v1", "nowhere"], ["-m", "No name"], ["-d"], ["-d", "v1"], ["v1", "-m", "x" * 65537], ["v1", "-m", "\udcff"]):
            self.bbg("tag", *words, status=2)
        self.assertEqual(self.pile.read_bytes(), stored)

    def test_a_proof_passes_only_as_the_tag_or_branch_that_it_was_made_at(self):
        self.bbg("tag", "v1", "HEAD~1")
        self.bbg("tag", "v2")
        self.bbg("tag", "same")
        self.assertEqual([row["to"] for row in json.loads(self.verify("v1", "--tag", "v1").out)["rows"]], ["b"])
        self.verify("v2", "--tag", "v2")
        self.verify("same", "--tag", "same")
        self.verify("HEAD~1", "--tag", "v1")
        self.verify("HEAD")
        self.assertIn("signed for tag 'v1', not for tag 'v2'", self.verify("v1", "--tag", "v2", status=1).err)
        self.assertIn("signed for tag 'v2', not for branch 'main'", self.verify("v2", status=1).err)
        self.assertIn("signed for branch 'main', not for tag 'main'", self.verify("main", "--tag", "main", status=1).err)
        self.verify("v2", "--branch", "v2", status=1)
        self.verify("v2", "--branch", "tag:v2", status=2)
        self.verify("v2", "--branch", "main", "--tag", "v2", status=2)
        self.bbg("verify", "-", "--root", self.root(), "--tag", "v2", stdin="", status=2)
        self.bbg("key", "new", "other")
        self.bbg("tag", "theirs", "--key", "other")
        self.assertIn("another key", self.verify("theirs", "--tag", "theirs", status=1).err)

    def test_a_proof_whose_tag_is_renamed_is_refused(self):
        self.bbg("tag", "v1")
        proof = self.bbg("prove", "out", "a", "--at", "v1").raw.replace(b"tag:v1", b"tag:v2")
        self.assertIn("signature is not valid", self.bbg("verify", "-", *self.trust, "--tag", "v2", stdin=proof, status=1).err)

    def test_gc_and_archives_keep_a_commit_that_only_a_tag_reaches(self):
        self.bbg("switch", "-c", "side")
        side = self.ingest(("a", "side"))
        self.bbg("tag", "kept", "-m", "Only here")
        self.bbg("switch", "main")
        self.assertEqual(self.bbg("branch", "-d", "side").err, "")
        self.bbg("gc")
        self.bbg("reindex")
        report = self.json("fsck", "--replay")
        self.assertEqual((report["branches"], report["tags"], report["commits"]), (1, 1, 4))
        self.assertEqual(self.commits("--all")[0], side["commit"])
        self.assertEqual(self.json("archive", "-o", "all.pile")["tags"], 1)
        self.assertEqual(self.json_lines("--pile", "all.pile", "tag"), self.json_lines("tag"))
        self.assertEqual(self.json("clone", "all.pile", self.top / "copy")["tags"], 1)
        self.verify("kept", "--tag", "kept", cwd=self.top / "copy")
        self.bbg("tag", "-d", "kept")
        self.bbg("gc")
        self.assertEqual(self.json("fsck")["commits"], 3)

    def test_a_tag_keeps_a_stored_file_and_none_is_made_where_one_is_gone(self):
        cid = self.json("file", "put", self.write("data", "content " * 100))["cid"]
        self.bbg("tag", "with-file")
        self.bbg("file", "reclaim")
        self.bbg("gc")
        self.assertEqual(self.bbg("file", "get", cid, "--at", "with-file").out, "content " * 100)
        self.bbg("tag", "-d", "with-file")
        self.bbg("gc")
        self.assertIn("content is gone", self.bbg("tag", "late", "HEAD~1", status=2).err)
        self.bbg("fsck")

    def test_fsck_and_clone_refuse_a_tag_whose_message_was_changed(self):
        self.bbg("tag", "v1", "-m", "Approved")
        [record] = [record for record in self.json_lines("pile", "branches") if record["name"] == "tag:v1"]
        metadata = self.bbg("pile", "cat", record["metadata"]).raw
        changed = metadata.replace(self.handle_of(b"Approved"), self.handle_of(b"main"))
        self.assertNotEqual(changed, metadata)
        stored = self.pile.read_bytes()
        self.pile.write_bytes(stored.replace(metadata, changed).replace(self.handle_of(metadata), self.handle_of(changed)))
        shutil.rmtree(self.folder / ".bbg" / "index")
        self.assertEqual(self.json("fsck", status=1)["problems"], ["tag 'v1' is damaged: its signature is not valid"])
        self.assertIn("tag 'v1' is damaged", self.bbg("clone", ".", self.top / "copy", status=4).err)

    def handle_of(self, blob):
        return bytes.fromhex(self.bbg("hash", "--hash", "blake3", "-", stdin=blob).out[:64])

    def test_only_an_allowed_signer_can_tag(self):
        self.bbg("key", "new", "other")
        self.bbg("signer", "add", self.trust[1])
        self.assertIn("allowed signer", self.bbg("tag", "v1", "--key", "other", status=2).err)
        self.assertEqual(self.tags(), {})

    def test_a_light_clone_can_be_made_at_a_tag(self):
        self.bbg("tag", "v1", "HEAD~1")
        self.assertEqual(self.json("clone", ".", self.top / "light", "--light", *self.trust, "--tag", "v1")["root"], self.first["root"])
        self.bbg("follow", "out", "a", cwd=self.top / "light")
        self.assertEqual(self.json("pull", cwd=self.top / "light")["result"], "up-to-date")
        self.verify("HEAD", "--tag", "v1", cwd=self.top / "light")

    def test_a_tag_cannot_be_the_first_thing_pushed(self):
        self.bbg("init", "--bare", self.top / "hub")
        self.bbg("remote", "add", "origin", self.top / "hub")
        self.bbg("tag", "v1")
        self.assertIn("push one before a tag", self.bbg("push", "origin", "v1", status=2).err)
        self.assertEqual(self.json("push")["tags"], ["v1"])


class Stored(BbgTest):
    def test_a_stored_tag_and_its_proof_still_open(self):
        shutil.copytree(FIXTURES / "tags", self.folder, dirs_exist_ok=True)
        expected = json.loads((self.folder / "tag.json").read_text())
        [tag] = self.json_lines("--pile", "tagged.pile", "tag")
        self.assertEqual({field: tag[field] for field in expected}, expected)
        self.assertEqual(self.json("--pile", "tagged.pile", "fsck", "--replay")["tags"], 1)
        trust = ["--trust", tag["signer"], "--repo", self.json("--pile", "tagged.pile", "root")["repo"], "--tag", tag["name"]]
        self.assertEqual(self.json("verify", "tagged.proof", "out", "a", *trust)["root"], tag["root"])


class Travelling:
    """What holds for any remote. A subclass gives `make_remote`."""

    def setUp(self):
        super().setUp()
        self.url = self.make_remote()
        self.start_history()
        self.bbg("remote", "add", "origin", self.url)
        self.bbg("push")
        self.other = self.clone("other")

    def clone(self, name):
        self.bbg("clone", self.url, self.top / name)
        return self.top / name

    def test_tags_arrive_as_they_were_signed(self):
        self.bbg("tag", "v1", "HEAD~1", "-m", "First")
        self.bbg("tag", "v2")
        pushed = self.json("push")
        self.assertEqual((pushed["result"], pushed["tags"]), ("pushed", ["v1", "v2"]))
        self.assertEqual(self.json("push")["result"], "up-to-date")
        fetched = self.json("fetch", cwd=self.other)
        self.assertEqual((fetched["tags"], fetched["branches"]), (["v1", "v2"], []))
        self.assertEqual(self.json("fetch", cwd=self.other)["blobs"], 0)
        self.ingest(("a", "d"))
        self.bbg("tag", "v3")
        self.bbg("push")
        self.bbg("pull", cwd=self.other)
        for copy in (self.other, self.clone("fresh")):
            self.assertEqual(self.json_lines("tag", cwd=copy), self.json_lines("tag"))
            self.assertEqual([branch["name"] for branch in self.json_lines("branch", "--all", cwd=copy)], ["main", "remotes/origin/main"])
            self.verify("v1", "--tag", "v1", cwd=copy)
            self.assert_intact(copy, self.root())

    def test_a_tag_of_an_unpushed_branch_travels_only_when_it_is_named(self):
        self.bbg("switch", "-c", "private")
        side = self.ingest(("a", "secret"))
        self.bbg("tag", "draft")
        self.assertEqual(self.json("push", "origin", "main")["tags"], [])
        self.assertEqual(self.json("push", "origin", "draft")["tags"], ["draft"])
        self.bbg("fetch", cwd=self.other)
        self.assertEqual(self.root("--at", "draft", cwd=self.other), side["root"])

    def test_a_clash_is_a_conflict_and_moves_no_tag(self):
        self.bbg("tag", "v1", "HEAD~1", cwd=self.other)
        self.bbg("tag", "v1")
        self.bbg("tag", "fine")
        self.bbg("push")
        ahead = self.ingest(("a", "d"), cwd=self.other)
        for command in ("push", "fetch", "pull"):
            self.assertEqual(self.json(command, cwd=self.other, status=3)["tags"], ["v1"])
        self.assertEqual(self.tags(cwd=self.other), {"fine": self.second["commit"], "v1": self.first["commit"]})
        self.assertEqual(self.root(cwd=self.other), ahead["root"])
        self.assertEqual(self.root(cwd=self.clone("fresh")), self.second["root"])
        self.bbg("tag", "-d", "v1", cwd=self.other)
        self.bbg("pull", cwd=self.other)
        self.bbg("push", cwd=self.other)
        self.assertEqual(self.tags(cwd=self.other), self.tags())

    def test_one_name_for_one_commit_is_no_clash(self):
        self.bbg("tag", "v1", "-m", "Mine")
        self.bbg("tag", "v1", "-m", "Theirs", cwd=self.other)
        self.bbg("push")
        self.assertEqual(self.json("push", cwd=self.other)["tags"], [])
        self.bbg("pull", cwd=self.other)
        self.assertEqual(self.json("tag", cwd=self.other)["message"], "Theirs")

    def test_a_fetched_tag_does_not_hide_a_branch(self):
        self.bbg("branch", "stable", "HEAD~1", cwd=self.other)
        self.bbg("tag", "stable")
        self.bbg("push")
        self.bbg("fetch", cwd=self.other)
        self.assertEqual(self.root("--at", "stable", cwd=self.other), self.first["root"])
        self.verify("stable", "--branch", "stable", cwd=self.other)
        self.verify("tag:stable", "--tag", "stable", cwd=self.other)

    def test_of_two_pushes_that_race_for_a_name_one_wins(self):
        self.bbg("tag", "v1")
        self.bbg("tag", "v1", "HEAD~1", cwd=self.other)
        folders = [self.folder, self.other]
        with ThreadPoolExecutor() as pool:
            statuses = list(pool.map(lambda folder: self.bbg("push", cwd=folder, status=None).status, folders))
        self.assertEqual(sorted(statuses), [0, 3])
        self.assertEqual(self.tags(cwd=self.clone("fresh")), self.tags(cwd=folders[statuses.index(0)]))


class ThroughFolder(Travelling, TagTest, NetworkTest):
    def make_remote(self):
        self.bbg("init", "--bare", self.top / "hub")
        return self.top / "hub"


class ThroughServe(Travelling, TagTest, NetworkTest):
    def make_remote(self):
        self.bbg("init", "--bare", self.top / "hub")
        self.env |= {"BBG_TOKEN": TOKEN}
        return self.serve(self.top / "hub")


class ThroughS3(Travelling, TagTest, NetworkTest):
    def make_remote(self):
        self.use_cloud("BBG_TEST_S3")
        return f"s3://bbg-test/{uuid.uuid4().hex}"
