"""Whatever a release stored opens in this build, and gives the same answers."""

import json
import shutil

import help_text
from harness import BbgTest
from stored import FIXTURES, expectations, unpack


def without_new_fields(printed, expected):
    if isinstance(printed, dict) and isinstance(expected, dict):
        return {key: without_new_fields(value, expected[key]) for key, value in printed.items() if key in expected}
    if isinstance(printed, list) and isinstance(expected, list) and len(printed) == len(expected):
        return list(map(without_new_fields, printed, expected))
    return printed


class StoredRepository:
    """What every fixture with a repository and proofs must do."""

    def setUp(self):
        super().setUp()
        self.expected = unpack(self, FIXTURES / self.version / self.suite)
        self.repository = self.folder / "packages"
        self.answers = {proof["file"]: proof["answer"] for proof in self.expected["proofs"]}
        self.stored_root = self.answers[self.newest_proof]["root"]

    def assert_same(self, printed, expected):
        self.assertEqual(without_new_fields(printed, expected), expected)

    def assert_readings(self, readings):
        self.assertTrue(readings)
        for reading in readings:
            with self.subTest(words=reading["words"]):
                self.assert_same(self.json_lines(*reading["words"]), reading["prints"])

    def test_every_claim_has_a_proof_in_some_version(self):
        proofs = [proof for fixture in FIXTURES.glob(f"*/{self.suite}") for proof in expectations(fixture)["proofs"]]
        self.assertEqual({proof["claim"][0] for proof in proofs}, help_text.claims())

    def test_proofs_verify_under_their_root_alone(self):
        for proof in self.expected["proofs"]:
            with self.subTest(file=proof["file"]):
                verify = ["verify", proof["file"], *proof["claim"], "--root"]
                self.assert_same(self.json(*verify, proof["answer"]["root"]), proof["answer"])
        self.bbg("verify", self.newest_proof, "--root", "00" * 32, status=1)

    def test_the_repository_replays_and_answers_as_its_proofs_do(self):
        report = self.json("fsck", "--replay", cwd=self.repository)
        self.assertEqual((report["ok"], report["replayed"]), (True, report["commits"]))
        for proof in self.expected["proofs"]:
            if proof["answer"]["root"] == self.stored_root:
                with self.subTest(file=proof["file"]):
                    self.assert_same(self.json("get", *proof["claim"], cwd=self.repository), proof["answer"])

    def test_everything_reads_as_it_did(self):
        self.assert_readings(self.expected["readings"])


class StoredFiles(StoredRepository):
    newest_proof = "proofs/in.proof"

    def restore_index(self):
        shutil.unpack_archive(self.folder / "index.tar.xz", self.folder)

    def users_of(self, name, clone="packages"):
        return [row["from"] for row in self.rows("in", name, cwd=self.folder / clone)]

    def test_the_repository_reads_the_same_with_its_old_index(self):
        self.restore_index()
        self.assert_readings([reading for reading in self.expected["readings"] if "packages" in reading["words"]])

    def test_the_stored_shares_are_whole(self):
        cid = self.answers["proofs/file.proof"]["rows"][0]["cid"]
        report = self.json("file", "repair", cid, cwd=self.repository)
        self.assertEqual((report["result"], report["restored_shares"], report["restored_blobs"]), ("ok", 0, 0))

    def test_history_goes_on_and_the_light_clone_follows(self):
        self.restore_index()
        here = {"cwd": self.repository}
        self.assertEqual(self.json("commit", "-m", "Commit the old stage", **here)["facts"], 1)
        self.assertEqual(self.json("ingest", "../public.signal", "../private.signal", **here)["links"], 2)
        self.bbg("unlink", "curl", "libc6", **here)
        self.bbg("unlink", "drink", "coffee", **here)
        self.bbg("coin", "transfer", "GOLD", "1", "throwaway-2", **here)
        for words in (["epoch"], ["edgeset", "commit"], ["source", "update"], ["gc"], ["fsck", "--replay"]):
            self.bbg(*words, **here)
        self.assertEqual(self.users_of("libc6"), ["fish", "git", "tmux", "zsh"])
        self.assertEqual(self.json("search", "words", "multiplexer", **here)["e"], "tmux")

        for words in (["remote", "remove", "origin"], ["remote", "add", "origin", self.repository], ["pull"]):
            self.bbg(*words, cwd=self.folder / "light")
        self.assertEqual(self.users_of("libc6", "light"), self.users_of("libc6"))

    def test_the_lattice_and_the_nameservices_take_writes(self):
        self.assertEqual(self.json("lattice", "graft", "words.lattice", "cat.flat")["added"], 0)
        self.assertEqual(self.json("lattice", "put", "words.lattice", "owl", "n", "búho")["added"], 1)
        self.assertEqual(self.json("lattice", "stat", "words.lattice", "--check")["records"], 10)
        for place in ("./names", "names.sqlite"):
            self.bbg("ns", "--ns", place, "push", "titles:main", "config", "--value", 2, "--payload", "{}", "--expect", 1)
        changes = self.json_lines("ns", "--ns", "./names", "watch", "--once", "--since", "seen.json")
        self.assertEqual([(change["address"], change["concern"]) for change in changes], [("titles:main", "config")])


