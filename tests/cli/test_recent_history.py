"""Asking for recent commits reads only recent commits, and gives the start of the whole list."""

import random
import shutil

from harness import BbgTest


class RecentHistory(BbgTest):
    def test_an_old_commit_that_cannot_be_read_is_not_missed(self):
        self.bbg("init")
        made = [self.ingest(("a", str(number))) for number in range(8)]
        commits = [entry["commit"] for entry in reversed(made)]
        old = self.bbg("pile", "cat", made[1]["commit"]).raw
        self.pile.write_bytes(self.pile.read_bytes().replace(old, old[::-1]))
        shutil.rmtree(self.folder / ".bbg" / "index")
        self.bbg("log", status=4)

        self.assertEqual(self.commits("-n", 2), commits[:2])
        self.assertEqual(self.commits("-n", 1, "--all"), commits[:1])
        self.assertEqual(self.commits("-n", 1, made[-2]["root"]), commits[1:2])
        self.assertEqual(self.commits("HEAD^!"), commits[:1])
        for selector in ("HEAD~2..HEAD", "HEAD~2...HEAD", "HEAD ^HEAD~2", "symmetric_diff(HEAD, HEAD~2)"):
            self.assertEqual(self.commits(selector), commits[:2], selector)

    def test_the_order_holds_with_merges_and_wrong_clocks(self):
        rng = random.Random(5)
        self.bbg("init")
        branches = ["main", "one", "two"]
        for branch in branches[1:]:
            self.bbg("branch", branch)
        for number in range(24):
            clock = {"SOURCE_DATE_EPOCH": str(rng.randrange(1, 9))}
            own, other = rng.sample(branches, 2)
            self.bbg("switch", own)
            self.bbg(*(["merge", other] if number % 3 == 2 else ["commit", "--allow-empty", "-m", number]), env=clock)

        entries = {entry["commit"]: entry for entry in self.json_lines("log", "--all")}
        unlisted, expected = dict(entries), []
        while unlisted:
            ready = unlisted.keys() - {parent for entry in unlisted.values() for parent in entry["parents"]}
            expected.append(max(ready, key=lambda commit: (entries[commit]["time"], entries[commit]["t"], commit)))
            del unlisted[expected[-1]]
        self.assertEqual(list(entries), expected)
        self.assertTrue(any(len(entry["parents"]) > 1 for entry in entries.values()))
        for count in (0, 1, 5, 100):
            self.assertEqual(self.commits("--all", "-n", count), expected[:count])
