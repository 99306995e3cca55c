"""Ingesting, proving and keeping up links, and hashing a file. Runs in a scratch folder."""

import os
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from measure import MEGABYTE, Command, Report, medians, megabytes_in, output_of, peak_megabytes_of, seconds_of

HERE = Path(__file__).resolve().parent
NODES = [f"example.org/page/{number}" for number in range(5, 200_000, 2000)]


def write_links(count: int, seed: int, nodes: int = 200_000) -> Path:
    path = Path(f"links-{count}-{seed}-{nodes}.csv").resolve()
    with path.open("wb") as file:
        options = [str(count), "--seed", str(seed), "--nodes", str(nodes)]
        subprocess.run([sys.executable, HERE / "links.py", *options], stdout=file, check=True)
    return path


def sqlite_ingest(links: Path) -> float:
    return seconds_of(["bash", HERE / "sqlite-ingest.sh", "links.db", links])


def start_afresh(bbg: Path, suite: str, *rules: str) -> None:
    shutil.rmtree("graph", ignore_errors=True)
    seconds_of([bbg, "init", "graph", "--hash", suite, *rules])
    os.sync()


def fresh_ingest(bbg: Path, links: Path, suite: str) -> float:
    start_afresh(bbg, suite)
    return seconds_of([bbg, "-C", "graph", "ingest", links])


def fresh_sqlite_ingest(links: Path) -> float:
    Path("links.db").unlink(missing_ok=True)
    os.sync()
    return sqlite_ingest(links)


def bytes_hashed_for(links: Path) -> int:
    """In whole blocks of BLAKE3, by docs/reference/formats/state.md. Each leaf brings a fork, which takes two."""
    pairs = [tuple(line.split(",")[:2]) for line in links.read_text().splitlines()[1:]]
    blocks = (
        len(pairs) * (1 + 3 + 1 + 2)  # A blinding, a commitment, and its leaf.
        + len(set(pairs)) * (1 + 3 * (2 + 2))  # An axon's id, and its leaves in three trees.
        + len({end for pair in pairs for end in pair}) * (1 + 1 + 2)  # A name, and its leaf.
        + len({to for _, to in pairs}) * (2 + 2)  # A leaf in `backing`.
    )
    return 64 * blocks


def floor_of_ingest(bbg: Path, hashed: int) -> float:
    """Hashes that much, and writes as much as the last ingest did."""
    for path in Path().glob("floor-*"):
        path.unlink()
    os.sync()
    index = round(megabytes_in(Path("graph/.bbg/index")) * MEGABYTE)
    return seconds_of([bbg.parent / "tests" / "floor_bench", hashed, index, Path("graph/.bbg/data.pile").stat().st_size])


def first_ingest(bbg: Path, report: Report) -> None:
    links = write_links(1_000_000, seed=1)
    hashed = bytes_hashed_for(links)
    time, peer_time, floor = medians(
        3,
        lambda: fresh_ingest(bbg, links, "blake3"),
        lambda: fresh_sqlite_ingest(links),
        lambda: floor_of_ingest(bbg, hashed),
    )
    report.faster("Ingest 1M links", time, "SQLite", peer_time, at_least=5)
    report.within("The same", time, f"only hashing {hashed / MEGABYTE:.0f} MB and writing", floor, at_most=None)
    start_afresh(bbg, "blake3")
    report.size("Its peak memory", peak_megabytes_of([bbg, "-C", "graph", "ingest", links]), "MB", at_most=1000)
    report.size("Pile", Path("graph/.bbg/data.pile").stat().st_size / MEGABYTE, "MB", at_most=24)
    database = f"SQLite {Path('links.db').stat().st_size / MEGABYTE:.0f} MB"
    report.size("Index", megabytes_in(Path("graph/.bbg/index")), "MB", at_most=300, peer=database)


