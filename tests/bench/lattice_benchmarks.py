"""The lattice beside SQLite, and what a small change costs a large one."""

import random
from pathlib import Path

from measure import MEGABYTE, Report, duration, medians, output_of, peak_megabytes_of, seconds_of


def write_triples(count: int, seed: int) -> Path:
    """Ten triples a noun, and so few verbs that each stands in a tenth of all triples."""
    chosen = random.Random(seed)
    path = Path(f"triples-{seed}.tsv")
    rows = (f"thing-{seed}-{i // 10}\tverb-{i % 10}\tvalue-{chosen.randrange(200_000)}\n" for i in range(count))
    path.write_text("".join(rows))
    return path


def megabytes_of(name: str) -> float:
    return Path(name).stat().st_size / MEGABYTE


def lookups(bbg: Path, report: Report) -> None:
    printed = output_of([bbg.parent / "tests" / "lattice_bench"])
    figure = {name: float(value) for name, value in map(str.split, printed.splitlines())}
    same_keys, half_keys = "SQLite WITHOUT ROWID", "SQLite with an integer key"
    report.faster("1M lookups on disk, 256 MiB of cache", figure["disk@256"], same_keys, figure["blob@256"], at_least=2)
    report.within("The same", figure["disk@256"], half_keys, figure["integer@256"], at_most=None)
    report.within("In memory", figure["memory@256"], half_keys, figure["integer@256"], at_most=None)
    report.within("100,000 on disk, 8 MiB of cache", figure["disk@8"], half_keys, figure["integer@8"], at_most=None)
    sizes = f"SQLite {megabytes_of('blob.sqlite'):.0f} MB and {megabytes_of('integer.sqlite'):.0f} MB"
    report.row("The file", [f"{megabytes_of('keys.lattice'):.0f} MB", sizes, "", ""], True)


def lattice(bbg: Path, report: Report) -> None:
    lookups(bbg, report)
    triples = write_triples(1_000_000, seed=0)
    peak = peak_megabytes_of([bbg, "lattice", "put", "measured.lattice", "-f", triples])
    put: list[str | Path] = [bbg, "lattice", "put", "triples.lattice", "-f"]
    build = seconds_of([*put, triples])
    built = megabytes_of("triples.lattice")
    report.row("`lattice put` of 1M triples", [duration(build), "", f"{built:.0f} MB, and {peak:.0f} MB of memory", ""], True)
    batches = [write_triples(100, seed) for seed in range(1, 6)]
    [more] = medians(5, lambda: seconds_of([*put, batches.pop()]))
    growth = (megabytes_of("triples.lattice") - built) / 5
    report.row("Of 100 more", [duration(more), "", f"{more / build:.1%} of that time, and {growth:.1f} MB", ""], True)
