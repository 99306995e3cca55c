"""Users' text stays text: on terminals, in DOT, GraphML and SQL, and in CSV for spreadsheets."""

import csv
import io
import json
import os
import pty
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

import networkx

from harness import BbgTest
from network import NetworkTest, Reply

# Even the names in a nameservice may hold these.
WIDE_CONTROLS = "\x9b\x85\u202e\u2066"
CONTROLS = "\x1b\x07\r\x7f" + WIDE_CONTROLS
ODD = f"odd{CONTROLS}[2J"
MARKUP = ['"]; x -> y; "', "ends in \\", "\\N", "<b>&amp;</b>", "]]><!--", "'; DROP TABLE records; --", "%1", "%2", "node",
          "two\nlines", " é\t😀 "]


class Terminals(NetworkTest):
    def setUp(self):
        super().setUp()
        self.env |= {"NO_COLOR": "1"}
        self.bbg("init")
        self.ingest((ODD, "hub"))
        self.commit_facts({"id": ODD, ODD: ODD}, message=ODD)

    def assert_escaped(self, shown):
        self.assertIn("odd", shown)
        self.assertNotRegex(shown, f"[{CONTROLS}]")

    def check(self, *commands, status=0):
        for command in commands:
            with self.subTest(command):
                result = self.bbg(*command, status=status)
                self.assert_escaped(result.out + result.err)

    def on_terminal(self, *args):
        ours, theirs = pty.openpty()
        with self.start(*args, stdout=theirs) as process, open(ours, "rb", buffering=0) as screen:
            os.close(theirs)
            shown = b""
            try:
                while more := screen.read(1 << 16):
                    shown += more
            except OSError:  # That is how a terminal ends.
                pass
            self.assertEqual((process.communicate()[1], process.returncode), (b"", 0))
        return shown.decode().replace("\r\n", "\n")

    def test_links_facts_and_messages(self):
        self.check(["get", "in", "hub"], ["get", "facts", "_", "_", "_"], ["log"], ["log", "--graph"], ["show"],
                   ["diff", "HEAD~2"], ["wallet"], ["query", "?[e, list] := *fact[e, a, v], list = [a, v]"],
                   ["prove", "out", ODD, "-o", ODD], ["inspect", ODD], ["verify", ODD, "--root", self.root()])
        self.check(["verify", ODD, "out", "hub", "--root", self.root()], status=1)

    def test_cards_names_and_sources(self):
        source = f"odd{WIDE_CONTROLS}"
        self.bbg("card", "mint", ODD, "--metadata", ODD)
        self.bbg("name", "set", "stable", ODD)
        self.check(["card", "list"], ["name", "resolve", "stable"], ["log", "-n", 2],
                   ["source", "create", source, "--type", "bm25"], ["source", "update", source], ["source", "list"],
                   ["search", source, "odd"], ["ns", "list"], ["ns", "show", source])

    def test_nameservice_records(self):
        self.bbg("ns", "push", "work", "config", "--value", 1, "--payload", json.dumps({ODD: ODD}), "--expect", 0)
        self.bbg("ns", "lock", "acquire", "work", "--holder", f"odd{WIDE_CONTROLS}")
        self.check(["ns", "show", "work"])
        self.check(["ns", "lock", "acquire", "work", "--holder", "other"], ["reindex"], status=3)

    def test_names_of_files_and_folders(self):
        self.write(f"{ODD}.csv", "from,to\n a,b\n")
        self.check(["ingest", f"{ODD}.csv"], ["add", f"{ODD}.csv"], ["archive", "-o", f"{ODD}.pile"],
                   ["--pile", f"{ODD}.pile", "pile", "stat"], ["remote", "add", "copy", f"{ODD}.pile"], ["remote", "list"],
                   ["clone", f"{ODD}.pile", self.top / ODD], ["init", self.top / f"{ODD}2"])

    def test_errors_that_quote_their_input(self):
        self.write("bad.csv", f'from,to,amount\na,b,"{ODD}"\n')
        self.write("bad.json", json.dumps([ODD]))
        self.check([ODD], ["log", f"--{ODD}"], ["log", ODD], ["branch", ODD], ["switch", "-c", ODD], ["key", "new", ODD],
                   ["remote", "add", ODD, "."], ["ns", "create", ODD], ["ingest", ODD], ["ingest", "bad.csv"],
                   ["add", "bad.json"], ["export", "--format", ODD], ["-C", ODD, "root"], status=2)

    def test_what_a_server_says(self):
        proxy = self.proxy_to(None)
        proxy.rule = lambda _request: Reply(400, json.dumps({"error": ODD}).encode())
        result = self.bbg("clone", proxy.url, self.top / "copy", status=None)
        self.assertNotEqual(result.status, 0)
        self.assert_escaped(result.err)

    def test_formats_are_escaped_on_a_terminal_and_exact_in_a_pipe(self):
        self.write(ODD, ODD)
        blob = self.json("add", "--blob", ODD)["blobs"][0]
        self.bbg("commit", "-m", "Store")
        for command in (["export"], ["export", "--particles"], ["export", "--format", "dot"], ["export", "--format", "graphml"],
                        ["checkout", "--format", "csv"], ["checkout", "--format", "nt"], ["hash", ODD], ["pile", "cat", blob],
                        ["query", "?[x] := *axon[x, _]", "--format", "csv"]):
            with self.subTest(command):
                self.assert_escaped(self.on_terminal(*command))
                self.assertIn(WIDE_CONTROLS, self.bbg(*command).out)

    def test_a_terminal_shows_a_long_text_whole(self):
        text = "€😀€\r\n" * 30_000
        cid = self.json("file", "put", self.write("long", text))["cid"]
        self.assertTrue(self.on_terminal("file", "get", cid) == text)

    def test_json_on_a_terminal_keeps_its_meaning(self):
        for command in (["get", "in", "hub"], ["show"], ["checkout"], ["export"]):
            shown = self.on_terminal("--json", *command)
            self.assert_escaped(shown)
            self.assertEqual(json.loads(shown), self.json(*command))


