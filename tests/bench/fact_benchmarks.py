"""Committing facts, sets of tribles, and small commands in large repositories. Runs in a scratch folder."""

import functools
import itertools
import json
import os
import random
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import Report, medians, output_of, seconds_of

SQLITE_LOAD = """
PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
PRAGMA cache_size = -1000000;
PRAGMA temp_store = MEMORY;
CREATE TEMP TABLE batch(e TEXT, a TEXT, v TEXT);
.import --csv --skip 1 --schema temp facts.csv batch
BEGIN;
CREATE TABLE fact(e TEXT, a TEXT, v TEXT, PRIMARY KEY(e, a, v)) WITHOUT ROWID;
INSERT OR IGNORE INTO fact SELECT * FROM batch ORDER BY e, a, v;
CREATE INDEX ave ON fact(a, v, e);
CREATE INDEX vea ON fact(v, e, a);
COMMIT;
"""


def package_facts(count: int) -> Iterator[str]:
    """Ten facts for each package. Two of them are too long to be stored inline."""
    rng = random.Random(1)
    for number in rng.sample(range(count), count):
        values = [
            ("version", f"{rng.randrange(9)}.{rng.randrange(40)}.{rng.randrange(20)}-{rng.randrange(5)}"),
            ("section", f"section-{int(60 * rng.random() ** 2)}"),
            ("priority", rng.choice(["optional", "optional", "standard", "required"])),
            ("size", str(rng.randrange(10**7))),
            ("maintainer", f"Packaging team {rng.randrange(3000)} <team@example.org>"),
            ("sha256", rng.randbytes(32).hex()),
            *[("depends", f"package-{int(count * share**3)}") for share in (rng.random() for _ in range(4))],
        ]
        yield from (f"package-{number},{attribute},{value}\n" for attribute, value in values)


def write_facts(name: str, rows: Iterator[str]) -> Path:
    with Path(name).open("w", encoding="utf-8") as file:
        file.writelines(itertools.chain(["e,a,v\n"], rows))
    return Path(name).resolve()


def add_and_commit(bbg: Path, folder: str, facts: Path) -> float:
    return seconds_of([bbg, "-C", folder, "add", facts]) + seconds_of([bbg, "-C", folder, "commit", "-m", "Facts"])


def facts(bbg: Path, report: Report) -> None:
    source = write_facts("facts.csv", package_facts(100_000))
    Path("load.sql").write_text(SQLITE_LOAD, encoding="utf-8")

    def ours() -> float:
        shutil.rmtree("graph", ignore_errors=True)
        seconds_of([bbg, "init", "graph"])
        os.sync()
        return add_and_commit(bbg, "graph", source)

    def theirs() -> float:
        Path("facts.db").unlink(missing_ok=True)
        os.sync()
        return seconds_of(["sqlite3", "-bail", "facts.db", ".read load.sql"])

    time, peer_time = medians(3, ours, theirs)
    report.faster("`add` and `commit` of 1M facts", time, "SQLite", peer_time, at_least=2)


def trible_sets(bbg: Path, report: Report) -> None:
    result = json.loads(output_of([bbg.parent / "tests" / "trible_set_bench"]))
    report.size("A TribleSet of 1M, for each trible", result["bytes_per_trible"], "bytes", at_most=250)
    for work, field in (("Inserting them in turn", "insert_seconds"), ("Building it in bulk", "bulk_seconds")):
        report.faster(work, result[field], "six std::set", result["std_set_seconds"], at_least=3)


def large_repositories(bbg: Path, report: Report) -> None:
    sizes = {"small": "10 commits", "commits": "10,000 commits", "blobs": "1M blobs"}
    for folder in sizes:
        seconds_of([bbg, "init", folder])
        seconds_of([bbg.parent / "tests" / "long_history", folder, 10_000 if folder == "commits" else 10])
    long_strings = (f"page-{number // 10},note,{number:040}\n" for number in range(1_000_000))
    add_and_commit(bbg, "blobs", write_facts("blobs.csv", long_strings))
    for folder in sizes:
        seconds_of([bbg, "-C", folder, "branch", "other"])
    os.sync()

    rows = itertools.count()
    works: dict[str, Callable[[str], float]] = {
        "`root`": lambda folder: seconds_of([bbg, "-C", folder, "root"]),
        "`status`": lambda folder: seconds_of([bbg, "-C", folder, "status"]),
        "`switch`": lambda folder: sum(seconds_of([bbg, "-C", folder, "switch", to]) for to in ("other", "main")) / 2,
        "One-row `add` and `commit`": lambda folder: add_and_commit(
            bbg, folder, write_facts("row.csv", iter([f"new-{next(rows)},note,one row\n"]))
        ),
    }
    for work, run in works.items():
        small, *large = medians(41, *(functools.partial(run, folder) for folder in sizes))
        for size, time in zip(list(sizes.values())[1:], large):
            report.within(f"{work} with {size}", time, sizes["small"], small, at_most=2)
