"""Branches, merges and selectors."""

import os
import random
import subprocess

from harness import BbgTest


class HistoryTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init", env={"SOURCE_DATE_EPOCH": "0"})

    def messages(self, *selector):
        return sorted(entry["message"] for entry in self.json_lines("log", *selector))


class Branches(HistoryTest):
    def test_they_are_created_listed_and_deleted(self):
        first = self.ingest(("a", "b"))["commit"]
        self.bbg("branch", "old", "HEAD~1")
        self.bbg("switch", "-c", "topic/x")
        self.assertEqual(self.bbg("branch").out, "  main\n  old\n* topic/x\n")
        self.assertEqual(self.rows("out", "a", "--at", "old"), [])
        self.assertEqual(self.bbg("branch", "-d", "old").err, "")
        self.bbg("branch", "old")
        self.assertEqual({branch["commit"] for branch in self.json_lines("branch")}, {first})
        for args in (["main"], ["-d", "topic/x"], ["-d", "none"], ["a..b"], ["a b"], ["HEAD"], ["remotes/x"], ["x", "none"]):
            self.bbg("branch", *args, status=2)
        self.bbg("switch", "none", status=2)

    def test_exactly_one_of_many_creates_a_branch(self):
        racers = [self.start("branch", "contested") for _ in range(8)]
        for racer in racers:
            racer.communicate()
        self.assertEqual(sorted(racer.returncode for racer in racers), [0] + [2] * 7)


class Merges(HistoryTest):
    def weights(self):
        return {axon["from"] + axon["to"]: axon["weight"] for axon in self.json_lines("export")}

    def test_siblings_and_two_first_signals_survive_a_merge_and_a_reindex(self):
        self.bbg("key", "new", "other")
        self.bbg("branch", "side")
        ours = self.ingest(("a", "b", 2))
        self.commit_facts({"id": "a", "n": [1, 2]})
        self.bbg("switch", "side")
        theirs = self.json("ingest", "-", "--key", "other", stdin="a b 3\nb c")
        self.commit_facts({"id": "a", "n": [2, 3]})
        self.bbg("switch", "main")
        self.assertEqual(ours["t"], theirs["t"])

        merged = self.json("merge", "side")
        self.assertEqual((merged["result"], merged["t"]), ("merged", 3))
        for _ in range(2):
            self.assertEqual(self.weights(), {"ab": 5, "bc": 1})
            self.assertEqual([row["v"] for row in self.rows("facts", "a", "n", "_")], [1, 2, 3])
            self.bbg("reindex")
        changes = [(change["kind"], change["change"]) for change in self.json("show")["changes"]]
        self.assertEqual(changes, [("fact", "added"), ("axon", "changed"), ("axon", "added")])
        self.assertEqual([len(self.rows("history", side["root"])) for side in (ours, theirs)], [1, 0])
        self.assertEqual(self.json("merge", "side")["result"], "up-to-date")

    def test_it_fast_forwards_only_along_first_parents(self):
        self.bbg("branch", "behind")
        self.bbg("branch", "side")
        self.ingest(("a", "b"))
        self.bbg("switch", "side")
        side = self.ingest(("b", "c"))
        self.bbg("switch", "main")
        main = self.json("merge", "side")

        self.bbg("switch", "behind")
        self.assertEqual(self.json("merge", "main"), main | {"branch": "behind", "result": "fast-forward"})
        self.bbg("switch", "side")
        self.assertEqual(self.json("merge", "main")["result"], "merged")
        self.assertEqual((len(self.rows("history", side["root"])), self.weights()), (1, {"ab": 1, "bc": 1}))

    def test_a_conflict_changes_nothing_until_it_is_skipped(self):
        self.bbg("branch", "side")
        self.ingest(("a", "b", 2**62))
        self.bbg("switch", "side")
        self.ingest(("b", "c", 2**62))
        self.ingest(("c", "d"))
        self.bbg("switch", "main")
        before = self.pile.read_bytes()
        (conflict,) = self.json("merge", "side", status=3)["conflicts"]
        self.assertRegex(self.bbg("merge", "side", status=3).err, f"{conflict['signal']} conflicts: .*sum of all amounts")
        self.assertEqual(self.pile.read_bytes(), before)

        self.assertEqual(self.json("merge", "side", "--skip-conflicts")["skipped"], [conflict])
        self.assertEqual(self.weights(), {"ab": 2**62, "cd": 1})
        self.assertIn(f"! skipped signal {conflict['signal']}", self.bbg("show").out)
        proof = self.bbg("prove", "signal", conflict["signal"]).raw
        self.assertEqual(self.json("verify", "-", "--root", self.root(), stdin=proof)["rows"][0]["outcome"], "skipped")
        self.bbg("fsck", "--replay")

    def test_the_graph_is_drawn_in_lanes(self):
        self.bbg("branch", "side")
        for time, (branch, message) in enumerate([("side", "theirs"), ("main", "ours")], 1):
            self.bbg("switch", branch)
            self.bbg("commit", "--allow-empty", "-m", message, env={"SOURCE_DATE_EPOCH": str(time)})
        self.bbg("merge", "side")
        drawn = self.bbg("log", "--graph").out
        for commit in self.commits():
            drawn = drawn.replace(commit[:12], "#")
        self.assertEqual(drawn, "* # (main) Merge side\n|\\\n* | # ours\n| * # (side) theirs\n|/\n* # Create work\n")


