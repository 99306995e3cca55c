"""`bbg lattice`, on files outside any repository."""

import os

from harness import BbgTest

LEXICON = "cat\tn\tgato\ncat\tn\tgata\ndog\tn\tperro\njack\tn\tgato\nrun\tv\tcorrer, huir\n"


class LatticeTest(BbgTest):
    def lattice(self, command, *args, file="l", **options):
        return self.bbg("lattice", command, file, *args, **options)

    def lines(self, command, *args, **options):
        return sorted(self.lattice(command, *args, **options).out.splitlines())

    def stat(self, file="l"):
        return self.json("lattice", "stat", file, "--check")

    def load(self, table=LEXICON, *args, file="l"):
        return self.json("lattice", "put", file, "-f", "-", *args, stdin=table)


class Words(LatticeTest):
    def test_a_word_has_one_value_in_each_branch(self):
        self.assertEqual(self.json("lattice", "put", "l", "cat", "old"), {"rows": 1, "added": 1})
        self.assertEqual(self.json("lattice", "put", "l", "cat", "gato"), {"rows": 1, "added": 0})
        self.lattice("put", "cat", "x" * 5000, "--branch", "semantic")
        self.assertEqual(self.lines("get", "cat", "-b", "semantic"), ["x" * 5000])
        record = {"branch": "noun", "id": 0, "key": "888ae392a679c607367fa5aa3755e685", "data": "gato", "links": [None, None]}
        self.assertEqual(self.json("lattice", "get", "l", "cat", "-b", "grammatical"), record)
        self.assertEqual(self.lines("walk"), [record["key"] + "\tgato"])
        self.lattice("delete", "cat")
        for command in ("get", "delete", "walk"):
            self.assertIn("no 'cat'", self.lattice(command, "cat", status=1).err)
        self.assertEqual(self.stat()["semantic"], 1)

    def test_an_empty_file_becomes_a_lattice_and_keeps_its_permissions(self):
        path = self.write("l", "")
        path.chmod(0o600)
        self.lattice("put", "cat", "gato")
        self.assertEqual((self.lines("get", "cat"), path.stat().st_mode & 0o777), (["gato"], 0o600))

    def test_links_are_followed_until_their_target_is_deleted(self):
        self.lattice("put", "purr", "ronronear", "-b", "verb")
        self.lattice("put", "cat", "gato", "--link", "verb:purr")
        self.lattice("put", "cat", "gata")
        self.assertEqual(self.lines("walk", "cat"), ["gata\tronronear"])
        self.lattice("delete", "purr", "-b", "verb")
        self.assertEqual(self.lines("walk", "cat"), ["gata"])

    def test_text_cannot_drive_a_terminal(self):
        self.lattice("put", "a\x1b[2J", "b\tc", "d\n")
        for args in (["get", "a\x1b[2J"], ["walk", "a\x1b[2J"], ["walk"]):
            self.assertNotRegex(self.lattice(*args).out, "\x1b|b\tc|d\n")
        self.assertEqual(self.json("lattice", "get", "l", "a\x1b[2J")["modifier"], "d\n")


