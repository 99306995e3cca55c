"""Facts that change: `add --replace`, `diff`, `merge`, `revert` and proofs of `changes`. Runs in a scratch folder."""

import functools
import itertools
import os
import random
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from fact_benchmarks import SQLITE_LOAD, add_and_commit, package_facts, write_facts
from measure import MEGABYTE, Report, duration, medians, output_of, seconds_of

PACKAGES = 100_000  # Of ten facts each.
FEW = 100
ROUNDS = 11

# The same job as --replace: it is given the whole new file, and finds what differs.
SQLITE_REPLACE = """
PRAGMA synchronous = FULL;
PRAGMA cache_size = -1000000;
PRAGMA temp_store = MEMORY;
CREATE TEMP TABLE batch(e TEXT, a TEXT, v TEXT);
.import --csv --skip 1 --schema temp next.csv batch
CREATE INDEX temp.eav ON batch(e, a, v);
BEGIN;
DELETE FROM fact WHERE NOT EXISTS (SELECT 1 FROM batch b WHERE b.e = fact.e AND b.a = fact.a AND b.v = fact.v);
INSERT OR IGNORE INTO fact SELECT * FROM batch ORDER BY e, a, v;
COMMIT;
"""
GIT = ["git", "-c", "user.name=Bench", "-c", "user.email=bench@example.org", "-c", "core.fsync=all", "-c", "gc.auto=0"]


def with_new_values(rows: Iterator[str], share: float) -> Iterator[str]:
    """Changes about that share of the values."""
    rng = random.Random(2)
    return (f"{row[:-1]}+1\n" if rng.random() < share else row for row in rows)


def fresh_copy(source: str, target: str) -> None:
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(source, target)
    os.sync()


def git_commit(folder: str, facts: Path) -> float:
    """Sorting is timed too, since git needs it to store and show a small difference."""
    steps = [["env", "LC_ALL=C", "sort", "-o", f"{folder}/facts.csv", str(facts)],
             [*GIT, "-C", folder, "add", "facts.csv"], [*GIT, "-C", folder, "commit", "--quiet", "-m", "Facts"]]
    return sum(map(seconds_of, steps))


def pile_size(folder: str) -> int:
    return Path(folder, ".bbg", "data.pile").stat().st_size


def git_size(folder: str) -> int:
    return sum(path.stat().st_size for path in Path(folder, ".git", "objects").rglob("*") if path.is_file())


class Packages:
    """A repository of packages, in which each round changes the versions of a few that are far apart."""

    def __init__(self, bbg: Path, folder: str, count: int) -> None:
        self.bbg = bbg
        self.folder = folder
        self.untouched = iter(random.Random(3).sample(range(count), count))
        self.rounds = itertools.count()

    def seconds(self, *words: str | Path) -> float:
        return seconds_of([self.bbg, "-C", self.folder, *words])

    def output(self, *words: str | Path) -> str:
        return output_of([self.bbg, "-C", self.folder, *words])

    def change_a_few(self) -> None:
        rows = (f"package-{number},version,10.0-{number}\n" for number in itertools.islice(self.untouched, FEW))
        self.seconds("add", "--update", write_facts("few.csv", rows))
        self.seconds("commit", "-m", "New versions")

    def require_a_few_changed(self) -> None:
        if len(self.output("--json", "diff", "HEAD~1", "HEAD").splitlines()) != 2 * FEW:
            raise SystemExit(f"the last commit in {self.folder} did not change {FEW} values")

    def timed(self, *words: str) -> float:
        os.sync()
        seconds = self.seconds(*words)
        self.require_a_few_changed()
        return seconds

    def diff(self) -> float:
        self.change_a_few()
        return self.timed("diff", "HEAD~1", "HEAD")

    def merge(self) -> float:
        branch = f"side-{next(self.rounds)}"
        self.seconds("switch", "-c", branch)
        self.change_a_few()
        self.seconds("switch", "main")
        self.change_a_few()
        return self.timed("merge", branch)

    def revert(self) -> float:
        self.change_a_few()
        self.change_a_few()
        return self.timed("revert", "HEAD~1")

    def proof_bytes_for_each_change(self) -> float:
        old_root = self.output("root")
        self.change_a_few()
        proof = Path("changes.proof").resolve()
        self.seconds("prove", "changes", old_root, "-o", proof)
        self.seconds("--json", "verify", proof, "changes", old_root, "--root", self.output("root"))
        return proof.stat().st_size / FEW


