"""EdgeSets through the binary."""

import json
from urllib.parse import urlencode

from network import NetworkTest, Request, send


class EdgeSets(NetworkTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.me = self.json("key", "show")["neuron"]
        self.ingest(("a", "b", 5, 1), ("a", "b", 2), ("b", "c"), ("c", "c", 3, -1))

    def proved(self, *claim):
        answer = self.json("verify", "-", *claim, "--root", self.root(), stdin=self.bbg("prove", *claim).raw)
        self.assertEqual(answer, self.json("get", *claim))
        return answer

    def edges(self, *claim):
        return [(row["from"], row["to"], row["amount"], row["valence"]) for row in self.proved(*claim)["rows"]]

    def test_a_repository_without_them_has_no_section_and_no_answer(self):
        self.assertNotIn("edgesets", self.json("root")["sections"])
        for claim in (["edge", "a", "b"], ["edgeset", "particle", "a"], ["cross-index"]):
            for command in ("get", "prove"):
                self.assertIn("bbg edgeset commit", self.bbg(command, *claim, status=2).err)
        for claim in (["edge", "a"], ["edge", "a", "b", "c"], ["edgeset", "node", "a"], ["edgeset", "neuron", "a"]):
            self.bbg("get", *claim, status=2)
        before = self.rows("out", "a")
        self.bbg("edgeset", "commit")
        self.assertIn("edgesets", self.json("root")["sections"])
        self.assertEqual(self.rows("out", "a"), before)

    def test_sets_hold_the_live_public_links(self):
        self.bbg("key", "new", "other")
        self.bbg("--key", "other", "link", "a", "b", "--amount", 9)
        self.bbg("link", "a", "b", "--amount", 7, "--private")
        self.bbg("link", "a", "secret", "--private")
        self.bbg("unlink", "b", "c")
        self.assertEqual(self.json("edgeset", "commit")["changed_neurons"], 2)

        a_to_b = [("a", "b", 5, 1), ("a", "b", 2, 0), ("a", "b", 9, 0)]
        self.assertEqual(self.edges("edgeset", "particle", "b"), a_to_b)
        self.assertEqual(self.edges("edgeset", "neuron", self.me), a_to_b[:2] + [("c", "c", 3, -1)])
        self.assertEqual(self.edges("edge", "c", "c", "a", "b", "a", "b"), a_to_b[:2] + [("c", "c", 3, -1), a_to_b[2]])
        for claim in (["edge", "b", "a"], ["edge", "b", "c"], ["edge", "a", "secret"], ["edge", "x", "a"], ["edgeset", "particle", "secret"]):
            self.assertEqual(self.edges(*claim), [])
        self.assertEqual(self.proved("cross-index")["rows"][0]["axons"], 3)

    def test_an_answer_says_what_it_covers_and_a_later_run_redoes_only_what_changed(self):
        self.assertEqual(self.json("edgeset", "commit")["changed_particles"], 3)
        self.ingest(("c", "d"))
        for claim in (["edge", "c", "d"], ["edgeset", "particle", "d"], ["cross-index"]):
            self.assertEqual([self.proved(*claim)[field] for field in ("covers", "t")], [2, 3])
        self.assertIn("covers the links at t 2, and the root is at t 3", self.bbg("get", "edge", "c", "d").err)
        self.assertEqual(self.edges("edge", "c", "d"), [])

        done = self.json("edgeset", "commit")
        self.assertEqual([done[field] for field in ("covers", "changed_neurons", "changed_particles", "axons")], [4, 1, 2, 4])
        self.assertEqual(self.edges("edge", "c", "d"), [("c", "d", 1, 0)])
        self.assertEqual(self.json("edgeset", "commit")["changed_particles"], 0)
        self.assertIn("fsck --replay", self.bbg("prove", "transition", "HEAD", status=2).err)
        self.bbg("link", "d", "e")
        self.proved("transition", "HEAD")

        proof = self.bbg("prove", "cross-index").raw
        self.bbg("fsck", "--replay")
        self.bbg("reindex")
        self.bbg("clone", self.folder, self.top / "copy")
        for folder in (self.folder, self.top / "copy"):
            self.assertEqual(self.bbg("prove", "cross-index", cwd=folder).raw, proof)

    def test_large_sets_have_whir_proofs_whose_level_the_verifier_fixes(self):
        self.ingest(*[(f"n{i}", "hub") for i in range(1100)])
        self.bbg("edgeset", "commit", "--threads", 1)
        claim = ["edge", "n7", "hub", "hub", "n7"]
        self.assertEqual(self.edges(*claim), [("n7", "hub", 1, 0)])
        self.assertEqual(len(self.edges("edgeset", "particle", "hub")), 1100)
        for made, asked, status in ((100, 128, 1), (128, 100, 0), (128, 128, 0)):
            proof = self.bbg("prove", *claim, "--security", made).raw
            self.bbg("verify", "-", *claim, "--root", self.root(), "--security", asked, stdin=proof, status=status)
        self.assertIn("100 or 128", self.bbg("prove", *claim, "--security", 80, status=2).err)

        url = self.serve(self.folder, writable=False)
        form = urlencode({"claim": claim, "security": 128}, doseq=True)
        self.assertEqual(send(url, Request("GET", f"/v1/proof?{form}", {}, b"")).body, proof)
        light = self.top / "light"
        self.bbg("clone", url, light, "--light", "--root", self.root())
        self.bbg("follow", "cross-index", cwd=light)
        self.assertIn("100 bits", self.bbg("prove", "cross-index", "--security", 128, cwd=light, status=2).err)
        self.assertGreater(self.json("inspect", "-", stdin=proof)["hint_bytes"], 0.9 * len(proof))
        self.assertEqual(json.loads(self.bbg("get", "cross-index", "--json", cwd=light).out)["rows"][0]["axons"], 1103)
