"""Committing facts, sets of tribles, archives, and small commands in large repositories. Runs in a scratch folder."""

import functools
import itertools
import json
import os
import random
import shutil
import struct
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import MEGABYTE, Command, Report, duration, medians, output_of, peak_megabytes_of, seconds_of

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

# Each with its number of rounds.
ARCHIVE_QUERIES = {
    "All facts of one package": (41, "?[a, v] := *fact['curl', a, v]"),
    "Join: the versions of what its maintainer keeps": (41, "?[p, v] := *Maintainer['curl', m], *Maintainer[p, m], *Version[p, v]"),
    "Join: the size of each section": (5, "?[s, sum(n)] := *Section[p, s], *Size[p, text], n = to_int(text)"),
    "Reading every fact": (3, "?[count(e)] := *fact[e, a, v]"),
}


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


def apt_facts() -> Iterator[str]:
    """One fact for each field of each package that apt knows, with the field's whole text as its value."""
    for stanza in output_of(["apt-cache", "dumpavail"]).split("\n\n"):
        fields = dict(line.partition(":")[::2] for line in stanza.replace("\n ", " ").split("\n"))
        for name, text in fields.items():
            yield json.dumps({"e": fields["Package"].strip(), "a": name, "v": text.strip()}) + "\n"


def size_of_checkout(bbg: Path, form: str) -> int:
    with Path(form).open("wb") as file:
        subprocess.run([bbg, "-C", "apt", "checkout", "--format", form], stdout=file, check=True)
    return Path(form).stat().st_size


def archives(bbg: Path, report: Report) -> None:
    with Path("apt.jsonl").open("w", encoding="utf-8") as file:
        file.writelines(apt_facts())
    seconds_of([bbg, "init", "apt"])
    seconds_of([bbg, "-C", "apt", "add", Path("apt.jsonl").resolve(), "--format", "facts"])
    seconds_of([bbg, "-C", "apt", "commit", "-m", "Packages"])
    simple, succinct = (size_of_checkout(bbg, form) for form in ("tribles", "succinct"))
    count = simple // 64
    if count < 1_000_000:
        raise SystemExit(f"apt knows only {count:,} facts; run 'apt-get update' on Debian with its main archive")
    os.sync()

    def report_size(work: str, size: int, target: str) -> None:
        cells = [f"{size / MEGABYTE:.2f} MB", f"SimpleArchive {simple / MEGABYTE:.2f} MB", f"{size / simple:.3f}x the size"]
        report.row(work, [*cells, target], not target or 3 * size <= simple)

    report_size(f"A succinct archive of {count:,} apt facts, with all texts", succinct, "at most a third")
    with Path("succinct").open("rb") as archive:
        part_words = struct.unpack("<80x8Q", archive.read(144))
    report_size("Its three orders", 8 * sum(part_words[:3]), "")
    report_size("Those and the tables that find values: all but the records", succinct - 8 * part_words[6], "")

    def compare(work: str, rounds: int, ours: Command, peer: str, theirs: Command) -> None:
        times = medians(rounds, lambda: seconds_of(ours), lambda: seconds_of(theirs))
        mine, other = (f"{duration(time)}, {peak_megabytes_of(run):.0f} MB" for time, run in zip(times, (ours, theirs)))
        report.row(work, [mine, f"{peer} {other}", f"{times[0] / times[1]:.2f}x the time", ""], True)

    checkout: Command = [bbg, "-C", "apt", "checkout", "--format"]
    compare("Writing it", 3, [*checkout, "succinct"], "as JSON Lines", [*checkout, "facts"])
    for work, (rounds, query) in ARCHIVE_QUERIES.items():
        on_archive: Command = [bbg, "query", query, "--archive", "succinct"]
        on_repository: Command = [bbg, "-C", "apt", "query", query]
        rows = output_of(on_archive)
        if not rows or rows != output_of(on_repository):
            raise SystemExit(f"the archive and the repository do not give the same rows for {query}")
        compare(work, rounds, on_archive, "the repository", on_repository)