class Triples(LatticeTest):
    def setUp(self):
        super().setUp()
        self.assertEqual(self.load(), {"rows": 5, "added": 5})

    def test_are_added_once_and_found_by_any_word(self):
        before = (self.folder / "l").read_bytes()
        self.assertEqual(self.load(), {"rows": 5, "added": 0})
        self.assertEqual(self.lines("get", "cat"), ["cat\tn\tgata", "cat\tn\tgato"])
        self.assertEqual(self.lines("get", "gato", "-b", "modifier"), ["cat\tn\tgato", "jack\tn\tgato"])
        self.assertEqual(self.lines("get", "v", "-b", "verb"), ["run\tv\tcorrer, huir"])
        self.assertEqual((self.folder / "l").read_bytes(), before)

    def test_each_pattern(self):
        self.assertEqual(self.lines("walk", "dog"), ["dog\tn\tperro"])
        self.assertEqual(self.lines("walk", "dog", "--pattern", "noun-modifier"), ["dog\tperro"])
        self.assertEqual(self.lines("walk", "v", "--pattern", "verb-noun"), ["v\trun"])
        self.assertEqual(self.lines("walk", "perro", "-b", "modifier"), ["perro\tdog\tn\tperro"])
        walk = self.json("lattice", "walk", "l", "dog", "--pattern", "full")["walk"]
        self.assertEqual([record["branch"] for record in walk], ["noun", "verb", "modifier", "noun"])

    def test_delete_takes_whole_triples(self):
        self.assertEqual(self.json("lattice", "delete", "l", "gato", "-b", "modifier"), {"deleted": 6})
        self.lattice("delete", "dog", "n", "perro")
        self.assertIn("no triple 'dog n perro'", self.lattice("delete", "dog", "n", "perro", status=1).err)
        self.assertTrue(self.stat()["needs_compaction"])
        compacted = self.json("lattice", "compact", "l")
        self.assertLess(compacted["bytes"], compacted["bytes_before"])
        self.assertEqual(self.stat()["bytes"], (self.folder / "l").stat().st_size)
        self.assertEqual(self.lines("get", "n", "-b", "verb"), ["cat\tn\tgata"])

    def test_extract_and_graft_keep_links(self):
        self.assertEqual(self.json("lattice", "extract", "l", "cat", "dog", "-o", "pets"), {"records": 9})
        self.assertEqual(self.lines("get", "dog", file="pets"), ["dog\tn\tperro"])
        self.load("ant\tn\thormiga\ndog\tn\tperro\n", file="other")
        self.assertEqual(self.json("lattice", "graft", "other", "pets"), {"added": 6, "skipped": 3})
        self.lattice("graft", "-", file="other", stdin=self.lattice("extract", "run").raw)
        self.assertEqual(self.lines("walk", "n", "-b", "verb", file="other"), ["n\tant", "n\tcat", "n\tcat", "n\tdog"])
        self.lattice("graft", "l", file="other")
        self.assertEqual(self.stat("other")["records"], 18)
        self.assertIn("graft it", self.lattice("put", "a", "b", file="pets", status=2).err)

    def test_a_graft_completes_the_triples_of_an_earlier_one(self):
        self.lattice("extract", "-b", "noun", "-o", "nouns")
        self.lattice("graft", "nouns", file="other")
        self.lattice("graft", "l", file="other")
        self.assertEqual(self.lines("get", "cat", file="other"), ["cat\tn\tgata", "cat\tn\tgato"])

    def test_an_extract_replaces_only_an_extract(self):
        self.load("ant\tn\thormiga\n", file="other")
        self.assertIn("'graft'", self.lattice("extract", "cat", "-o", "other", status=2).err)
        self.assertEqual(self.lines("get", "ant", file="other"), ["ant\tn\thormiga"])
        self.assertIn("no 'ant'", self.lattice("extract", "cat", "ant", "-o", "part", status=1).err)

    def test_extract_by_branch_filter_and_path(self):
        self.assertEqual(self.json("lattice", "extract", "l", "-b", "modifier", "--contains", "gat", "-o", "p"), {"records": 3})
        self.load("".join(f"w{i},v{i}\n" for i in range(300)))
        nodes = self.json_lines("lattice", "walk", "l", "w7", "--nodes")
        self.assertEqual(nodes[0]["path"], "1")
        self.lattice("extract", "--path", nodes[-1]["path"], "-o", "p")
        self.assertEqual(self.lines("get", "w7", file="p"), ["v7"])
        self.assertLess(self.stat("p")["records"], 100)
        self.lattice("extract", "--path", "11", "-o", "q", status=1)
        self.assertFalse((self.folder / "q").exists())

    def test_bad_usage_changes_nothing(self):
        before = (self.folder / "l").read_bytes()
        for args, message in [
            (["put", "a"], "a word and its value"),
            (["put", "a", "b", "c", "-b", "verb"], "--branch does not go"),
            (["put", "a", "b", "--link", "verb:none"], "put it first"),
            (["put", "a", "b", "--link", "none"], "BRANCH:WORD"),
            (["get", "a", "-b", "adverb"], "it has semantic"),
            (["delete", "a", "b"], "one word"),
            (["walk", "a", "--pattern", "round"], "--pattern takes"),
            (["walk", "a", "--pattern", "verb-noun", "-b", "noun"], "starts from a verb"),
            (["walk", "--nodes"], "give a word"),
            (["extract", "--path", "14"], "1, 2 or 3"),
            (["extract", "-o", "./l"], "the lattice itself"),
            (["extract", "-o", "."], "ordinary file"),
            (["graft", "nothing"], "no lattice file"),
        ]:
            self.assertIn(message, self.lattice(*args, status=2).err)
        self.assertEqual((self.folder / "l").read_bytes(), before)

    def test_damage_exits_4(self):
        whole = (self.folder / "l").read_bytes()
        flat = self.lattice("extract", "cat").raw
        for content in (b"", b"a,b\n", whole[:-1], whole.replace(b"perro", b"zorro"), flat.replace(b"gato", b"pato")):
            self.write("bad", content)
            for args in (["get", "cat"], ["walk"], ["stat", "--check"], ["extract"]):
                result = self.lattice(*args, file="bad", status=4)
                self.assertEqual(result.out, "")
                self.assertRegex(result.err, "bad (is damaged|cannot be read)")
            self.lattice("graft", "bad", status=4)


class Tables(LatticeTest):
    def test_spellings_of_one_table_agree(self):
        for number, (table, args) in enumerate([
            ('year,n,"año, curso"\r\n'.encode("utf-8-sig"), []),
            ("en\tpart\tes\nyear\tn\taño, curso\n".encode("utf-16"), ["--header"]),
            ("Lexicon;;;\nen;part;es;\n\nyear; n ;año, curso;\n", ["--header"]),
            ("year:n:año, curso", ["--separator", ":"]),
        ]):
            file = f"l{number}"
            self.assertEqual(self.load(table, *args, file=file)["rows"], 1)
            self.assertEqual(self.lines("get", "year", file=file), ["year\tn\taño, curso"])

    def test_a_bad_row_is_named_and_nothing_is_made(self):
        for table, message in [("a,b\nc,d,e\n", ":2: this row has 3"), ("a,b,c,d\n", ":1: expected"), ("a\tb,c\n", "--separator"), ("", "expected")]:
            self.assertIn(message, self.lattice("put", "-f", "-", stdin=table, status=2).err)
        self.assertEqual(os.listdir(self.folder), [])


class Writers(LatticeTest):
    def test_processes_take_turns_and_the_file_stays_small(self):
        writers = [self.start("lattice", "put", "l", f"word{i}", "is", "here") for i in range(60)]
        for writer in writers:
            with writer:
                self.assertEqual(writer.wait(), 0)
        self.assertEqual(len(self.lines("get", "is", "-b", "verb")), 60)
        self.assertLess(self.stat()["bytes"], 1_100_000)