SMALL_WORKS: dict[str, Callable[[Packages], float]] = {"diff": Packages.diff, "merge": Packages.merge, "revert": Packages.revert}


def first_commit(bbg: Path, folder: str, facts: Path) -> float:
    shutil.rmtree(folder, ignore_errors=True)
    seconds_of([bbg, "init", folder])
    os.sync()
    return add_and_commit(bbg, folder, facts)


def replacing(bbg: Path, report: Report) -> None:
    """Leaves the first commit in the folder `first`."""
    old = write_facts("facts.csv", package_facts(PACKAGES))
    new = write_facts("next.csv", with_new_values(package_facts(PACKAGES), 0.01))
    Path("sqlite-first").mkdir()
    Path("load.sql").write_text(SQLITE_LOAD, encoding="utf-8")
    Path("replace.sql").write_text(SQLITE_REPLACE, encoding="utf-8")
    seconds_of(["sqlite3", "-bail", "sqlite-first/facts.db", ".read load.sql"])
    seconds_of([*GIT, "init", "--quiet", "git-first"])
    git_commit("git-first", old)

    def ours() -> float:
        fresh_copy("first", "next")
        return seconds_of([bbg, "-C", "next", "add", "--replace", new]) + seconds_of([bbg, "-C", "next", "commit", "-m", "Next"])

    def sqlite() -> float:
        fresh_copy("sqlite-first", "sqlite-next")
        return seconds_of(["sqlite3", "-bail", "sqlite-next/facts.db", ".read replace.sql"])

    def git() -> float:
        fresh_copy("git-first", "git-next")
        return git_commit("git-next", new)

    first, time, sqlite_time, git_time = medians(3, functools.partial(first_commit, bbg, "first", old), ours, sqlite, git)
    work = "`add --replace` and `commit` of 1M facts, 1% changed"
    report.within(work, time, "the first `add` and `commit`", first, at_most=1)
    report.within("The same", time, "SQLite", sqlite_time, at_most=None)
    report.within("The same", time, "git, with `sort`", git_time, at_most=None)

    loose = git_size("git-next") - git_size("git-first")
    for folder in ("git-first", "git-next"):
        seconds_of([*GIT, "-C", folder, "gc", "--quiet"])
    packed = git_size("git-next") - git_size("git-first")
    growth = pile_size("next") - pile_size("first")
    peer = f"git {loose / MEGABYTE:.2f} MB, or {packed / MEGABYTE:.2f} MB after `gc`"
    report.size(f"The pile's growth by that, {growth / MEGABYTE:.2f} MB", 100 * growth / pile_size("first"), "%", at_most=3, peer=peer)


def git_diff_of_a_few() -> float:
    fresh_copy("git-first", "git-next")
    git_commit("git-next", write_facts("next.csv", with_new_values(package_facts(PACKAGES), FEW / (10 * PACKAGES))))
    [time] = medians(3, lambda: seconds_of([*GIT, "-C", "git-next", "diff", "HEAD~1", "HEAD"]))
    return time


def changes(bbg: Path, report: Report) -> None:
    replacing(bbg, report)
    packages = Packages(bbg, "first", PACKAGES)
    peers = {"diff": f"git {duration(git_diff_of_a_few())}"}
    for name, work in SMALL_WORKS.items():
        [time] = medians(ROUNDS, functools.partial(work, packages))
        report.size(f"`{name}` of {FEW} changed values in 1M facts", 1000 * time, "ms", at_most=50, peer=peers.get(name, ""))
    report.size("A proof of those `changes`, for each changed value", packages.proof_bytes_for_each_change(), "bytes", at_most=2000)


def tenfold(bbg: Path, report: Report) -> None:
    sizes = {"large": 10 * PACKAGES, "small": PACKAGES}
    for folder, count in sizes.items():
        first_commit(bbg, folder, write_facts("facts.csv", package_facts(count)))
    repositories = [Packages(bbg, folder, count) for folder, count in sizes.items()]
    for name, work in SMALL_WORKS.items():
        large, small = medians(ROUNDS, *(functools.partial(work, each) for each in repositories))
        report.within(f"`{name}` of {FEW} changed values in 10M facts", large, "at 1M", small, at_most=2)
    size = repositories[0].proof_bytes_for_each_change()
    report.size("A proof of those `changes`, for each changed value", size, "bytes", at_most=2000)
