"""Succinct archives: `checkout --format succinct` and `query --archive`."""

import json
import os
import pty
from pathlib import Path

from harness import BbgTest, shared_data

EVERYTHING = "?[e, a, v, type, datatype, lang] := *fact{e, a, v, type, datatype, lang}"
PACKAGES = [
    {"id": "git", "size": 44, "needs": ["curl", "libc6"], "about": "A fast, scalable, distributed revision control system"},
    {"id": "curl", "size": 1.5, "needs": "libssl3", "free": True, "home": {"id": "curl.se"}},
]


class ArchiveTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.elsewhere = self.top / "elsewhere"
        self.elsewhere.mkdir()
        self.archive = self.elsewhere / "facts.succinct"

    def pack(self, *args):
        self.archive.write_bytes(self.bbg("checkout", "--format", "succinct", *args).raw)
        return self.archive.read_bytes()

    def ask(self, *args, **options):
        return self.bbg("query", "--archive", self.archive, *args, cwd=self.elsewhere, **options)

    def same(self, *args, status=0, source=()):
        """What the archive prints, which the repository must print too."""
        result = self.ask(*args, status=status)
        self.assertEqual(result, self.bbg("query", *args, *source, status=status))
        return result.out

    def start_with_packages(self, *options):
        self.bbg("init", *options)
        self.commit_facts(*PACKAGES)
        return self.pack()


class Answers(ArchiveTest):
    def test_every_kind_of_query_prints_what_the_repository_prints(self):
        self.start_with_packages()
        for query in (
            [EVERYTHING],
            ["?[p, s] := *needs['git', p], *size[p, s]"],
            ["r[p] := *needs[p, $lib]  r[p] := r[q], *needs[p, q]  ?[p] := r[p]", "--param", 'lib="libssl3"'],
            ["?[p] := path('git', 'needs+', p)"],
            ["?[p, count(q)] := *needs[p, q] :order -p :limit 1"],
            ["?[p] := *size[p, _], not *free[p, true]"],
            ["?[p] := *size[p, 1.5]"],
        ):
            for options in ([], ["--json"], ["--format", "csv"], ["--explain"]):
                self.assertNotEqual(self.same(*query, *options), "")
            self.same(*query, "--exists")
        self.same("?[] := *needs['curl', 'git']", "--exists", status=1)
        self.same("?[p] := *neds[p, _]", status=2)
        self.same(EVERYTHING, "--max-steps", 20, status=2)
        self.same("n[x] := x = 0  n[y] := n[x], y = x + 1  ?[x] := n[x]", "--max-memory", 1, status=2)

    def test_every_pattern_finds_every_kind_of_value(self):
        self.bbg("init")
        values = [2**53 + 1, 2**64, True, "", "007", "a\0b", "é" * 16, "é" * 17, {"id": "text:text:y"}, {"id": "id:" + "2" * 32}]
        self.bbg("add", "-", "--format", "nt", stdin='<a:s> <a:p> "1"^^<a:int> .\n<a:s> <a:p> "1"@en .\n')
        self.bbg("add", "--blob", self.write("logo.png", b"\xff" * 100))
        self.commit_facts({"id": "cid:x", "axon": values}, {"id": "id:" + "1" * 32, "axon": "007"})
        self.pack()
        facts = [json.loads(line) for line in self.same(EVERYTHING, "--json").splitlines()]
        self.assertEqual(len(facts), 15)
        for number, fact in enumerate(facts):
            for bound in {1 + number % 7, 4, 7}:
                given = [column for i, column in enumerate("eav") if bound >> i & 1]
                query = f"?[e, a, v] := *fact[{', '.join('$' * (c in given) + c for c in 'eav')}]"
                query += "".join(f", {column} = ${column}" for column in given)
                parameters = [word for c in given for word in ("--param", f"{c}={json.dumps(fact[c])}")]
                rows = map(json.loads, self.same(query, *parameters, "--json").splitlines())
                self.assertIn({column: fact[column] for column in "eav"}, rows)

    def test_the_file_depends_on_the_facts_alone(self):
        expected = self.start_with_packages()
        self.folder = self.top / "other"
        self.folder.mkdir()
        self.bbg("init", "--hash", "hemera")
        self.ingest(("git", "vim"))
        for package in reversed(PACKAGES):
            self.commit_facts(package)
        self.assertEqual(self.pack("--threads", 1), expected)
        self.assertEqual(self.same("?[p] := *needs[p, q], *size[q, _]"), "git\n")

    def test_a_selection_has_its_own_facts_under_older_names(self):
        self.start_with_packages()
        self.commit_facts({"id": "git", "needs": "perl"})
        self.pack("HEAD~1..")
        self.assertEqual(self.ask("?[e, a, v] := *fact[e, a, v]").out, "git\tneeds\tperl\n")
        self.assertEqual(self.ask("?[e] := *size[e, _]").out, "")
        self.pack("--at", "HEAD~1")
        self.same(EVERYTHING, source=["--at", "HEAD~1"])

    def test_no_facts_make_an_archive_too(self):
        self.bbg("init")
        self.pack()
        self.assertEqual(self.same(EVERYTHING), "")

    def test_it_needs_only_the_file_and_writes_nothing(self):
        content = self.start_with_packages()
        self.archive.chmod(0o444)
        nowhere = {name: str(self.elsewhere / "unused") for name in ("XDG_CONFIG_HOME", "XDG_CACHE_HOME", "TMPDIR")}
        self.assertEqual(self.ask("?[s] := *size['git', s]", env=nowhere).out, "44\n")
        self.assertEqual(list(self.elsewhere.iterdir()), [self.archive])
        self.assertEqual(self.bbg("query", "--archive", "-", EVERYTHING, stdin=content).out, self.same(EVERYTHING))

    def test_a_file_of_format_version_1_still_opens(self):
        self.start_with_packages()
        self.archive = Path(__file__).resolve().with_name("packages-v1.succinct")
        self.assertEqual(len(self.same(EVERYTHING).splitlines()), 8)
        self.assertEqual(self.same(f"?[p] := *about[p, '{PACKAGES[0]['about']}']"), "git\n")


