"""Adding, committing, checking out and proving facts."""

import itertools
import json
import random
import re

from harness import BbgTest, shared_data

TURTLE = """
@prefix : <http://example.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:a :n "1", "1"^^xsd:integer, "1"^^xsd:decimal, "01"^^xsd:integer, "1"@en, "1"@en-GB ; :knows :b .
"""


class FactsTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def add_and_commit(self, *args, **options):
        self.bbg("add", *args, **options)
        return self.json("commit", "-m", "Add", cwd=options.get("cwd"))

    def fresh(self, name):
        self.bbg("init", self.top / name)
        return self.top / name


class RoundTrips(FactsTest):
    def test_numbers_and_strings_come_out_as_they_went_in(self):
        values = [str(2**53 + 1), str(2**64), "18446744069414584321", "19.990", "1E2", "-0", "1" * 90]
        values += ['"007"', '""', '" a\\r\\nb "', '"\\u0000"', f'"{"é" * 16}"', f'"{"é" * 17}"', "true", "false"]
        self.add_and_commit("-", stdin=f'{{"id": "x", "v": [{", ".join(values)}]}}')
        exact = {"parse_int": lambda text: ("number", text), "parse_float": lambda text: ("number", text)}
        expected = [json.loads(value, **exact) for value in values]
        self.assertCountEqual([json.loads(line, **exact)["v"] for line in self.bbg("checkout").raw.splitlines()], expected)
        proof = self.bbg("prove", "facts", "x", "v", "_").raw
        answer = self.bbg("verify", "-", "--root", self.root(), "--json", stdin=proof).out
        self.assertCountEqual([row["v"] for row in json.loads(answer, **exact)["rows"]], expected)

    def test_datatypes_and_languages_stay_apart(self):
        self.add_and_commit(self.write("a.ttl", TURTLE))
        xsd = "^^<http://www.w3.org/2001/XMLSchema#"
        objects = [line.split(" ")[2] for line in self.bbg("checkout", "--format", "nt").out.splitlines()]
        expected = ['"1"', f'"1"{xsd}integer>', f'"1"{xsd}decimal>', f'"01"{xsd}integer>', '"1"@en', '"1"@en-GB']
        self.assertCountEqual(objects, [*expected, "<http://example.org/b>"])
        self.assertEqual(len(self.rows("facts", "_", "_", "1")), 5)

    def test_what_checkout_writes_gives_the_same_facts_elsewhere(self):
        self.bbg("add", self.write("a.ttl", TURTLE))
        self.bbg("add", "--id", "name", self.write("b.csv", 'name,note,n\n_," x,\n""y"" ",\ntext:id,"",007\n'))
        self.add_and_commit("-", stdin=json.dumps({"id": "id:" + "1" * 32, "in": {"ok": True, "n": 1.5, "s": "x" * 99}}))
        sections = self.json("root")["sections"]
        for form in ("facts", "csv"):
            other = self.fresh(form)
            self.add_and_commit("-", stdin=self.bbg("checkout", "--format", form).raw, cwd=other)
            theirs = self.json("root", cwd=other)["sections"]
            self.assertEqual((theirs["facts"], theirs["labels"]), (sections["facts"], sections["labels"]))

        raw, other = self.bbg("checkout", "--format", "tribles").raw, self.fresh("tribles")
        self.add_and_commit("-", "--format", "tribles", stdin=raw, cwd=other)
        self.assertEqual(self.json("root", cwd=other)["sections"]["facts"], sections["facts"])
        unnamed = self.fresh("unnamed")
        self.add_and_commit("-", stdin=self.bbg("checkout", cwd=other).raw, cwd=unnamed)
        self.assertEqual(self.bbg("checkout", "--format", "tribles", cwd=unnamed).raw, raw)

    def test_an_attributes_id_is_the_one_that_the_rust_crate_derives(self):
        self.commit_facts({"id": "book", "title": "Dune"})
        raw = self.bbg("checkout", "--format", "tribles").raw
        self.assertEqual((raw[16:32].hex(), raw[32:]), ("eee24a13d711a4a6ba9c8a571acccb67", b"Dune".ljust(32, b"\0")))

    def test_blank_nodes_of_different_files_stay_distinct(self):
        files = [self.write(name, '_:b <http://x/p> "1" .\n_:b <http://x/q> "2" .\n') for name in ("a.nt", "b.nt")]
        self.add_and_commit(*files, files[0])
        facts = self.json_lines("checkout")
        self.assertEqual((len(facts), len({fact["e"] for fact in facts})), (4, 2))

    def test_a_file_comes_back_whole(self):
        content = random.Random(1).randbytes(200_000)
        self.add_and_commit("--blob", self.write("logo.png", content), self.write("empty", b""))
        self.assertEqual([row["v"] for row in self.rows("facts", "_", "size", "_")], [0, len(content)])
        self.assertEqual(self.bbg("pile", "cat", self.rows("facts", "logo.png", "content", "_")[0]["v"]).raw, content)
        self.assertIn("is not here", self.bbg("add", "-", stdin=self.bbg("checkout").raw, cwd=self.fresh("bare")).err)

    def test_exported_links_are_ingested_again(self):
        self.ingest(("a,\n b ", 'text:cid:"', 2), ("from", "to"), ("cid:" + "0" * 64, "é"), ("x" * (1 << 20), "a"))
        expected = self.json("root")["sub_roots"]["particles"]
        for form in ("csv", "jsonl"):
            other = self.fresh(form)
            self.bbg("ingest", "-", stdin=self.bbg("export", "--format", form).raw, cwd=other)
            self.assertEqual(self.json("root", cwd=other)["sub_roots"]["particles"], expected)

    def test_export_around_follows_links_both_ways(self):
        self.ingest(("a", "b"), ("c", "b"), ("c", "d"), ("d", "e"))
        for depth, expected in enumerate(["", "ab cb", "ab cb cd", "ab cb cd de"]):
            axons = self.json_lines("export", "--around", "b", "--depth", depth)
            self.assertEqual([axon["from"] + axon["to"] for axon in axons], expected.split())


