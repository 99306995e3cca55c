"""WHIR beside plain Merkle paths, and EdgeSets over the standard graph."""

import os
import statistics
from pathlib import Path

from link_benchmarks import fresh_ingest, write_links
from measure import Report, duration, medians, output_of, peak_megabytes_of, seconds_of


def kibibytes(size: float) -> str:
    return f"{size / 1024:.1f} KiB"


def whir(bbg: Path, report: Report) -> None:
    printed = output_of([bbg.parent / "tests" / "whir_bench"])
    figure = {name: float(value) for name, value in map(str.split, printed.splitlines())}
    one, hundred = figure["size_1@20"], figure["size_100@20"]
    paths = {count: figure[f"merkle_{count}@20"] for count in (1, 100, 300, 1000)}
    cells = [kibibytes(one), f"a Merkle path {kibibytes(paths[1])}", "", "at most 128 KiB"]
    report.row("Opening 1 of 2^20 elements", cells, one <= 128 * 1024)
    cells = [kibibytes(hundred), f"Merkle paths {kibibytes(paths[100])}", f"{hundred / one:.2f}x one", "at most 1.5x"]
    report.row("Opening 100", cells, hundred <= 1.5 * one)
    report.row("Opening 300 and 1,000", ["", f"Merkle paths {kibibytes(paths[300])}, {kibibytes(paths[1000])}", "", ""], True)
    report.faster("Verifying one", figure["verify@20"], "committing", figure["commit@20"], at_least=50)
    prover = {bits: figure[f"commit@{bits}"] + figure[f"prove@{bits}"] for bits in (16, 20, 24)}
    for bits in (20, 24):
        report.within(f"Committing and proving 2^{bits}", prover[bits], f"2^{bits - 4}", prover[bits - 4], at_most=25)


def edge_sets(bbg: Path, report: Report) -> None:
    links = write_links(1_000_000, seed=1)
    commit: list[str | Path] = [bbg, "-C", "graph", "edgeset", "commit"]

    def first_run() -> tuple[float, float]:
        ingest = fresh_ingest(bbg, links, "blake3")
        os.sync()
        return seconds_of(commit), ingest

    first, ingest = (statistics.median(column) for column in zip(*(first_run() for _ in range(3))))
    report.within("First `edgeset commit` over 1M links", first, "their ingest", ingest, at_most=20)
    seconds_of([bbg, "-C", "graph", "ingest", write_links(100, seed=2)])
    report.within("Again after 100 more", seconds_of(commit), "the first", first, at_most=None)

    root = output_of([bbg, "-C", "graph", "root"])

    def size_of(*claim: str) -> int:
        seconds_of([bbg, "-C", "graph", "prove", *claim, "-o", "../proof"])
        return Path("proof").stat().st_size

    def measure(work: str, claim: list[str], peer: str) -> None:
        prove: list[str | Path] = [bbg, "-C", "graph", "prove", *claim, "-o", "../proof"]
        peak = peak_megabytes_of(prove)
        times = medians(3, lambda: seconds_of(prove), lambda: seconds_of([bbg, "verify", "proof", *claim, "--root", root]))
        costs = f"{duration(times[0])} and {peak:.0f} MB to prove, {duration(times[1])} to verify"
        report.row(work, [kibibytes(Path("proof").stat().st_size), peer, costs, ""], True)

    pairs = [line.split(",")[:2] for line in links.read_text().splitlines()[1:101]]
    singly = [size_of("axon", *pair, "--edges-only") for pair in pairs]
    measure("`edge` of one pair", ["edge", *pairs[0]], f"`axon --edges-only` {kibibytes(singly[0])}")
    measure("Of 100 pairs", ["edge", *(end for pair in pairs for end in pair)], f"100 of those {kibibytes(sum(singly))}")
    measure("`edgeset particle` of a node", ["edgeset", "particle", pairs[0][0]], "")
    measure("`cross-index`", ["cross-index"], "")
