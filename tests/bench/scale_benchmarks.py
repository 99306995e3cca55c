"""Ten times the links, and a thousand small commits. Each is measured against bbg itself. Runs in a scratch folder."""

import functools
import os
import shutil
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from link_benchmarks import NODES, write_links
from measure import Command, Report, duration, medians, megabytes_in, output_of, peak_megabytes_of, seconds_of

Item = TypeVar("Item")
TWO_HOPS = "?[c] := *axon[$start, b], *axon[b, c]"


@dataclass(frozen=True)
class Graph:
    bbg: Path
    folder: Path

    def command(self, *words: str | Path) -> Command:
        return [self.bbg, "-C", self.folder, *words]

    def start_afresh(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        seconds_of([self.bbg, "init", self.folder])

    def ingest(self, *files: Path) -> float:
        os.sync()
        return seconds_of(self.command("ingest", *files))

    def fresh_ingest(self, *files: Path) -> float:
        self.start_afresh()
        return self.ingest(*files)

    def prove(self, claim: str, node: str) -> float:
        return seconds_of(self.command("prove", claim, node, "-o", "claim.proof"))

    def verify_out(self, node: str) -> float:
        self.prove("out", node)
        root = output_of(self.command("root"))
        return seconds_of([self.bbg, "verify", self.folder / "claim.proof", "out", node, "--root", root, "--json"])

    def two_hops(self, node: str) -> float:
        return seconds_of(self.command("query", TWO_HOPS, "--param", f'start="{node}"', "--json"))

    def evict(self) -> None:
        """From the page cache, as if the repository were far larger than memory."""
        os.sync()
        for path in filter(Path.is_file, self.folder.rglob("*")):
            with path.open("rb") as file:
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)

    def megabytes(self, part: str) -> float:
        return megabytes_in(self.folder / ".bbg" / part)


def times_of(work: Callable[[Graph, Item], float], graphs: list[Graph], items: Iterable[Item]) -> list[list[float]]:
    """For each graph, a time for each item. The graphs take turns."""
    os.sync()
    return [list(column) for column in zip(*([work(graph, item) for graph in graphs] for item in items))]


def from_disk(report: Report, graph: Graph, nodes: int) -> None:
    def measure(work: str, run: Callable[[Item], float], items: list[Item]) -> None:
        times = []
        for item in items:
            graph.evict()
            times.append(run(item))
        report.row(f"{work}, with nothing cached", [duration(statistics.median(times)), "", "", ""], True)

    measure("`prove out P`", functools.partial(graph.prove, "out"), NODES[:21])
    measure("10,000 more links", graph.ingest, [write_links(10_000, seed, nodes) for seed in range(22, 25)])


def tenfold(bbg: Path, report: Report) -> None:
    large, small = graphs = [Graph(bbg, Path("large")), Graph(bbg, Path("small"))]
    nodes = {large: 2_000_000, small: 200_000}
    links = {graph: write_links(5 * nodes[graph], 1, nodes[graph]) for graph in graphs}

    def compare(work: str, times: Iterable[float], at_most: float) -> None:
        at_ten_million, at_one_million = times
        report.within(work, at_ten_million, "at 1M", at_one_million, at_most)

    compare("Ingest 10M links", medians(5, *(functools.partial(g.fresh_ingest, links[g]) for g in graphs)), 13)
    large.start_afresh()
    report.size("Its peak memory", peak_megabytes_of(large.command("ingest", links[large])), "MB", at_most=4000)
    index = large.megabytes("index")
    report.row("Its index and pile", [f"{index:.0f} MB, {large.megabytes('') - index:.1f} MB", "", "", ""], True)

    compare("`prove out P`", map(statistics.median, times_of(lambda g, node: g.prove("out", node), graphs, NODES)), 1.5)
    compare("`verify` of that", map(statistics.median, times_of(Graph.verify_out, graphs, NODES)), 1.5)
    batches = times_of(lambda g, seed: g.ingest(write_links(10_000, seed, nodes[g])), graphs, range(2, 22))
    compare("10,000 more links, mean of 20", map(statistics.mean, batches), 3)
    from_disk(report, large, nodes[large])
    epoch, small_epoch = (peak_megabytes_of(graph.command("epoch")) for graph in graphs)
    report.row("An epoch's peak memory", [f"{epoch:.0f} MB", f"at 1M {small_epoch:.0f} MB", "", ""], True)


def small_commits(bbg: Path, report: Report, start: str, nodes: int, first_links: list[Path]) -> None:
    aged, fresh = graphs = [Graph(bbg, Path("aged")), Graph(bbg, Path("fresh"))]
    every_link = write_links(10_000, 2, nodes)
    header, *rows = every_link.read_text().splitlines(keepends=True)
    fresh.fresh_ingest(*first_links, every_link)
    aged.start_afresh()
    for links in first_links:
        aged.ingest(links)
    few = Path("few.csv").resolve()
    for first in range(0, len(rows), 10):
        few.write_text(header + "".join(rows[first : first + 10]))
        seconds_of(aged.command("ingest", few))

    reads: dict[str, Callable[[Graph, str], float]] = {
        "`prove out P`": lambda graph, node: graph.prove("out", node),
        "two hops": Graph.two_hops,
    }
    sources = [row.split(",")[0] for row in rows[::100]]
    work = f"1,000 commits on {start}"
    for name, read in reads.items():
        time, fresh_time = (statistics.median(times) for times in times_of(read, graphs, sources))
        report.within(f"{work}: {name}", time, "fresh", fresh_time, at_most=2)
    time, fresh_time = medians(5, *(functools.partial(seconds_of, graph.command("export")) for graph in graphs))
    report.within(f"{work}: `export`", time, "fresh", fresh_time, at_most=2)
    size, fresh_size = (graph.megabytes("index") for graph in graphs)
    cells = [f"{size:.1f} MB", f"fresh {fresh_size:.1f} MB", f"{size / fresh_size:.2f}x the size", "at most 2x"]
    report.row(f"{work}: the index", cells, size <= 2 * fresh_size)


def aging(bbg: Path, report: Report) -> None:
    small_commits(bbg, report, "nothing", 2_000, [])
    small_commits(bbg, report, "1M links", 200_000, [write_links(1_000_000, seed=1)])
