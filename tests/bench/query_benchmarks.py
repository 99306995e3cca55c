"""Queries beside SQLite, DuckDB and Kuzu, and the proofs of queries. Runs in a scratch folder."""

import json
import os
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from link_benchmarks import NODES, write_links
from measure import Command, Report, duration, medians, output_of, seconds_of
from query_peers import Timing, in_node, load_bbg, load_node_peers, load_sqlite, race, run

START = NODES[0]


@dataclass
class Question:
    datalog: str
    sql: str
    cypher: str

    def for_bbg(self, bbg: Path) -> dict[str, Command]:
        return {"bbg": [bbg, "-C", "graph", "query", self.datalog, "--format", "csv"]}

    def for_sqlite(self) -> dict[str, Command]:
        """Mapping the file is faster than any size of cache."""
        return {"SQLite": ["sqlite3", "-mmap", 1 << 30, "links.db", self.sql]}

    def for_all(self, bbg: Path) -> dict[str, Command]:
        in_nodes = {"DuckDB": in_node("duckdb", "read", self.sql), "Kuzu": in_node("kuzu", "read", self.cypher)}
        return self.for_bbg(bbg) | self.for_sqlite() | in_nodes


TRIANGLES = Question(
    "?[count(a)] := *axon{from: a, to: b}, *axon{from: b, to: c}, *axon{from: c, to: a}",
    "SELECT count(*) FROM axon x JOIN axon y ON y.source = x.target"
    " JOIN axon z ON z.source = y.target AND z.target = x.source",
    # The hint picks Kuzu's worst-case optimal join, which is faster here than the plan it would choose.
    "MATCH (a:particle)-[x:axon]->(b:particle)-[y:axon]->(c:particle), (c)-[z:axon]->(a)"
    " HINT (((a JOIN x) JOIN b) MULTI_JOIN y MULTI_JOIN z) JOIN c RETURN count(*)",
)

REACH_RULES = f"reach[n] := n = '{START}'  reach[n] := reach[m], *axon{{from: m, to: n}}"
REACH_TABLE = f"WITH RECURSIVE reach(n) AS (SELECT '{START}' UNION SELECT target FROM reach JOIN axon ON source = n)"
# It finds each node once, but for the start.
REACH_MATCH = f"MATCH (:particle {{name: '{START}'}})-[:axon* SHORTEST 1..30]->(n)"
REACH_COUNT = Question(
    f"{REACH_RULES}  ?[count(n)] := reach[n]",
    f"{REACH_TABLE} SELECT count(*) FROM reach",
    f"{REACH_MATCH} RETURN count(*) + 1",
)
REACH_NAMES = Question(
    f"{REACH_RULES}  ?[n] := reach[n]",
    f"{REACH_TABLE} SELECT n FROM reach",
    f"{REACH_MATCH} RETURN n.name AS n UNION ALL RETURN '{START}' AS n",
)


def two_hops_from(node: str) -> Question:
    return Question(
        f"?[c] := *axon{{from: '{node}', to: b}}, *axon{{from: b, to: c}}",
        f"SELECT DISTINCT y.target FROM axon x JOIN axon y ON y.source = x.target WHERE x.source = '{node}'",
        f"MATCH (:particle {{name: '{node}'}})-[:axon]->()-[:axon]->(c) RETURN DISTINCT c.name",
    )


def write_pairs(pairs: Iterable[tuple[str, str]]) -> Path:
    path = Path("made.csv").resolve()
    path.write_text("from,to,amount\n" + "".join(f"{source},{target},1\n" for source, target in pairs))
    return path


def report_race(report: Report, work: str, timings: dict[str, Timing], has_targets: bool) -> None:
    ours = timings.pop("bbg").whole
    for peer, theirs in timings.items():
        inside = "" if theirs.inside_node is None else f" ({duration(theirs.inside_node)} inside node)"
        at_least = 5 if peer == "SQLite" else 1
        cells = [duration(ours), f"{peer} {duration(theirs.whole)}{inside}", f"{theirs.whole / ours:.1f}x faster"]
        cells.append(f"at least {at_least}x" if has_targets else "")
        report.row(work, cells, not has_targets or theirs.whole / ours >= at_least)


def whole_graph(bbg: Path, report: Report) -> None:
    report_race(report, "Count triangles in 1M links", race(3, TRIANGLES.for_all(bbg)), has_targets=True)
    report_race(report, "Count what one node reaches", race(3, REACH_COUNT.for_all(bbg)), has_targets=True)
    report_race(report, "Print its names", race(3, REACH_NAMES.for_all(bbg)), has_targets=False)