class MissingTexts(FactsTest):
    TEXT = "A note that is too long to fit into a value"
    NAME = bytes.fromhex("7FB28C0B48E1924687857310EE230414")

    def setUp(self):
        super().setUp()
        source = self.fresh("source")
        self.commit_facts({"id": "a", "note": self.TEXT}, cwd=source)
        self.raw = self.bbg("checkout", "--format", "tribles", cwd=source).raw

    def add_raw(self, raw, **options):
        return self.bbg("add", "-", "--format", "tribles", stdin=raw, **options)

    def add_named(self):
        self.bbg("add", "-", stdin=json.dumps({"id": "b", "note": self.TEXT.upper()}))

    def check_refused_until_the_text_is_given(self):
        follower = self.top / "follower"
        self.bbg("clone", ".", follower)
        self.assertIn(self.raw[32:].hex(), self.bbg("commit", "-m", "Second", status=2).err)
        self.add_and_commit("--blob", self.write("text", self.TEXT))
        self.bbg("pull", cwd=follower)
        self.assertCountEqual([row["v"] for row in self.rows("facts", "_", "note", "_", cwd=follower)], [self.TEXT, self.TEXT.upper()])

    def test_a_raw_fact_under_a_known_attribute(self):
        self.add_named()
        self.bbg("commit", "-m", "First")
        self.add_raw(self.raw)
        self.check_refused_until_the_text_is_given()

    def test_a_label_for_an_earlier_raw_fact(self):
        self.add_raw(self.raw)
        self.bbg("commit", "-m", "First")
        self.add_named()
        self.check_refused_until_the_text_is_given()

    def test_a_merge_that_brings_the_two_together(self):
        self.bbg("branch", "side")
        self.add_raw(self.raw)
        before = self.json("commit", "-m", "Raw")["root"]
        self.bbg("switch", "side")
        self.add_named()
        self.bbg("commit", "-m", "Named")
        self.bbg("switch", "main")
        self.assertIn("text is missing", self.bbg("merge", "side", status=2).err)
        self.assertEqual(self.root(), before)

    def test_a_name_without_its_text(self):
        self.add_raw(self.raw[:16] + self.NAME + self.raw[32:])
        self.assertIn(self.raw[32:].hex(), self.bbg("commit", "-m", "Name", status=2).err)
        self.add_and_commit("--blob", self.write("text", self.TEXT))

    def test_every_row_is_found_by_what_it_shows(self):
        self.add_named()
        self.add_and_commit("--blob", self.write("binary", b"\xff" * 40))
        entity = self.bbg("checkout", "--format", "tribles").raw[:16]
        handle = bytes.fromhex(self.rows("facts", "binary", "content", "_")[0]["v"])
        self.add_raw(self.raw[:32] + handle + entity + entity + bytes(32))
        self.bbg("commit", "-m", "Text that is not UTF-8, and an entity as an attribute")
        rows = self.rows("facts", "_", "_", "_")
        self.assertEqual(len(rows), 5)
        for row in rows:
            self.assertIn(row, self.rows("facts", row["e"], row["a"], row["v"]))