def proofs(bbg: Path, report: Report) -> None:
    os.sync()
    root = output_of([bbg, "-C", "graph", "root"])
    times = [
        (
            seconds_of([bbg, "-C", "graph", "prove", "out", node, "-o", "../out.proof"]),
            seconds_of([bbg, "verify", "out.proof", "out", node, "--root", root, "--json"]),
            seconds_of(["sqlite3", "links.db", f"SELECT * FROM axon WHERE source = '{node}'"]),
        )
        for node in NODES
    ]
    prove, verify, query = (statistics.median(column) for column in zip(*times))
    report.within("`prove out P`", prove, "sqlite3 query", query, at_most=3)
    report.within("`verify` of that", verify, "sqlite3 query", query, at_most=3)
    sizes = [len(subprocess.check_output([bbg, "-C", "graph", "prove", "particle", node])) for node in NODES]
    report.size("Largest `particle` proof", max(sizes), "bytes", at_most=2000)


def further_batches(bbg: Path, report: Report) -> None:
    times = []
    for seed in range(2, 22):
        links = write_links(10_000, seed)
        os.sync()
        ours = seconds_of([bbg, "-C", "graph", "ingest", links])
        os.sync()  # SQLite's fsync must not wait for bbg's index.
        times.append((ours, sqlite_ingest(links)))
    time, peer_time = (statistics.mean(column) for column in zip(*times))
    report.faster("10,000 more links, mean of 20", time, "SQLite", peer_time, at_least=3)


def links(bbg: Path, report: Report) -> None:
    first_ingest(bbg, report)
    proofs(bbg, report)
    further_batches(bbg, report)


def upkeep(bbg: Path, report: Report) -> None:
    links = write_links(1_000_000, seed=1)

    def after_ingest(rules: list[str], command: list[str | Path]) -> tuple[float, float]:
        start_afresh(bbg, "blake3", *rules)
        ingest = seconds_of([bbg, "-C", "graph", "ingest", links])
        os.sync()
        return seconds_of([bbg, "-C", "graph", *command]), ingest

    def measure(work: str, rules: list[str], command: list[str | Path], at_most: float | None) -> None:
        time, ingest = (statistics.median(column) for column in zip(*(after_ingest(rules, command) for _ in range(3))))
        report.within(work, time, "their ingest", ingest, at_most=at_most)

    measure("An epoch over 1M links", [], ["epoch"], 2)
    measure("With every weight decaying", ["--decay", "0.9"], ["epoch"], 2)
    measure("With over half of them pruned", ["--decay", "0.9", "--prune-below", "5"], ["epoch"], 2)

    changed = Path("changed.csv").resolve()
    kept = links.read_text().splitlines(keepends=True)[:-10_000]
    changed.write_text("".join(kept + write_links(10_000, seed=2).read_text().splitlines(keepends=True)[1:]))
    measure("`ingest --replace` that changes 10,000", [], ["ingest", "--replace", changed], None)


def hashing(bbg: Path, report: Report) -> None:
    with Path("gigabyte").open("wb") as file:
        for _ in range(1000):
            file.write(os.urandom(MEGABYTE))
    os.sync()
    ours: Command = [bbg, "hash", "--threads", "1", "gigabyte"]
    theirs = ["b3sum", "--num-threads", "1", "gigabyte"]
    if output_of(ours) != output_of(theirs):
        raise SystemExit("bbg hash and b3sum disagree")
    time, peer_time = medians(7, lambda: seconds_of(ours), lambda: seconds_of(theirs))
    report.within("`hash` of 1 GB, one thread", time, "b3sum", peer_time, at_most=1.25)


def hemera(bbg: Path, report: Report) -> None:
    printed = output_of([bbg.parent / "tests" / "hemera_bench"])
    seconds = {name: float(time) for name, time in map(str.split, printed.splitlines())}
    plain = seconds.pop("plain")
    for kernel, time in seconds.items():
        cells = [f"{time * 1e6:.2f} µs", f"one state at a time {plain * 1e6:.2f} µs", f"{plain / time:.1f}x faster"]
        has_target = kernel == "avx512"
        cells.append("at least 8x" if has_target else "")
        report.row(f"A Hemera permutation, {kernel}", cells, not has_target or plain / time >= 8)

    links = write_links(1_000_000, seed=1)
    time, peer_time = medians(3, lambda: fresh_ingest(bbg, links, "hemera"), lambda: fresh_sqlite_ingest(links))
    report.within("Ingest 1M links under Hemera", time, "SQLite", peer_time, at_most=2)
