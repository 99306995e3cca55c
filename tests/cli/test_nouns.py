"""Nouns, through the binary."""

from harness import BbgTest


class Nouns(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def test_any_spelling_gives_one_id_and_a_clone_has_the_parts(self):
        first = self.json("noun", "put", "[[1 2] word:7 [1 2]]")
        self.assertEqual(first["nodes"], 6)
        self.assertEqual(self.json("noun", "put", "-", stdin="[[field:1, 2],\r\n [word:7, 1, 2]]".encode("utf-16")), first)
        clone = self.top / "clone"
        self.bbg("clone", self.folder, clone)
        part = self.json("noun", "get", first["cid"], "--axis", 7, cwd=clone)
        self.assertEqual(part, {"cid": self.json("noun", "put", "[1 2]")["cid"], "noun": "[1 2]"})
        self.bbg("noun", "get", first["cid"], "--axis", 12, status=1)
        raw = self.bbg("noun", "get", first["cid"], "--raw").raw
        self.assertEqual(self.bbg("hash", "-", stdin=raw).out.split()[0], first["cid"])

    def test_a_noun_too_large_to_spell_out_is_read_by_parts(self):
        doubled = self.write("doubled", b"bbg-noun\x01\x01\x01" + b"\x00\x01\x01" * 80)
        id = self.json("noun", "put", "-f", doubled)["cid"]
        self.assertIn("--axis", self.bbg("noun", "get", id, status=2).err)
        self.assertEqual(self.bbg("noun", "get", id, "--axis", 2**79 + 12345).out, "[bit:1 bit:1]\n")

    def test_putting_again_restores_a_noun_that_is_listed_but_gone(self):
        id = self.json("noun", "put", "[1 2]")["cid"]
        self.bbg("file", "reclaim")
        self.bbg("gc")
        self.bbg("branch", "before", "HEAD~1")
        self.bbg("switch", "before")
        self.bbg("noun", "get", id, status=4)
        self.bbg("noun", "put", "[1 2]")
        self.assertEqual(self.bbg("noun", "get", id).out, "[1 2]\n")

    def test_what_is_no_noun_is_refused(self):
        self.assertIn("the noun:1", self.bbg("noun", "put", "[1]", status=2).err)
        self.assertIn("twice", self.bbg("noun", "put", "-", stdin=b"bbg-noun\x01\x01\x01\x01\x01", status=2).err)
        self.assertIn("no noun", self.bbg("noun", "get", "ab" * 32, status=2).err)
        id = self.json("file", "put", self.write("plain", "text"))["cid"]
        self.assertIn("not a noun", self.bbg("noun", "get", id, status=2).err)