class Staging(FactsTest):
    def test_status_counts_what_is_staged_and_what_is_new(self):
        self.commit_facts({"id": "a", "n": 1})
        self.bbg("add", "-", stdin='{"id": "a", "n": [1, 2]}')
        self.bbg("add", "-", stdin='{"id": "a", "n": [2, 3]}')
        status = self.json("status")
        self.assertEqual((status["branch"], status["staged"], status["new"]), ("main", 3, 2))
        self.assertEqual(self.json("commit", "-m", "More")["facts"], 2)
        self.assertCountEqual([fact["v"] for fact in self.json_lines("checkout", "HEAD^!")], [2, 3])
        self.assertEqual(self.json("status")["staged"], 0)

    def test_nothing_new_makes_no_commit_unless_asked(self):
        head = self.commit_facts({"id": "a", "n": 1})["commit"]
        self.assertIn("nothing to commit", self.bbg("commit", "-m", "Empty", status=2).err)
        self.bbg("add", "-", stdin='{"id": "a", "n": 1}')
        self.assertIn("already has", self.bbg("commit", "-m", "Again", status=2).err)
        self.bbg("add", "-", stdin='{"id": "a", "n": 2}')
        self.bbg("reset")
        self.assertEqual(self.json("commit", "-m", "Empty", "--allow-empty")["facts"], 0)
        self.assertEqual(self.commits()[1], head)

    def test_a_bad_file_stages_nothing(self):
        good = self.write("good.csv", "id,n\na,1\n")
        for name, content, message in [
            ("bad.csv", "id,n\na,1\n,2\n", "bad.csv:3"),
            ("bad.facts", '{"e": "a", "a": "n", "v": "x", "type": "U256BE"}', "bad.facts:1: 'x' is not a value"),
            ("bad.tribles", b"\1" * 65, "multiple of 64"),
            ("zero.tribles", bytes(64), "zero id"),
        ]:
            self.assertIn(message, self.bbg("add", good, self.write(name, content), status=2).err)
        self.assertEqual(self.json("status")["staged"], 0)

    def test_damaged_staged_facts_are_never_committed(self):
        self.bbg("add", "-", stdin='{"id": "a", "n": "1"}')
        (staged,) = (self.folder / ".bbg" / "stage").iterdir()
        staged.write_bytes(staged.read_bytes()[:-1] + b"!")
        self.assertIn("bbg reset", self.bbg("commit", "-m", "Damaged", status=4).err)
        self.bbg("reset")
        self.assertEqual(self.commit_facts({"id": "a", "n": "1"})["facts"], 1)

    def test_additions_side_by_side_all_count(self):
        adders = [self.start("add", self.write(f"{n}.csv", f"id,n\na,{n}\n")) for n in range(8)]
        for adder in adders:
            self.assertEqual((adder.communicate()[1], adder.returncode), (b"", 0))
        self.assertEqual(self.json("commit", "-m", "All")["facts"], 8)