def two_hops(bbg: Path, report: Report) -> None:
    def seconds(command: Command) -> float:
        return run(command)[0].whole

    times = [
        (
            seconds(two_hops_from(node).for_bbg(bbg)["bbg"]),
            seconds(["sqlite3", "links.db", f"SELECT * FROM axon WHERE source = '{node}'"]),
        )
        for node in NODES
    ]
    ours, point_query = (statistics.median(column) for column in zip(*times))
    report.within("Two hops from a node", ours, "sqlite3 point query", point_query, at_most=3)
    report_race(report, "Two hops from one of them", race(5, two_hops_from(START).for_all(bbg)), has_targets=False)


def write_star(spokes: int) -> Path:
    """Any two of a triangle's links join in `spokes` squared ways, but just one spoke in 100 is in a triangle."""
    outward = [("hub", f"spoke/{number}") for number in range(spokes)]
    rim = [(f"spoke/{number}", f"spoke/{number + 1}") for number in range(0, spokes, 200)]
    return write_pairs([*outward, *((spoke, hub) for hub, spoke in outward), *rim])


def skewed_graph(bbg: Path, report: Report) -> None:
    def timings(spokes: int, with_sqlite: bool) -> dict[str, Timing]:
        links = write_star(spokes)
        load_bbg(bbg, links)
        if with_sqlite:
            load_sqlite(links)
        os.sync()
        return race(3, TRIANGLES.for_bbg(bbg) | (TRIANGLES.for_sqlite() if with_sqlite else {}))

    def growth(name: str, small: dict[str, Timing], large: dict[str, Timing]) -> tuple[str, float]:
        return f"{duration(small[name].whole)}, {duration(large[name].whole)}", large[name].whole / small[name].whole

    small, large = (timings(spokes, with_sqlite=True) for spokes in (1000, 4000))
    (ours, our_growth), (theirs, their_growth) = (growth(name, small, large) for name in ("bbg", "SQLite"))
    cells = [ours, f"SQLite {theirs}", f"grows {our_growth:.1f}x, and SQLite {their_growth:.1f}x", ""]
    report.row("Triangles in stars of 1,000 and 4,000 spokes", cells, met=True)

    # At sizes that SQLite can finish, bbg's time is mostly its start. Linear growth is 4x, and quadratic 16x.
    ours, our_growth = growth("bbg", *(timings(spokes, with_sqlite=False) for spokes in (100_000, 400_000)))
    report.row("Of 100,000 and 400,000", [ours, "", f"grows {our_growth:.1f}x", "at most 6x"], our_growth <= 6)


def proof_size(bbg: Path, query: str, rows: int) -> tuple[int, Command, Command]:
    """Also returns the commands that write and check the proof."""
    prove: Command = [bbg, "-C", "graph", "prove", "query", query, "-o", Path("query.proof").resolve()]
    root = output_of([bbg, "-C", "graph", "root"])
    verify: Command = [bbg, "verify", "query.proof", "query", query, "--root", root, "--json"]
    seconds_of(prove)
    if len(json.loads(output_of(verify))["rows"]) != rows:
        raise SystemExit(f"the proof of {query} does not give {rows} rows")
    return Path("query.proof").stat().st_size, prove, verify


def proofs(bbg: Path, report: Report, million: Path) -> None:
    near = [("centre", f"near/{number}") for number in range(5)]
    neighbourhood = write_pairs([*near, *((node, f"{node}/{number}") for _, node in near for number in range(5))])
    two = two_hops_from("centre").datalog

    load_bbg(bbg, write_links(100_000, seed=1), neighbourhood)
    in_fewer, _, _ = proof_size(bbg, two, rows=25)
    load_bbg(bbg, million, neighbourhood)
    os.sync()
    one_hop, _, _ = proof_size(bbg, "?[b] := *axon{from: 'centre', to: b}", rows=5)
    size, prove, verify = proof_size(bbg, two, rows=25)

    work = "Proof of two hops over 30 links, among 1M"
    cells = [f"{size:,} bytes", f"among 100,000, {in_fewer:,} bytes", f"{size / in_fewer:.2f}x the size"]
    report.row(work, [*cells, "at most 1.5x"], size / in_fewer <= 1.5)
    cells = [f"{one_hop:,} bytes", f"two hops {size:,} bytes", f"{one_hop / size:.2f}x the size"]
    report.row("Of the first hop, over 5 links", [*cells, "below 1x"], one_hop < size)

    query = two_hops_from("centre").for_bbg(bbg)["bbg"]
    proving, verifying, asking = medians(
        21, lambda: seconds_of(prove), lambda: seconds_of(verify), lambda: seconds_of(query)
    )
    report.within("`prove query` of the two hops", proving, "`query`", asking, at_most=None)
    report.within("`verify` of that", verifying, "`query`", asking, at_most=None)


def queries(bbg: Path, report: Report) -> None:
    links = write_links(1_000_000, seed=1)
    load_bbg(bbg, links)
    load_sqlite(links)
    load_node_peers()
    os.sync()
    whole_graph(bbg, report)
    two_hops(bbg, report)
    skewed_graph(bbg, report)
    proofs(bbg, report, links)
