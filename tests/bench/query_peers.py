"""Prepares the same links for bbg, SQLite, DuckDB and Kuzu in a scratch folder, and times their answers."""

import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from link_benchmarks import HERE, fresh_sqlite_ingest, start_afresh
from measure import Command, output_of, seconds_of


@dataclass
class Timing:
    whole: float
    inside_node: float | None  # From opening the database to having the rows.


def load_bbg(bbg: Path, *links: Path) -> None:
    start_afresh(bbg, "blake3")
    seconds_of([bbg, "-C", "graph", "ingest", *links])


def load_sqlite(links: Path) -> None:
    fresh_sqlite_ingest(links)
    seconds_of(["sqlite3", "links.db", "ANALYZE"])


def load_node_peers() -> None:
    """Both take SQLite's distinct pairs."""
    for file, select in (("pairs.csv", "source, target FROM axon"), ("names.csv", "name FROM particle")):
        Path(file).write_text(output_of(["sqlite3", "-csv", "links.db", f"SELECT {select}"]))
    statements = {
        "duckdb": [
            "CREATE TABLE axon(source TEXT NOT NULL, target TEXT NOT NULL)",
            "COPY axon FROM 'pairs.csv' (HEADER false)",
            "CREATE INDEX axon_out ON axon(source)",
            "CREATE INDEX axon_in ON axon(target)",
            "ANALYZE",
        ],
        "kuzu": [
            "CREATE NODE TABLE particle(name STRING PRIMARY KEY)",
            "CREATE REL TABLE axon(FROM particle TO particle)",
            "COPY particle FROM 'names.csv' (HEADER = false)",
            "COPY axon FROM 'pairs.csv' (HEADER = false)",
        ],
    }
    for peer, load in statements.items():
        run(in_node(peer, "write", *load, "CHECKPOINT"))


def in_node(peer: str, mode: str, *statements: str) -> Command:
    return ["node", HERE / f"{peer}.cjs", f"links.{peer}", mode, *statements]


def run(command: Command) -> tuple[Timing, list[str]]:
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, check=False)
    whole = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"{command[0]} failed: {done.stderr.decode()}")
    return Timing(whole, float(done.stderr) if command[0] == "node" else None), done.stdout.decode().splitlines()


def race(rounds: int, contenders: dict[str, Command]) -> dict[str, Timing]:
    """Median times, taken in turns. Stops unless all print the rows that "bbg" prints below its CSV header."""
    samples: dict[str, list[Timing]] = {name: [] for name in contenders}
    for _ in range(rounds):
        answers = {}
        for name, command in contenders.items():
            timing, lines = run(command)
            samples[name].append(timing)
            answers[name] = sorted(lines[1:] if name == "bbg" else lines)
        for name, answer in answers.items():
            if not answer or answer != answers["bbg"]:
                raise SystemExit(f"{name} answers {answer[:3]}, and bbg {answers['bbg'][:3]}")
    return {name: median_of(timings) for name, timings in samples.items()}


def median_of(timings: list[Timing]) -> Timing:
    inside = [timing.inside_node for timing in timings if timing.inside_node is not None]
    return Timing(statistics.median(timing.whole for timing in timings), statistics.median(inside) if inside else None)
