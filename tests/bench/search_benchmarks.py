"""Graph sources: building each, updating it after a small commit, and searching it."""

import itertools
import json
import os
import statistics
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy
from measure import Command, Report, duration, medians, megabytes_in, output_of, seconds_of

Fact = tuple[str, str, str]


def commit(bbg: Path, facts: Iterable[Fact]) -> None:
    Path("new.facts").write_text("".join(json.dumps(dict(zip("eav", fact))) + "\n" for fact in facts))
    seconds_of([bbg, "add", "new.facts"])
    seconds_of([bbg, "commit", "-m", "More"])
    os.sync()


def build_and_update(bbg: Path, report: Report, name: str, title: str, more: Callable[[int], Iterable[Fact]]) -> float:
    """`more` gives the 100 facts of each later commit. Returns the time of a build."""
    build = statistics.median(seconds_of([bbg, "source", "update", name, "--rebuild"]) for _ in range(3))
    updates = []
    for turn in range(10):
        commit(bbg, more(turn))
        updates.append(seconds_of([bbg, "source", "update", name]))
    update = statistics.mean(updates)
    cells = [duration(update), f"building it {duration(build)}", f"{update / build:.1%}", "under 5%"]
    report.row(f"Updating {title} by 100 facts", cells, update < 0.05 * build)
    report.row("Its files", [f"{megabytes_in(Path('.bbg/index/sources')):.0f} MB", "", "", ""], True)
    return build


def glosses() -> list[Fact]:
    return [(part[0] + line[:8], "gloss", line.partition("|")[2].strip())
            for part in ("noun", "verb", "adj", "radv")
            for line in Path("/usr/share/wordnet/data." + part.removeprefix("r")).read_text().splitlines()
            if line[0].isdigit()]


def texts(bbg: Path, report: Report) -> None:
    facts = glosses()
    commit(bbg, facts)
    spread = len(facts) // 100

    def more(prefix: str) -> Callable[[int], list[Fact]]:
        return lambda turn: [(prefix + e, a, f"{v} ({prefix})") for e, a, v in facts[turn::spread][:100]]

    seconds_of([bbg, "source", "create", "names", "--type", "lattice"])
    build_and_update(bbg, report, "names", f"a lattice of {len(facts):,} facts", more("first"))
    seconds_of([bbg, "source", "delete", "names"])

    seconds_of([bbg, "source", "create", "words", "--type", "bm25", "--stem"])
    build = build_and_update(bbg, report, "words", "BM25 over those", more("second"))
    Path("glosses").write_text("".join(f"{e}\x1f{v}\x1e" for e, _, v in facts))
    table = "CREATE VIRTUAL TABLE t USING fts5(e UNINDEXED, v, tokenize = 'porter unicode61 remove_diacritics 2')"
    report.within("Building it", build, "sqlite3 FTS5", seconds_of(["sqlite3", "peer", table, ".import --ascii glosses t"]), None)
    for words in ("frozen water", "a kind of the dog"):
        peer: Command = ["sqlite3", "peer", f"SELECT e, rank FROM t('{words.replace(' ', ' OR ')}') ORDER BY rank LIMIT 10"]
        ours, theirs = medians(11, lambda: seconds_of([bbg, "search", "words", words]), lambda: seconds_of(peer))
        report.within(f"Searching for `{words}`", ours, "sqlite3 FTS5", theirs, None)
    seconds_of([bbg, "source", "delete", "words"])


def vectors(bbg: Path, report: Report) -> None:
    random = numpy.random.default_rng(1)
    centres = random.normal(size=(100, 128))

    def draw(count: int) -> list[list[float]]:
        points = centres[random.integers(len(centres), size=count)] + 0.5 * random.normal(size=(count, 128))
        return list(points.round(3).tolist())

    numbers = itertools.count()
    stored: list[list[float]] = []

    def more(count: int) -> list[Fact]:
        stored.extend(draw(count))
        return [(str(next(numbers)), "vector", json.dumps(point)) for point in stored[-count:]]

    commit(bbg, more(100_000))
    seconds_of([bbg, "source", "create", "near", "--type", "hnsw", "--fields", "vector"])
    build_and_update(bbg, report, "near", "HNSW over 100,000 vectors", lambda _: more(100))

    queries = draw(200)
    rows = json.dumps(list(enumerate(queries)))
    Path("all.ask").write_text(f"q[i, v] <- {rows}\n?[i, e] := q[i, v], ~near{{e | query: v}}")
    hits = [tuple(map(int, line.split())) for line in output_of([bbg, "query", "-f", "all.ask"]).splitlines()]
    units = numpy.array(stored) / numpy.linalg.norm(stored, axis=1, keepdims=True)
    nearest = numpy.argpartition(-numpy.array(queries) @ units.T, 10, axis=1)[:, :10]
    recall = sum(e in nearest[i] for i, e in hits) / nearest.size
    report.row("Its recall of the 10 nearest", [f"{recall:.3f}", "brute force", "", "at least 0.95"], recall >= 0.95)
    many, one = medians(5, lambda: seconds_of([bbg, "query", "-f", "all.ask"]),
                        lambda: seconds_of([bbg, "search", "near", json.dumps(queries[0])]))
    report.within("200 searches in one query", many, "one `search`", one, None)


def sources(bbg: Path, report: Report) -> None:
    seconds_of([bbg, "init"])
    texts(bbg, report)
    vectors(bbg, report)
