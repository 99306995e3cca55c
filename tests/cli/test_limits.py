"""Input past each limit in docs/reference/limits.md is refused by name, under a cap on memory and processor time."""

import json
import os
import resource
import struct
import subprocess

from harness import BbgTest

MIB = 1 << 20
GIB = 1 << 30
DEEP = 100_000


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (192 * MIB, 192 * MIB))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def zstd_of_spaces(size):
    """A frame that does not declare its size, of blocks that each repeat one byte."""
    block = 128 << 10

    def repeat(is_last):
        return struct.pack("<I", block << 3 | 2 | is_last)[:3] + b" "

    return b"\x28\xb5\x2f\xfd\x00\x38" + repeat(False) * (size // block - 1) + repeat(True)


class LimitTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.ingest(("a", "b"))
        self.trusted = ("--root", self.root())

    def refuses(self, *command, saying, status=2, stdin=subprocess.DEVNULL):
        pile = self.pile.read_bytes()
        with self.subTest(command=[str(word)[:40] for word in command]):
            with self.start("--threads", 2, *command, stdin=stdin, preexec_fn=cap) as process:
                printed, errors = process.communicate()
            self.assertEqual((process.returncode, printed), (status, b""), errors[:500])
            self.assertIn(saying, errors.decode())
            self.assertLess(len(errors), 1000)
            self.assertEqual(self.pile.read_bytes(), pile)

    def sparse(self, name, size):
        os.truncate(self.write(name, ""), size)
        return name


class Sizes(LimitTest):
    def test_data_files(self):
        huge = self.sparse("huge", 8 * GIB + 1)
        for command in ("ingest", "signal sign", "add", "add --blob", "add --format tribles", "lattice put words --file"):
            self.refuses(*command.split(), huge, saying="one input file has at most 8 GiB")
        self.bbg("lattice", "put", "words", "cat", "n", "gato")
        self.bbg("lattice", "extract", "words", "cat", "-o", "part")
        os.truncate(self.folder / "part", 8 * GIB + 1)
        self.refuses("lattice", "graft", "words", "part", saying="at most 8 GiB")

    def test_compressed_files(self):
        self.write("bomb.csv.zst", zstd_of_spaces(9 * GIB))
        self.refuses("ingest", "bomb.csv.zst", saying=f"expands to more than {8 * GIB}")
        self.refuses("query", "-f", "bomb.csv.zst", saying=f"expands to more than {16 * MIB}")

    def test_a_file_that_compresses_very_well_is_still_read_whole(self):
        def stored(text):
            return b"\x28\xb5\x2f\xfd\x00\x38" + struct.pack("<I", len(text) << 3 | 1)[:3] + text

        self.write("links.json.zst", stored(b'[["x", "y"],') + zstd_of_spaces(4 * MIB) + stored(b'["y", "z"]]'))
        self.assertEqual(self.json("ingest", "links.json.zst")["links"], 2)

    def test_proofs(self):
        huge = self.sparse("huge", GIB + 1)
        for command in (("verify", huge, *self.trusted), ("file", "verify", huge, *self.trusted), ("inspect", huge)):
            self.refuses(*command, saying="a proof has at most 1 GiB")

    def test_a_small_proof_that_declares_a_huge_count(self):
        proof = self.bbg("prove", "out", "a").raw
        self.write("lying.proof", proof[:-1] + b"\x80" * 8 + b"\x10")
        self.refuses("verify", "lying.proof", *self.trusted, saying="is refused", status=1)

    def test_arguments_from_an_endless_pipe(self):
        self.bbg("source", "create", "words", "--type", "bm25")
        for command in ("query -f -", "search words -", "ns push work:main config --value 1 --expect 0 --payload -",
                        "serve --listen 127.0.0.1:0 --token-file -"):
            with open("/dev/zero") as endless:
                self.refuses(*command.split(), stdin=endless, saying="standard input is too large: an argument has at most 16 MiB")

    def test_nouns_and_watches(self):
        huge = self.sparse("huge", 256 * MIB + 1)
        self.refuses("noun", "put", "-f", huge, saying="at most 256 MiB")
        self.refuses("ns", "watch", "--once", "--since", huge, saying="at most 256 MiB")

    def test_a_stored_file(self):
        self.refuses("file", "put", self.sparse("huge", (1 << 40) + 1), saying="a file has at most 1024 GiB")

    def test_names_queries_and_payloads(self):
        long = "x" * (MIB + 1)
        self.refuses("ingest", self.write("links.csv", f"from,to\na,{long}\n"), saying="links.csv:2")
        self.refuses("add", self.write("facts.csv", f"id,size\n{long},1\n"), saying="facts.csv:2")
        self.refuses("query", "-f", self.write("query", f"?[x] := x = '{long}'"), saying=str(MIB))
        self.refuses("name", "set", "x" * 4097, "a", saying="4096")
        self.refuses("ns", "push", "work:main", "config", "--value", 1, "--expect", 0, "--payload", json.dumps("x" * 65_536), saying="65536")

    def test_keys_and_settings(self):
        os.truncate(self.top / "config" / "bbg" / "keys" / "default.key", GIB)
        self.refuses("link", "a", "c", saying="is not a bbg key file")
        os.truncate(self.pile.with_name("HEAD"), GIB)
        self.refuses("root", saying="at most 65536 bytes")

    def test_a_query_that_outgrows_its_memory(self):
        endless = "n[x] := x = 0; n[y] := n[x], y = x + 1; n[y] := n[x], y = x * 2; ?[x] := n[x]"
        self.refuses("query", endless, "--max-memory", 32, saying="more than 32 MiB")


class Nesting(LimitTest):
    def test_json(self):
        arrays = self.write("arrays.json", '[{"from": "a", "to": "b", "more": ' + "[" * DEEP)
        objects = self.write("objects.json", '{"a": ' * DEEP)
        for command in (("ingest", arrays), ("add", arrays), ("add", objects)):
            self.refuses(*command, saying="256")
        self.refuses("ns", "push", "work:main", "config", "--value", 1, "--expect", 0, "--payload", "[" * 31 + "]" * 31, saying="30")

    def test_turtle(self):
        for opening in ("[ <p> ", "( "):
            self.refuses("add", self.write("deep.ttl", "<s> <p> " + opening * DEEP), saying="256")

    def test_queries(self):
        for text, limit in (("x = " + "(" * DEEP, 100), ("x = " + "-" * DEEP + "1", 100), ("x = " + "[" * DEEP, 100),
                            ("path('a', '" + "(" * 1000 + "axon" + ")" * 1000 + "', x)", 32)):
            self.refuses("query", "-f", self.write("query", "?[x] := " + text), saying=str(limit))
        self.refuses("query", "?[x] := x = $deep", "--param", "deep=" + "[" * DEEP, saying="64")

    def test_selectors(self):
        self.refuses("log", "parents(" * 10_000, saying="64")

    def test_a_noun_may_be_as_deep_as_it_is_long(self):
        cid = self.json("noun", "put", "-f", self.write("deep", "[" * DEEP + "1" + " 2]" * DEEP))["cid"]
        self.assertEqual(self.bbg("noun", "get", cid).out.count("["), DEEP)