class Proofs(FactsTest):
    def test_every_pattern_proves_exactly_its_matches(self):
        rng = random.Random(1)
        values = ["1", 1, True, "true", "long " * 9, "_", {"id": "e1"}, "e1"]
        for _ in range(3):
            self.commit_facts(*[{"id": f"e{rng.randrange(4)}", f"a{rng.randrange(3)}": rng.choice(values)} for _ in range(20)])
        facts, root = self.json_lines("checkout"), self.root()

        def written(value):
            return value if isinstance(value, str) else json.dumps(value)

        words = ["_", "1", "true", "long " * 9, "text:_", "e1", "absent"]
        for e, a, v in itertools.product(["_", "e0", "absent"], ["_", "a1", "absent"], words):
            expected = [
                fact for fact in facts
                if e in ("_", fact["e"]) and a in ("_", fact["a"]) and (v == "_" or v.removeprefix("text:") == written(fact["v"]))
            ]
            proof = self.bbg("prove", "facts", e, a, v).raw
            rows = self.json("verify", "-", "facts", e, a, v, "--root", root, stdin=proof)["rows"]
            self.assertCountEqual(map(json.dumps, rows), map(json.dumps, expected), (e, a, v))


def triples_in(text):
    """N-Triples lines with their escapes undone, since writers differ in what they escape."""
    escapes = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}

    def unescape(match):
        return chr(int(match[1][1:], 16)) if len(match[1]) > 1 else escapes.get(match[1], match[1])

    return {re.sub(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)", unescape, line) for line in text.split("\n") if line}


class PublicData(FactsTest):
    def test_two_releases_of_schema_org(self):
        releases = [shared_data(f"schemaorg/schemaorg-{name}-current-https.nt") for name in ("29.4", "30.0")]
        old, new = (triples_in(path.read_bytes().decode()) for path in releases)
        self.assertEqual(self.add_and_commit(releases[0])["facts"], 17823)
        self.assertEqual(triples_in(self.bbg("checkout", "--format", "nt").out), old)
        self.add_and_commit(releases[1])
        self.assertEqual(triples_in(self.bbg("checkout", "--format", "nt").out), old | new)
        self.assertEqual(triples_in(self.bbg("checkout", "HEAD~1..", "--format", "nt").out), new - old)
        self.assertEqual([change["change"] for change in self.json_lines("diff", "HEAD~1", "HEAD")], ["added"] * 152)
        self.assertEqual([line[0] for line in self.bbg("diff", "HEAD", "HEAD~1").out.splitlines()], ["-"] * 152)

        alone = self.fresh("alone")
        self.add_and_commit(releases[1], cwd=alone)
        self.assertEqual(triples_in(self.bbg("checkout", "--format", "nt", cwd=alone).out), new)

    def test_the_w3c_suite(self):
        manifest = shared_data("w3c-ntriples/manifest.ttl")
        cases = re.findall(r"TestNTriples(Positive|Negative)Syntax\s*;.*?mf:action\s+<(.*?)>", manifest.read_text(), re.DOTALL)
        self.assertEqual(len(cases), 70)
        for kind, name in cases:
            self.bbg("add", manifest.with_name(name), status=0 if kind == "Positive" else 2)
        count = self.json("commit", "-m", "The suite")["facts"]
        again = self.add_and_commit("-", "--format", "nt", stdin=self.bbg("checkout", "--format", "nt").raw, cwd=self.fresh("again"))
        self.assertEqual(again["facts"], count)
