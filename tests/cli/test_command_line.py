"""Options, messages, exit codes, keys and hashes."""

import os
import pty
import random
import shutil
import signal
import subprocess

from harness import BbgTest


class Usage(BbgTest):
    def test_bad_usage_exits_2_and_says_what_to_do(self):
        for args, message in [
            ([], "a command is needed"),
            (["frob"], "'frob' is not a command"),
            (["key"], "bbg key --help"),
            (["root"], "bbg init"),
            (["root", "--frob"], "'--frob' was not expected"),
            (["root", "extra"], "'extra' was not expected"),
            (["get"], "CLAIM is required"),
            (["get", "near", "a"], "start with one of: out, in"),
            (["get", "in", "New", "York"], "quotes"),
            (["get", "particle", "a", "--edges-only"], "weights"),
            (["-C", "nowhere", "root"], "nowhere"),
            (["--pile", "nothing", "root"], "no pile file"),
            (["--threads", "0", "root"], "--threads"),
            (["init", "--hash", "md5"], "blake3"),
            (["hash", "missing"], "missing"),
            (["hash", "."], "folder"),
        ]:
            with self.subTest(args):
                result = self.bbg(*args, status=2)
                self.assertIn(message, result.err)
                self.assertEqual(result.out, "")
        self.assertIn("SOURCE_DATE_EPOCH", self.bbg("init", env={"SOURCE_DATE_EPOCH": "soon"}, status=2).err)
        self.assertEqual(os.listdir(self.folder), [])

    def test_options_go_before_or_after_the_command(self):
        self.bbg("init", "graph")
        (self.folder / "graph" / "below").mkdir()
        expected = self.bbg("--json", "-C", "graph", "root").out
        self.assertEqual(self.bbg("root", "-C", "graph/below", "--json").out, expected)

    def test_init_leaves_an_existing_repository_alone(self):
        self.bbg("init")
        before = self.pile.read_bytes()
        self.assertIn("already", self.bbg("init", status=2).err)
        self.assertEqual(self.pile.read_bytes(), before)


class Ingest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def test_a_bad_row_in_any_file_commits_nothing(self):
        self.write("good.csv", "from,to\na,b\n")
        self.write("bad.csv", "from,to,amount\na,b,1\nc,d,0\n")
        self.write("empty.csv", "from,to\n")
        before = self.pile.read_bytes()
        self.assertIn("bad.csv:3: the amount '0' is zero", self.bbg("ingest", "good.csv", "bad.csv", status=2).err)
        self.assertIn("no links", self.bbg("ingest", "empty.csv", status=2).err)
        self.assertEqual(self.pile.read_bytes(), before)

    def test_several_files_and_a_compressed_pipe_make_one_commit(self):
        self.write("one.edges", "a b\n")
        packed = subprocess.check_output(["zstd", "-c"], input=b"from;to\na;c\n")
        self.assertEqual(self.json("ingest", "one.edges", "-", "-m", "Both", stdin=packed)["links"], 2)
        self.assertEqual([entry["message"] for entry in self.json_lines("log", "-n", 1)], ["Both"])
        self.assertEqual([row["to"] for row in self.rows("out", "a")], ["b", "c"])

    def test_encodings_give_the_same_root(self):
        roots = set()
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            folder, env = self.top / encoding / "graph", {"SOURCE_DATE_EPOCH": "1"}
            self.bbg("init", folder, env=env)
            text = "from,to\r\nZürich,€\r\n".encode(encoding)
            roots.add(self.json("ingest", "-", stdin=text, env=env, cwd=folder)["root"])
        self.assertEqual(len(roots), 1)

    def test_odd_names_work_as_arguments(self):
        names = ["[a,b]", "++", "log", "-x", "a b", "007", "text:cid:x", "é\n\x1b[2J", "--json"]
        self.ingest(*[(name, "hub") for name in names])
        for name in names:
            self.assertEqual([row["from"] for row in self.json("get", "out", "--", name)["rows"]], [name])
        self.assertEqual(len(self.rows("out", "log")), 1)
        plain = self.bbg("get", "in", "hub").out
        self.assertEqual((plain.count("\n"), plain.count("\x1b")), (len(names), 0))

    def test_large_amounts_are_printed_exactly(self):
        self.ingest(("a", "b", 2**53 + 1))
        self.assertEqual(self.rows("axon", "a", "b")[0]["weight"], 2**53 + 1)
        self.assertIn("sum of all amounts", self.bbg("ingest", "-", stdin=f"a b {2**63 - 1}", status=2).err)

    def test_quiet_prints_nothing(self):
        result = self.bbg("ingest", "-", "--quiet", stdin=b"from,to\ncaf\xe9,b\n")
        self.assertEqual((result.out, result.err), ("", ""))

    def on_terminal(self, *args, feed=lambda stdin: None, env=None):
        ours, theirs = pty.openpty()
        with self.start(*args, stdout=theirs, stderr=theirs, env=env) as process:
            os.close(theirs)
            feed(process.stdin)
            process.stdin.close()
        shown = os.read(ours, 1 << 16).decode()
        os.close(ours)
        return shown

    def test_a_terminal_gets_progress_tables_and_no_binary(self):
        def slowly(stdin):
            stdin.write(b"a b 3\n" * 20000)  # More than a pipe holds, so the command has started.
            stdin.flush()
            subprocess.run(["sleep", "0.3"], check=True)

        self.assertIn("Reading links: 0%", self.on_terminal("ingest", "-", feed=slowly))
        self.assertEqual(self.on_terminal("get", "out", "a").splitlines(), ["from  to  weight", "a     b   60000"])
        self.assertIn("\x1b[31merror", self.on_terminal("prove", "out", "a"))
        self.assertNotIn("\x1b", self.on_terminal("prove", "out", "a", env={"NO_COLOR": "1"}))

    def test_a_closed_pipe_is_quiet_and_a_full_disk_is_not(self):
        self.ingest(("a", "b"))
        reading, writing = os.pipe()
        os.close(reading)
        with self.start("log", stdout=writing) as process:
            os.close(writing)
            self.assertEqual((process.communicate()[1], process.returncode), (b"", -signal.SIGPIPE))
        with open("/dev/full", "wb") as full, self.start("prove", "out", "a", stdout=full) as process:
            self.assertIn(b"No space left", process.communicate()[1])
            self.assertEqual(process.returncode, 4)


