"""The life cycle that all graph sources share."""

import contextlib
import fcntl
import json
import random
import shutil
import signal
import time

from harness import BbgTest

WORDS = "ash birch cedar elm fir hazel larch maple oak pine rowan willow yew".split()
CREATE = {
    "words": ("--type", "bm25", "--fields", "text,tag", "--particles"),
    "near": ("--type", "hnsw", "--fields", "vector", "--m", 2, "--ef-construction", 4, "--ef", 4),
    "names": ("--type", "lattice"),
}


class SourceTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.random = random.Random(8)
        self.files = self.folder / ".bbg" / "index" / "sources"

    def create_all(self):
        for name, options in CREATE.items():
            self.bbg("source", "create", name, *options)

    def vector(self):
        return json.dumps([round(self.random.gauss(0, 1), 3) for _ in range(6)])

    def commit_some(self, count):
        """New entities, and more facts about old ones."""
        self.commit_facts(*({
            "id": f"e{self.random.randrange(400)}",
            "text": " ".join(self.random.choices(WORDS, k=self.random.randint(1, 12))),
            "tag": self.random.choice(WORDS),
            "vector": self.vector(),
        } for _ in range(count)))

    def answers(self, **options):
        """Of all three. The graph is so sparse that its misses show any change in its shape."""
        vectors = [[random.Random(seed * 9 + i).gauss(0, 1) for i in range(6)] for seed in range(20)]
        query = """?[source, q, e, x] := source = 1, q in $words, ~words{e, score: x | query: q, k: 30}
                   ?[source, q, e, x] := source = 2, q in $vectors, ~near{e, score: x | query: q, k: 3}
                   ?[source, q, e, x] := source = 3, q in $words, ~names{e, v: x | query: q}"""
        return self.bbg("query", query, "--param", f"words={json.dumps(WORDS + ['oak elm', 'tag', 'e7'])}",
                        "--param", f"vectors={json.dumps(vectors)}", **options)

    def assert_same_as_rebuilt(self):
        updated = self.answers()
        self.assertEqual(({line[0] for line in updated.out.splitlines()}, updated.err), (set("123"), ""))
        self.assertTrue(all(each["rebuilt"] for each in self.json_lines("source", "update", "--rebuild")))
        self.assertEqual(updated.out, self.answers().out)

    @contextlib.contextmanager
    def waiting_update(self, *options, env=None):
        """With the files locked, an update of `words` gets as far as the lease."""
        with open(next(self.files.glob("*/lock"))) as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            # A shell ignores SIGINT for what it starts in the background, and children inherit that.
            heed_interrupts = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
            with self.start("source", "update", *options, env=env, preexec_fn=heed_interrupts) as update, lock:
                while self.json("ns", "show", "words")["status"]["state"] != "indexing":
                    self.assertIsNone(update.poll())
                    time.sleep(0.01)
                yield update

    def index_files(self):
        return sorted(path for path in self.files.glob("*/*") if path.name != "lock")