class RealData(ArchiveTest):
    def test_schema_org(self):
        self.bbg("init")
        self.bbg("add", shared_data("schemaorg/schemaorg-30.0-current-https.nt"))
        self.bbg("commit", "-m", "Vocabulary")
        self.assertLess(3 * len(self.pack()), len(self.bbg("checkout", "--format", "tribles").raw))
        self.assertGreater(len(self.same(EVERYTHING, "--json").splitlines()), 17_000)
        rdfs = "http://www.w3.org/2000/01/rdf-schema#"
        query = f"?[c, t] := path(c, '<{rdfs}subClassOf>+', 'https://schema.org/Place'), *'{rdfs}comment'[c, t]"
        self.assertIn("https://schema.org/Hospital\t", self.same(query))
        self.same(query, "--explain")

    def test_air_routes(self):
        self.bbg("init")
        for table in ("nodes", "edges"):
            self.bbg("add", shared_data(f"air-routes/air-routes-latest-{table}.csv"), "--id", "~id")
        self.bbg("commit", "-m", "Routes")
        self.pack()
        query = "?[city] := *fact[a, _, 'AUS'], *'~from'[r, a], *'~to'[r, b], *'city:string'[b, city]"
        self.assertIn("\nLondon\n", self.same(query))
        self.assertIn("route\t", self.same("?[label, count(e)] := *'~label'[e, label]"))

    def test_piles_of_the_rust_crate(self):
        for name in ("v0.46.4-merge", "e2ab415f-linear"):
            pile = ["--pile", shared_data(f"piles/{name}.pile")]
            self.pack(*pile)
            facts = [json.loads(line) for line in self.same(EVERYTHING, "--json", source=pile).splitlines()]
            self.assertTrue(facts)
            for fact in facts:
                query = [f"?[e] := *'{fact['a']}'[e, $v]", "--param", f"v={json.dumps(fact['v'])}"]
                self.assertIn(fact["e"], self.same(*query, source=pile))


class Refusals(ArchiveTest):
    def refusal(self, *args, **options):
        result = self.ask(*args, status=2, **options)
        self.assertEqual(result.out, "")
        return result.err

    def test_what_an_archive_cannot_hold(self):
        self.start_with_packages()
        for relation in ("axon", "particle", "neuron", "coin", "card", "location", "file"):
            self.assertIn(f"only facts, so it has no relation '{relation}'", self.refusal(f"?[x] := x in [], *{relation}[x, _]"))
        self.assertIn("no relation 'axon'", self.refusal("?[p] := path('git', 'axon*', p)"))
        self.assertNotIn("did you mean", self.refusal("?[p] := *axom[p, _]"))
        for option in ("--at", "--since", "--pile"):
            self.assertIn(f"takes no {option}", self.refusal(EVERYTHING, option, "HEAD"))

    def test_what_is_no_archive(self):
        self.start_with_packages()
        for self.archive, reason in ((self.pile, "does not start with"), ("/dev/zero", "does not start with"),
                                     (self.top, "is a folder"), (self.top / "absent", "cannot open")):
            self.assertIn(reason, self.refusal(EVERYTHING))
        self.archive = "-"
        self.assertIn("cannot both", self.refusal("-f", "-", stdin=EVERYTHING))

    def test_every_changed_byte_and_every_length_is_an_error(self):
        self.bbg("init")
        self.commit_facts(PACKAGES[0])
        content = self.pack()
        flipped = [content[:at] + bytes([byte ^ 1 << at % 8]) + content[at + 1 :] for at, byte in enumerate(content)]
        for damaged in (*flipped, *(content[:size] for size in range(0, len(content), 4)), content + bytes(8)):
            self.archive.write_bytes(damaged)
            self.assertIn(f"{self.archive} is not a sound succinct archive: ", self.refusal(EVERYTHING))

    def test_damage_that_is_met_late_prints_no_rows(self):
        self.bbg("init")
        self.commit_facts(*({"id": f"e{i}", "n": str(i**20)} for i in range(500)))
        content = self.pack()
        for page in range(0, len(content), 1024):
            self.archive.write_bytes(content[:page] + bytes([content[page] ^ 1]) + content[page + 1 :])
            self.assertIn(f"offset {page} " if page else "does not start", self.refusal(f"{EVERYTHING}, *n[e, _]"))

    def test_it_is_not_written_to_a_terminal(self):
        self.start_with_packages()
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        with self.start("checkout", "--format", "succinct", stdout=ends[1]) as process:
            self.assertIn(b"is binary", process.communicate()[1])
        self.assertEqual(process.returncode, 2)