class Functions(HistoryTest):
    def test_they_keep_the_books_meaning(self):
        other = self.json("key", "new", "other")["public_key"]
        day = 86400

        def commit(message, entity, time, *options):
            self.bbg("add", "-", stdin=f'{{"id": "{entity}", "m": "{message}"}}')
            self.bbg("commit", "-m", message, *options, env={"SOURCE_DATE_EPOCH": str(time)})

        commit("a", "x, y", day)
        self.bbg("switch", "-c", "side")
        commit("b", "z", 2 * day - 1, "--key", "other")
        self.bbg("switch", "main")
        commit("c", "x, y", 2 * day)
        self.bbg("merge", "side", "-m", "m")
        self.bbg("switch", "-c", "later")
        commit("d", "z", 3 * day)
        self.bbg("switch", "main")

        for selector, expected in {
            "commit(side)": "b",
            "parents(HEAD)": "b c",
            "nth_ancestor(HEAD, 2)": "a",
            "nth_ancestor(HEAD, 9)": "",
            "ancestors(side) ^HEAD~3": "a b",
            "descendants(side)": "b d m",
            "symmetric_diff(side, HEAD^)": "b c",
            "history_of('x, y')": "a c",
            "history_of(z)": "b",
            "time_range(1970-01-02, 1970-01-02)": "a b",
            f"time_range({2 * day - 1}, 1970-01-03T00:00:00Z)": "b c",
            f"filter(HEAD, author={other[:8]})": "b",
            'filter(later, message="d")': "d",
            "union(commit(side), HEAD.. later, parents(side))": "a b d",
            "intersection(side, HEAD^) ^HEAD~3": "a",
            "difference(HEAD, ..side)": "c m",
        }.items():
            self.assertEqual(self.messages(selector), expected.split(), selector)

    def test_a_bad_selector_says_where(self):
        for selector, message in {
            "union(HEAD": "column 11: ',' was expected",
            "HEAD)": "')' was not expected",
            "newest(HEAD)": "'newest' is not one of",
            "filter(HEAD, author=me)": "public key",
            "history_of('x)": "never closed",
            "none..": "no branch or commit 'none'",
            "commit(" * 5000: "nests more than",
        }.items():
            self.assertIn(message, self.bbg("log", selector, status=2).err)


class AgainstGit(HistoryTest):
    def git(self, *args):
        people = {f"GIT_{who}_{field}": "x" for who in ("AUTHOR", "COMMITTER") for field in ("NAME", "EMAIL")}
        env = {"PATH": os.environ["PATH"], "GIT_DIR": str(self.top / "git"), "GIT_CONFIG_NOSYSTEM": "1"} | people
        return subprocess.run(["git", *args], env=env, input="", capture_output=True, text=True, check=False)

    def build_history(self, rng):
        """Returns the links that each branch should end up with, by a model of who has seen what."""
        seen, branches = {"main": set()}, ["main"]
        for step in range(28):
            branch = rng.choice(branches)
            self.bbg("switch", branch)
            if len(branches) < 4 and step % 3 == 0:
                branches.append(f"b{step}")
                seen[branches[-1]] = set(seen[branch])
                self.bbg("branch", branches[-1])
            elif rng.random() < 0.45:
                other = rng.choice(branches)
                seen[branch] |= seen[other]
                self.bbg("merge", other)
            else:
                seen[branch].add(step)
                self.ingest(("hub", "shared"), ("hub", f"n{step}"))
        return seen

    def mirror_in_git(self):
        self.git("init", "--bare")
        tree, twins = self.git("mktree").stdout.strip(), {}
        for entry in reversed(self.json_lines("log", "--all")):
            parents = [word for parent in entry["parents"] for word in ("-p", twins[parent])]
            twins[entry["commit"]] = self.git("commit-tree", tree, *parents, "-m", entry["commit"]).stdout.strip()
        for branch in self.json_lines("branch"):
            self.git("update-ref", f"refs/heads/{branch['name']}", twins[branch["commit"]])
            if branch["current"]:
                self.git("symbolic-ref", "HEAD", f"refs/heads/{branch['name']}")
        return twins

    def check_seed(self, seed):
        rng = random.Random(seed)
        seen = self.build_history(rng)
        for branch, steps in seen.items():
            weights = {row["to"]: row["weight"] for row in self.rows("out", "hub", "--at", branch)}
            self.assertEqual(weights, {f"n{step}": 1 for step in steps} | ({"shared": len(steps)} if steps else {}))
        self.bbg("fsck", "--replay")
        twins = self.mirror_in_git()
        self.assertTrue(any(len(entry["parents"]) > 1 for entry in self.json_lines("log", "--all")))

        def revision():
            return rng.choice([*seen, "HEAD"]) + "".join(rng.choices(["~", "~2", "^", "^2", "^0", ""], k=rng.randrange(3)))

        spellings = ["A", "A^@", "A^!", "^A", "A..B", "A..", "A...B", "A...", "A ^B", "A^! B", "A...B C", "A..B C^@ ^D^@"]
        for spelling in spellings * 6:
            words = spelling.translate({ord(letter): revision() for letter in "ABCD"}).split()
            theirs = self.git("rev-list", *words, "--")
            if theirs.returncode != 0:
                self.bbg("log", *words, status=2)
                continue
            self.assertCountEqual([twins[commit] for commit in self.commits(*words)], theirs.stdout.split(), words)

    def test_seed_1(self):
        self.check_seed(1)

    def test_seed_2(self):
        self.check_seed(2)

    def test_seed_3(self):
        self.check_seed(3)