class Markup(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.links = [(name, "hub", weight) for weight, name in enumerate(MARKUP, 1)]
        self.ingest(*self.links)

    def test_graphml_gives_networkx_the_same_links(self):
        graph = networkx.parse_graphml(self.bbg("export", "--format", "graphml").out)
        names = graph.nodes(data="name")
        self.assertCountEqual([(names[a], names[b], weight) for a, b, weight in graph.edges(data="weight")], self.links)

    def test_graphml_spells_what_xml_cannot_hold(self):
        self.ingest(("\0\x1b\uffff\r", "hub"))
        document = ElementTree.fromstring(self.bbg("export", "--format", "graphml").raw)
        self.assertIn("\\u0000\\u001B\\uFFFF\r", [data.text for data in document.iterfind(".//{*}data")])

    def test_each_link_is_one_statement_of_dot(self):
        string = r'"(?!%)(?:[^"\\]|\\.)*"'
        statements = self.bbg("export", "--format", "dot").out.split("\n")[1:-2]
        self.assertEqual(len(statements), len(self.links))
        for statement in statements:
            self.assertRegex(statement, rf'^  {string} -> "hub" \[label=\d+\];$')

    @unittest.skipUnless(shutil.which("dot"), "Graphviz is not installed")
    def test_graphviz_draws_the_same_names(self):
        graph = self.bbg("export", "--format", "dot").raw
        drawing = subprocess.run(["dot", "-Tsvg"], input=graph, capture_output=True, check=True)
        nodes = ElementTree.fromstring(drawing.stdout).iterfind(".//{*}g[@class='node']")
        labels = ["\n".join(line.text or "" for line in node.iterfind("{*}text")) for node in nodes]
        self.assertCountEqual(labels, [name.replace("\t", "␉") for name in [*MARKUP, "hub"]])

    def test_sql_in_the_nameservice_is_text(self):
        names = ["it's", 'say "x"', "a' OR '1'='1", "'; DROP TABLE records; --", "%", "_"]
        for name in names:
            self.bbg("ns", "create", name)
            self.bbg("ns", "push", name, "config", "--value", 1, "--payload", json.dumps(name), "--expect", 0)
        self.bbg("ns", "retract", "%")
        records = [self.json("ns", "show", name) for name in names]
        self.assertEqual([(record["name"], record["config"], record["retracted"]) for record in records],
                         [(name, name, name == "%") for name in names])

    def test_sql_and_fts5_in_a_source_are_text(self):
        source, field = "it's \"mine\"", "x'); DROP TABLE texts; --"
        self.commit_facts({"id": MARKUP[5], field: 'NEAR("a" b) OR c*'}, {"id": "other", field: "cat"})
        self.bbg("source", "create", source, "--type", "bm25", "--fields", field)
        self.bbg("source", "update", source)
        for text in ("NEAR(", 'OR "', "c*", "{x}: b'"):
            self.assertEqual([hit["e"] for hit in self.json_lines("search", source, text)], [MARKUP[5]], text)


class Spreadsheets(BbgTest):
    FORMULAS = ("=1+1", "+1", "-1+1", "@SUM(A1)", '=HYPERLINK("x","y")', " =1", "\uff1d1", "\ta", "\ra", "-")
    HARMLESS = ("-1", "-1.5e3", "a=b", "é", "'quoted")

    def setUp(self):
        super().setUp()
        self.bbg("init")

    def cells(self, *command, column):
        rows = list(csv.reader(io.StringIO(self.bbg(*command).out, newline="")))
        return [row[column] for row in rows[1:]]

    def test_only_the_flag_alters_cells(self):
        names = [*self.FORMULAS, *self.HARMLESS]
        self.ingest(*[(name, name) for name in names])
        self.commit_facts({"id": "e", "a": names})
        self.commit_facts(*({"id": name, "word": "oak"} for name in names))
        self.bbg("source", "create", "words", "--type", "bm25", "--fields", "word")
        self.bbg("source", "update")
        for command, column in [(["export"], 0), (["export"], 1), (["export", "--particles"], 0), (["checkout", "commit(HEAD~1)"], 2),
                                (["query", "?[x] := *axon[x, _]"], 0), (["search", "words", "oak", "-k", 99], 0)]:
            with self.subTest(command):
                self.assertCountEqual(self.cells(*command, "--format", "csv", column=column), names)
                self.assertCountEqual(self.cells(*command, "--spreadsheet", column=column),
                                      [*("'" + name for name in self.FORMULAS), *self.HARMLESS])
                self.assertRegex(self.bbg(*command, "--spreadsheet").out, "^\ufeff[a-z]")

    def test_no_formula_starts_where_another_separator_would_split(self):
        self.ingest(("a", 'b;=1;"=2\n@3\t+4'))
        text = self.bbg("export", "--spreadsheet").out
        self.assertEqual([part for part in re.split("[,;\t\n]", text) if re.match('"*[=+@]', part)], [])
        self.assertEqual(self.cells("export", "--spreadsheet", column=1), ["b;'=1;'\"=2\n'@3\t'+4"])

    def test_options_must_agree_on_the_format(self):
        self.ingest(("a", "b"))
        self.commit_facts({"id": "a", "size": 1})
        for command, as_json in [(["export"], "jsonl"), (["checkout"], "facts"), (["query", "?[x] := *axon[x, _]"], "jsonl")]:
            self.assertEqual(self.json(*command, "--format", as_json), self.json(*command))
            for options in (["--json", "--format", "csv"], ["--json", "--spreadsheet"], ["--spreadsheet", "--format", as_json]):
                refusal = self.bbg(*command, *options, status=2)
                self.assertEqual(refusal.out, "")
                self.assertIn(f"cannot go with {' '.join(options[1:])}", refusal.err)
