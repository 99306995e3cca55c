"""Files as people save them give the clean file's result, or a message that names the cause.

tests/formats/ covers each reader's encodings, separators and titles."""

import bz2
import gzip
import itertools
import lzma

from harness import BbgTest

MARK = "\ufeff"
PAGE = "<!DOCTYPE html>\n<html><body>Sign in</body></html>\n"


class SavedFileTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.numbers = itertools.count()

    def give(self, command, name, content, *options, status=0):
        """Runs the command on such a file in a new repository, and returns that and the messages."""
        repository = self.top / f"repository-{next(self.numbers)}"
        self.bbg("init", repository)
        return repository, self.bbg(command, self.write(name, content), *options, cwd=repository, status=status).err


class Links(SavedFileTest):
    def read(self, *file):
        repository, messages = self.give("ingest", *file)
        return [tuple(row.values()) for row in self.json_lines("export", cwd=repository)], messages

    def test_these_give_the_clean_result(self):
        for file in [
            ("a.csv", "Source;Target;Weight\r\nJosé;b;2,0\r\nb;c;1\r\n".encode("utf-16")),
            ("a.tsv", "from,to,amount\nJosé,b,2\nb,c,1\n"),
            ("a.csv", "from,to,amount,valence\nJosé,b,2,\u22121\nb,c,1,1\n"),
            ("a.edges", f"{MARK}José b 2\n{MARK}b c\n"),
            ("a.jsonl", f'{MARK}["José", "b", 2]\n{MARK}["b", "c"]\n'),
            ("out.konect", "% asym positive\n% 2 links, 3 nodes\nJosé b 2\nb c\n"),
            ("a.edges", "José,b,2\nb,c,1\n", "--separator", ",", "--no-header"),
            ("a.txt", '"from" "to" "weight"\n"José" "b" 2\n"b" "c" 1\n', "--separator", " "),
            ("a.txt", "src\tdst\tn\nJosé\tb\t2\nb\tc\t1\n", "--from", "src", "--to", "dst", "--amount", "n"),
            ("a.csv", "from,to,Amount (EUR)\nJosé,b,2\nb,c,1\n", "--amount", "Amount (EUR)"),
            ("a.edges", "# From\tTo\nJosé\tb\t2\nb\tc\n", "--separator", "tab"),
            ("a.txt", "José b\t2\nb c\n", "--format", "edges"),
        ]:
            with self.subTest(file):
                self.assertEqual(self.read(*file), ([("José", "b", 2), ("b", "c", 1)], ""))

    def test_a_doubtful_reading_comes_with_a_warning(self):
        for name, content, link, warning in [
            ("a.csv", "from,to,Amount (EUR)\na,b,3\n", ("a", "b", 1), "a.csv:1: 'Amount (EUR)' is ignored"),
            ("a.json", '[{"from": "a", "to": "b", "weights": 3}]', ("a", "b", 1), "name it with --amount"),
            ("a.txt", "src\tdst\na\tb\n", ("src", "dst", 1), "a.txt:1: this row is read as a link"),
            ("a.txt", "My links\nFrom_id To_id\na b\n", ("My", "links", 1), "a.txt:2: this row is read as a link"),
            ("a.json", '[["from", "to"], ["a", "b"]]', ("from", "to", 1), "delete it if it is a header"),
            ("a.edges", "% mod\na b\n", ("a", "b", 1), "a.edges:1: this row is read as a comment"),
            ("a.txt", '"a" "b"\n', ('"a"', '"b"', 1), "a.txt:1: quotes and commas are part of a name"),
            ("a.edges", "a, b\n", ("a,", "b", 1), "a.edges:1: quotes and commas are part of a name"),
        ]:
            with self.subTest(content):
                links, messages = self.read(name, content)
                self.assertIn(link, links)
                self.assertIn(warning, messages)

    def test_a_refusal_names_the_cause(self):
        table = b"from,to\na,b\n"
        for name, content, cause in [
            ("a.csv", f"{MARK}from,to\na,b\n{MARK}from,to\nc,d\n", "a.csv:3: this row repeats the header"),
            ("a.txt", "Boston\tParis\nNew York\t12\n", "a.txt:2: cells could be separated by tabs alone"),
            ("a.edges", "a,b\n", "for a table, pass --separator"),
            ("a.csv.gz", gzip.compress(table), "zcat"),
            ("a.csv.xz", lzma.compress(table), "xzcat"),
            ("a.csv.bz2", bz2.compress(table), "bzcat"),
            ("a.csv", PAGE, "this is a web page"),
            ("a.graphml", '<?xml version="1.0"?>\n<graphml/>\n', "this is XML"),
            ("a.dot", "digraph {\n}\n", "DOT and GML cannot be read"),
            ("a.nt", "<x:a> <x:b> <x:c> .\n", "'bbg add'"),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.give("ingest", name, content, status=2)[1])


class Facts(SavedFileTest):
    def read(self, *file):
        repository, messages = self.give("add", *file)
        self.bbg("commit", "-m", "Add", "--allow-empty", cwd=repository)
        return sorted(tuple(fact.values()) for fact in self.json_lines("checkout", cwd=repository)), messages

    def test_these_give_the_clean_result(self):
        for file in [
            ("a.csv", "ID;size\r\nJosé;1,5\r\nb;007\r\n".encode("utf-16")),
            ("a.csv", 'E,A,V\nJosé,size,"1,5"\nb,size,007\n'),
            ("a.jsonl", MARK + '{"id": "José", "size": "1,5"}\n' + MARK + '{"id": "b", "size": "007"}\n'),
        ]:
            with self.subTest(file):
                self.assertEqual(self.read(*file), ([("José", "size", "1,5"), ("b", "size", "007")], ""))

    def test_a_row_of_totals_and_an_empty_file_come_with_a_warning(self):
        facts, messages = self.read("a.csv", "id,size\na,1\nTotal,1\n")
        self.assertEqual(facts, [("Total", "size", "1"), ("a", "size", "1")])
        self.assertIn("a.csv:3: this row is read as an entity", messages)
        self.assertIn("a.csv is empty", self.read("a.csv", "")[1])

    def test_a_refusal_names_the_cause(self):
        for content, cause in [(f"{MARK}id,n\na,1\n{MARK}id,n\nb,2\n", "a.csv:3: this row repeats the header"),
                               (PAGE, "this is a web page")]:
            self.assertIn(cause, self.give("add", "a.csv", content, status=2)[1])
