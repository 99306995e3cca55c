"""Runs the benchmarks and prints a Markdown table. Exits 1 if a target is missed."""

import argparse
import contextlib
import os
import sys
import tempfile
from pathlib import Path

import change_benchmarks
import edge_benchmarks
import fact_benchmarks
import file_benchmarks
import lattice_benchmarks
import link_benchmarks
import query_benchmarks
import scale_benchmarks
import search_benchmarks
import sync_benchmarks
import verifier_benchmarks
from measure import Report

GROUPS = {
    "links": link_benchmarks.links,
    "tenfold": scale_benchmarks.tenfold,
    "aging": scale_benchmarks.aging,
    "upkeep": link_benchmarks.upkeep,
    "hash": link_benchmarks.hashing,
    "hemera": link_benchmarks.hemera,
    "files": file_benchmarks.files,
    "facts": fact_benchmarks.facts,
    "changes": change_benchmarks.changes,
    "tenfold-changes": change_benchmarks.tenfold,
    "sets": fact_benchmarks.trible_sets,
    "archives": fact_benchmarks.archives,
    "large": fact_benchmarks.large_repositories,
    "queries": query_benchmarks.queries,
    "verifiers": verifier_benchmarks.verifiers,
    "lattice": lattice_benchmarks.lattice,
    "whir": edge_benchmarks.whir,
    "edges": edge_benchmarks.edge_sets,
    "search": search_benchmarks.sources,
    "sync": sync_benchmarks.sync,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench.sh", description=__doc__)
    parser.add_argument("--bbg", type=Path, required=True, help="the binary to measure")
    parser.add_argument("--only", choices=GROUPS, action="append", help="run just this group")
    args = parser.parse_args()
    bbg = args.bbg.resolve()

    report = Report()
    report.start()
    for group in args.only or GROUPS:
        # Beside the binary, because a sync costs nothing where /tmp is in memory.
        with tempfile.TemporaryDirectory(prefix="bench-", dir=bbg.parent) as scratch, contextlib.chdir(scratch):
            os.environ["XDG_CONFIG_HOME"] = scratch
            GROUPS[group](bbg, report)
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())