class Keys(BbgTest):
    def test_keys_are_private_and_never_replaced(self):
        made = self.json("key", "new", "release")
        self.assertEqual(self.json("key", "show", "--key", "release"), made)
        self.assertIn("already exists", self.bbg("key", "new", "release", status=2).err)
        self.bbg("key", "new", "../outside", status=2)
        self.assertIn("bbg key new other", self.bbg("init", "--key", "other", status=2).err)
        self.assertEqual(self.json_lines("key", "list"), [made])
        modes = [path.stat().st_mode & 0o777 for path in (self.top / "config").rglob("*") if path.is_file()]
        self.assertEqual(modes, [0o600])

    def test_links_count_for_the_key_that_signed_them(self):
        other = self.json("key", "new", "other")
        self.bbg("init")
        self.bbg("ingest", "-", "--key", "other", stdin="a b 4")
        self.assertEqual(self.rows("neuron", other["neuron"])[0]["stake"], 4)
        self.assertEqual(self.rows("neuron", self.json("key", "show")["neuron"]), [])
        self.assertEqual(self.json_lines("log")[0]["author"], other["public_key"])

    def test_processes_that_race_for_the_default_key_agree(self):
        racers = [self.start("key", "show") for _ in range(8)]
        self.assertEqual({racer.communicate()[0] for racer in racers}, {self.bbg("key", "show").raw})


class Hash(BbgTest):
    def test_it_prints_what_b3sum_does(self):
        if not shutil.which("b3sum"):
            self.skipTest("b3sum is not installed")
        large = random.Random(1).randbytes(3_000_001)
        files = {"empty": b"", "large": large, "back\\slash": b"x", "line\nbreak": b"y"}
        for name, content in files.items():
            self.write(name, content)
        expected = subprocess.check_output(["b3sum", *files, "-"], cwd=self.folder, input=large)
        self.assertEqual(self.bbg("hash", *files, "-", stdin=large).raw, expected)

    def test_a_names_hash_is_its_cid(self):
        self.bbg("init")
        self.ingest(("a", "b"))
        cid = self.json("hash", stdin="a")["hash"]
        self.assertEqual(self.rows("particle", f"cid:{cid}"), [{"name": "a", "cid": cid, "energy": 1, "rank": 0}])