class LifeCycle(SourceTest):
    def test_the_record_names_its_type_ledger_config_and_index(self):
        self.commit_facts({"id": "a", "title": "red fox"})
        self.bbg("source", "create", "titles", "--type", "bm25", "--fields", "title", "--k1", "1.5")
        record = self.json("ns", "show", "titles")
        self.assertEqual([record[key] for key in ("kind", "source_type", "dependencies", "index_t", "config_v")],
                         ["graph_source", "f:Bm25Index", ["work:main"], 0, 1])
        self.assertEqual(record["config"], {"k1": 1.5, "b": 0.75, "fields": ["title"], "particles": False, "stem": False})
        self.bbg("source", "update", "titles")
        record = self.json("ns", "show", "titles")
        self.assertEqual((record["index_t"], record["index"]["index_t"], record["status"]), (1, 1, {"state": "ready"}))
        self.assertEqual(record["index"]["commit"], self.commits()[0])
        self.assertEqual(record["status_v"], 3)  # The lease was taken and released.

    def test_an_update_reads_only_the_new_commits(self):
        self.create_all()
        self.commit_facts({"id": "a", "text": "a text that is long enough to be stored in a blob of its own"})
        self.commit_some(5)
        self.assertEqual([each["commits"] for each in self.json_lines("source", "update")], [3, 3, 3])
        self.assertEqual([each["commits"] for each in self.json_lines("source", "update")], [0, 0, 0])
        self.commit_facts({"id": "b", "text": "oak", "vector": self.vector()})
        # Reading the first commit's facts again would now fail.
        self.pile.write_bytes(self.pile.read_bytes().replace(b"long enough", b"LONG enough"))
        updates = self.json_lines("source", "update")
        self.assertEqual([(each["commits"], each["added"], each["rebuilt"]) for each in updates],
                         [(1, 2, False), (1, 1, False), (1, 1, False)])
        self.bbg("source", "update", "words", "--rebuild", status=4)
        self.assertIn("b", [hit["e"] for hit in self.json_lines("search", "words", "oak")])

    def test_an_updated_source_answers_as_a_rebuilt_one(self):
        self.create_all()
        for size in (150, 1, 60):
            self.commit_some(size)
            self.ingest((self.random.choice(WORDS), "old oak"), ("e7", "fir cone"))
            self.bbg("source", "update")
        self.bbg("branch", "side")
        for branch, size in (("side", 30), ("main", 40), ("main", 20)):
            self.bbg("switch", branch)
            self.commit_facts({"id": "both", "text": f"elm elm {size // 30}", "vector": "[1,1,1,1,1,1]"})
            self.commit_some(size)
        self.bbg("source", "update")
        self.bbg("merge", "side")
        self.assertFalse(any(each["rebuilt"] for each in self.json_lines("source", "update")))
        self.assert_same_as_rebuilt()

    def test_names_that_come_after_their_facts(self):
        self.create_all()
        self.commit_some(20)
        other = self.top / "other"
        self.bbg("init", other)
        self.commit_facts({"id": "late", "text": "oak oak"}, {"id": "later", "text": "oak oak"}, cwd=other)
        self.bbg("add", "-", "--format", "tribles", stdin=self.bbg("checkout", "--format", "tribles", cwd=other).raw)
        self.bbg("commit", "-m", "Ids alone")
        self.bbg("source", "update")
        self.assertRegex(self.json_lines("search", "words", "oak")[0]["e"], "^id:")
        self.commit_some(3)
        self.assertFalse(self.json("source", "update", "words")["rebuilt"])
        self.commit_facts({"id": "late", "size": 3})
        self.bbg("source", "update")
        self.assertIn("late", [hit["e"] for hit in self.json_lines("search", "words", "oak")])
        self.assert_same_as_rebuilt()

    def test_results_say_when_a_source_is_behind(self):
        self.commit_facts({"id": "a", "text": "oak"})
        self.bbg("source", "create", "words", "--type", "bm25")
        result = self.bbg("search", "words", "oak")
        self.assertEqual(result.out, "")
        self.assertRegex(result.err, "'words:main' is behind.* up to t 0, and that is at t 1")
        self.bbg("source", "update")
        self.assertEqual(self.bbg("search", "words", "oak").err, "")
        self.assertEqual([self.json("search", "words", "oak")[key] for key in ("index_t", "behind")], [1, False])

        self.commit_facts({"id": "b", "text": "oak"})
        self.assertEqual([self.json("search", "words", "oak")[key] for key in ("index_t", "behind")], [1, True])
        self.assertEqual(self.bbg("source", "list").out, "words:main\tbm25\twork:main\t1\tbehind\n")
        query = "?[e] := ~words{e | query: 'oak'}"
        self.assertIn("is behind", self.bbg("query", query).err)
        self.assertEqual(self.bbg("query", query, "--at", "HEAD~1").err, "")
        self.bbg("source", "update")
        self.assertIn("is not at the commit that is read", self.bbg("query", query, "--at", "HEAD~1").err)
        self.assertEqual(self.json("source", "list")["state"], "current")
        self.bbg("switch", "-c", "side")
        self.commit_facts({"id": "c", "text": "oak"})
        self.assertRegex(self.bbg("search", "words", "oak").err, "^[^\n]*not at the commit that is read.*'work:main'[^\n]*\n$")

    def test_a_search_that_is_still_printing_holds_nothing_up(self):
        self.commit_facts(*({"id": f"{i:0100}", "text": "oak"} for i in range(2000)))
        self.bbg("source", "create", "words", "--type", "bm25")
        self.bbg("source", "update")
        with self.start("search", "words", "oak", "-k", 2000) as search:
            search.stdout.read(1)
            self.commit_facts({"id": "b", "text": "elm"})
            self.assertEqual(self.json("source", "update")["added"], 1)
            self.assertIsNone(search.poll())
            search.kill()

    def test_files_older_than_what_was_published_catch_up(self):
        self.create_all()
        self.commit_some(30)
        self.bbg("source", "update")
        shutil.copytree(self.files, self.top / "old")
        self.commit_some(30)
        self.bbg("source", "update")
        expected = self.answers()
        shutil.copytree(self.top / "old", self.files, dirs_exist_ok=True)
        self.assertEqual(self.answers(), expected)

    def test_an_interrupted_update_gives_up_its_lease(self):
        self.commit_some(5)
        self.bbg("source", "create", "words", "--type", "bm25")
        self.bbg("source", "update")
        with self.waiting_update("--rebuild") as update:
            update.send_signal(signal.SIGINT)
        self.assertEqual(update.returncode, -signal.SIGINT)
        self.assertEqual(self.json("ns", "show", "words")["status"], {"state": "ready"})

    def test_a_killed_update_is_taken_over_when_its_lease_ends(self):
        self.commit_facts({"id": "a", "text": "oak"})
        self.bbg("source", "create", "words", "--type", "bm25")
        self.bbg("source", "update")
        self.commit_facts({"id": "b", "text": "oak"})
        at = lambda seconds: {"SOURCE_DATE_EPOCH": str(2_000_000_000 + seconds)}

        with self.waiting_update("--ttl", 30, env=at(0)) as update:
            update.kill()
        self.assertEqual(self.json("ns", "show", "words")["status"]["index_lock"]["target_t"], 2)
        self.assertEqual(self.json("source", "list", env=at(29))["state"], "indexing")
        self.assertIn("runs until", self.bbg("source", "update", env=at(29), status=3).err)
        self.assertEqual(self.json("search", "words", "oak")["e"], "a")
        self.assertEqual(self.json("source", "update", env=at(30))["index_t"], 2)
        self.assertEqual(self.json("ns", "show", "words")["status"], {"state": "ready"})
        self.assertEqual(len(self.json_lines("search", "words", "oak")), 2)

    def test_updates_that_are_killed_at_random_leave_nothing_half_done(self):
        self.create_all()
        for minute in range(12):
            self.commit_some(150)
            clock = {"SOURCE_DATE_EPOCH": str(1_000_000_000 + 60 * minute)}
            options = ["--rebuild"] if minute % 4 == 3 else []
            with self.start("source", "update", list(CREATE)[minute % 3], *options, env=clock) as update:
                time.sleep(self.random.uniform(0.005, 0.04))
                update.kill()
            self.assertNotIn("damaged", self.answers().err)
        self.assertEqual(self.bbg("source", "update").err, "")
        self.assert_same_as_rebuilt()

    def test_files_that_were_written_but_not_published(self):
        self.create_all()
        self.commit_some(30)
        self.bbg("source", "update")
        self.commit_some(30)
        names = self.folder / ".bbg" / "names.sqlite"
        before = names.read_bytes()
        self.bbg("source", "update")
        names.write_bytes(before)
        self.assertEqual([(each["commits"], each["index_t"]) for each in self.json_lines("source", "update")], [(0, 2)] * 3)
        self.assertEqual(self.json("ns", "show", "near")["index_t"], 2)
        self.assert_same_as_rebuilt()

    def test_racing_updates_and_searches(self):
        self.create_all()
        for options in ([], ["--rebuild"], []):
            self.commit_some(100)
            updates = [self.start("source", "update", *options) for _ in range(3)]
            for _ in range(3):
                self.assertNotIn("damaged", self.answers().err)
            for update in updates:
                with update:
                    self.assertIn(update.wait(), (0, 3), update.stderr.read())
            self.assertEqual({each["state"] for each in self.json_lines("source", "list")}, {"current"})
        self.assert_same_as_rebuilt()

    def test_a_deleted_index_comes_back_as_it_was_published(self):
        self.create_all()
        self.commit_some(80)
        self.bbg("source", "update")
        self.commit_some(80)
        before = self.answers().out
        shutil.rmtree(self.folder / ".bbg" / "index")
        result = self.answers()
        self.assertEqual(result.out, before)
        self.assertEqual(result.err.count("building one from the pile"), 3)

    def test_damage_never_changes_an_answer(self):
        self.create_all()
        self.commit_some(40)
        self.bbg("source", "update")
        expected = self.answers().out
        repairs = 0
        for attempt in range(30):
            for path in self.index_files():
                content = bytearray(path.read_bytes())
                if attempt < 2:
                    del content[len(content) // 2 * attempt:]
                else:
                    content[self.random.randrange(100 if attempt < 10 else len(content))] ^= 1 << self.random.randrange(8)
                path.write_bytes(content)
            if attempt % 5 == 4:
                self.bbg("source", "update")
            result = self.answers()
            self.assertEqual(result.out, expected)
            repairs += result.err.count("is damaged")
        self.assertGreater(repairs, 40)

    def test_a_branch_that_is_made_again(self):
        self.bbg("switch", "-c", "draft")
        self.commit_facts({"id": "a", "text": "oak"})
        self.commit_facts({"id": "b", "text": "oak"})
        self.bbg("switch", "main")
        self.bbg("source", "create", "words", "--type", "bm25", "--ledger", "draft")
        self.bbg("source", "update")
        self.bbg("branch", "-d", "draft")
        self.assertEqual(self.json("source", "list")["state"], "orphaned")
        self.assertEqual(len(self.json_lines("search", "words", "oak")), 2)
        self.assertIn("not a branch here", self.bbg("source", "update", "words", status=2).err)

        self.bbg("switch", "-c", "draft")
        self.commit_facts({"id": "c", "text": "oak"})
        self.bbg("gc")
        self.assertTrue(self.json("search", "words", "oak", "-k", 1)["behind"])
        self.assertTrue(self.json("source", "update")["rebuilt"])
        self.assertEqual([self.json("search", "words", "oak")[key] for key in ("e", "index_t", "behind")], ["c", 1, False])

    def test_a_branch_that_is_made_again_at_an_older_commit(self):
        self.commit_facts({"id": "a", "text": "oak"})
        self.bbg("switch", "-c", "draft")
        self.commit_facts({"id": "b", "text": "elm"})
        self.bbg("source", "create", "words", "--type", "bm25")
        self.bbg("source", "update")
        self.bbg("switch", "main")
        self.bbg("branch", "-d", "draft")
        self.bbg("switch", "-c", "draft")
        self.assertTrue(self.json("source", "list")["behind"])
        self.assertTrue(self.json("search", "words", "elm")["behind"])
        self.assertIn("'bbg source update'", self.bbg("search", "words", "elm").err)
        self.assertTrue(self.json("source", "update")["rebuilt"])
        self.assertEqual(self.json("source", "list")["state"], "current")
        self.assertEqual(self.bbg("search", "words", "elm").out, "")

    def test_a_config_that_is_pushed(self):
        self.commit_facts({"id": "a", "text": "oak oak elm", "tag": "fir"}, {"id": "b", "text": "elm"})
        self.bbg("source", "create", "words", "--type", "bm25", "--fields", "text")
        self.bbg("source", "update")
        score = self.json("search", "words", "oak")["score"]
        push = lambda v, config: self.bbg("ns", "push", "words", "config", "--value", v, "--fast-forward",
                                          "--payload", json.dumps(config))
        push(2, {"fields": ["text"], "k1": 9})
        self.assertEqual(self.bbg("search", "words", "oak").err, "")
        self.assertNotEqual(self.json("search", "words", "oak")["score"], score)
        push(3, {"fields": ["tag"]})
        self.assertTrue(self.json("source", "update")["rebuilt"])
        self.assertEqual(self.json("search", "words", "fir")["e"], "a")
        self.assertEqual(len(self.index_files()), 1)
        push(4, {"b": "high"})
        self.assertIn("b is a number from 0 to 1", self.bbg("search", "words", "fir", status=2).err)
        self.bbg("source", "delete", "words")

    def test_deleting_and_making_again(self):
        self.commit_facts({"id": "a", "text": "oak"})
        self.bbg("source", "create", "../x y", "--type", "bm25")
        self.assertIn("already exists", self.bbg("source", "create", "../x y", "--type", "lattice", status=3).err)
        self.bbg("source", "update")
        self.assertEqual(self.bbg("query", "?[e] := ~'../x y'{e | query: 'oak'}").out, "a\n")
        self.bbg("source", "delete", "../x y")
        self.assertEqual((self.index_files(), self.bbg("source", "list").out), ([], ""))
        self.bbg("search", "../x y", "oak", status=2)
        self.bbg("source", "create", "../x y", "--type", "lattice")
        self.bbg("source", "update")
        self.assertEqual(self.json("search", "../x y", "oak")["role"], "modifier")

    def test_bad_requests_name_their_cause(self):
        self.bbg("source", "create", "words", "--type", "bm25")
        self.bbg("ns", "create", "erp", "--source-type", "f:JdbcSource")
        for arguments, cause in [
            ("source create x", "--type is required"),
            ("source create x --type btree", "bm25, hnsw or lattice"),
            ("source create x --type hnsw", "needs fields"),
            ("source create x --type hnsw --fields v --metric dot", "cosine or l2"),
            ("source create x --type hnsw --fields v --m 2.5", "m is a whole number"),
            ("source create x --type lattice --k1 2", "no setting 'k1'"),
            ("source create x --type bm25 --b 1.5", "from 0 to 1"),
            ("source create x --type bm25 --k1 nan", "k1 is a number"),
            ("source create x --type bm25 --fields a,", "name of an attribute"),
            ("source create x --type bm25 --ledger nowhere", "no branch 'nowhere'"),
            ("source update word", "did you mean 'words:main'"),
            ("source update words --ttl 0", "a lease lasts"),
            ("source delete work", "no source 'work:main'"),
            ("search erp x", "no source 'erp:main'"),
            ("search words x -k 0", "at least 1"),
        ]:
            with self.subTest(arguments):
                self.assertIn(cause, self.bbg(*arguments.split(), status=2).err)
        self.assertIn("no fact has the attribute 'titel'",
                      self.bbg("source", "create", "x", "--type", "bm25", "--fields", "titel").err)
        self.assertEqual([each["source"] for each in self.json_lines("source", "list")], ["words:main", "x:main"])