class Version1Blake3(StoredFiles, BbgTest):
    version, suite = "v1", "blake3"


class Version1Hemera(StoredFiles, BbgTest):
    version, suite = "v1", "hemera"


class StoredRules2(StoredRepository):
    version, newest_proof = "rules-2", "proofs/changes.proof"

    def test_the_old_stage_commits_and_history_goes_on(self):
        here = {"cwd": self.repository}
        self.bbg("commit", "-m", "Commit the old stage", **here)
        changes = [(row["change"], row.get("graph"), row["v"]) for row in self.rows("changes", self.stored_root, **here)]
        self.assertEqual(changes, [("removed", "stable", "8.14"), ("added", "stable", "8.15"), ("removed", None, "5.9")])
        for words in (["revert", "HEAD"], ["merge", "side"], ["gc"], ["fsck", "--replay"]):
            self.bbg(*words, **here)
        self.assertEqual(self.rows("changes", self.stored_root, **here), [])


class Rules2Blake3(StoredRules2, BbgTest):
    suite = "blake3"


class Rules2Hemera(StoredRules2, BbgTest):
    suite = "hemera"


class LongStringsInTransitions(BbgTest):
    def verify(self, suite, version):
        folder = FIXTURES / "long-strings"
        root = (folder / f"{suite}.root").read_text().strip()
        result = self.bbg("--json", "verify", folder / f"{suite}-version-{version}.proof", "transition", "HEAD", "--root", root)
        answer = json.loads(result.out)
        self.assertEqual(answer["rows"][0]["new_root"], root)
        return answer.get("unchecked"), "long strings" in result.err

    def test_both_versions_verify_and_the_first_says_what_it_lacks(self):
        for suite in ("blake3", "hemera"):
            self.assertEqual(self.verify(suite, 1), (["long strings"], True))
            self.assertEqual(self.verify(suite, 2), (None, False))


class LinksUnderRules2(BbgTest):
    def check(self, suite):
        expected = unpack(self, FIXTURES / "rules-2-links" / suite)
        for proof in expected["proofs"]:
            answer = self.json("verify", proof["file"], *proof["claim"], "--root", proof["answer"]["root"])
            self.assertEqual(without_new_fields(answer, proof["answer"]), proof["answer"])

        here = {"cwd": self.folder / "packages"}
        self.bbg("switch", "side", **here)
        self.bbg("--key", "throwaway-2", "unlink", "git", "zlib", "--as", "throwaway-1", **here)
        for words in (["switch", "main"], ["merge", "side"], ["fsck", "--replay"]):
            self.bbg(*words, **here)
        self.assertEqual([row["to"] for row in self.json_lines("wallet", **here)], ["curl", "acl"])

    def test_blake3(self):
        self.check("blake3")

    def test_hemera(self):
        self.check("hemera")

    def test_a_merge_keeps_rules_1_unless_they_would_skip_a_spend(self):
        pile = ["--pile", shutil.copy(FIXTURES / "rules-2-links" / "double-unlink.pile", self.folder)]
        self.bbg(*pile, "merge", "calm")
        self.assertNotIn("spends", self.json(*pile, "root")["sections"])
        self.assertEqual(self.json(*pile, "merge", "side")["skipped"], [])
        self.assertEqual([row["to"] for row in self.json_lines(*pile, "export")], ["f"])
        self.bbg(*pile, "fsck", "--replay")
