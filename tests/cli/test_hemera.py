"""A repository that hashes with Hemera. The reference tests run under that suite too."""

import json

from harness import shared_data
from network import NetworkTest


class Hemera(NetworkTest):
    def test_hash_gives_the_published_ids_on_files_and_pipes(self):
        for case in json.loads(shared_data("hemera/vectors.json").read_text())["cases"][::7]:
            content = bytes(i % 251 for i in range(case["length"]))
            printed = self.json_lines("hash", "--hash", "hemera", self.write("file", content), "-", stdin=content)
            self.assertEqual([line["hash"] for line in printed], [case["tree"]] * 2)

    def test_it_is_merged_cloned_followed_and_checked_like_any_other(self):
        self.bbg("init", "--hash", "hemera")
        self.bbg("branch", "side")
        self.ingest(("a", "b"))
        self.bbg("switch", "side")
        self.commit_facts({"id": "a", "text": "long " * 50})
        self.bbg("merge", "main")
        self.assertEqual(self.rows("particle", "a")[0]["cid"], self.json("hash", "--hash", "hemera", stdin="a")["hash"])
        url = self.serve(self.folder)
        self.bbg("clone", url, "full", env={"BBG_KERNEL": "portable"})
        self.assert_intact(self.folder / "full", self.root())
        self.bbg("clone", url, "light", "--light", "--root", self.root())
        for claim in (["out", "a"], ["facts", "a", "_", "_"]):
            self.bbg("-C", "light", "follow", *claim)
            self.assertEqual(self.bbg("-C", "light", "prove", *claim).raw, self.bbg("-C", "full", "prove", *claim).raw)
        self.assertEqual(self.json("-C", "light", "root")["hash"], "hemera")

    def test_an_id_that_hemera_cannot_give_is_refused(self):
        self.bbg("init", "--hash", "hemera")
        largest, prime = "00000000ffffffff", "01000000ffffffff"
        self.ingest(("a", "cid:" + largest * 4))
        self.assertIn(prime, self.bbg("ingest", "-", stdin=f"a cid:{largest * 3}{prime}", status=2).err)
