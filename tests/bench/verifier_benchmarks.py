"""The WebAssembly verifier's size, and its speed beside the native one. Runs in a scratch folder."""

import ctypes
import gzip
import json
import statistics
import time
from pathlib import Path

from link_benchmarks import write_links
from measure import MEGABYTE, Command, Report, output_of, seconds_of
from query_benchmarks import REACH_COUNT, REACH_NAMES, TRIANGLES
from query_peers import load_bbg

TIMER = Path(__file__).resolve().parents[2] / "bindings/js/out/bench/time.js"
ROUNDS = 7
LINKS = 112_000  # A proof that reads them all takes 5 MB.
QUESTIONS = {"all that one node reaches": REACH_NAMES, "their count": REACH_COUNT, "triangles": TRIANGLES}


def seconds_in_library(library: ctypes.CDLL, proof: bytes, root: str) -> float:
    options = (ctypes.c_char_p * 2)(f"root={root}".encode(), None)
    result = ctypes.c_void_p()
    start = time.perf_counter()
    status = library.bbg_verify(proof, ctypes.c_size_t(len(proof)), None, None, ctypes.c_size_t(0), options, ctypes.byref(result))
    library.bbg_verify_free(result)
    if status != 0:
        raise SystemExit(f"libbbg-verify returned {status}")
    return time.perf_counter() - start


def compare_speeds(bbg: Path, report: Report, name: str, query: str) -> None:
    file = Path("query.proof").resolve()
    seconds_of([bbg, "-C", "graph", "prove", "query", query, "-o", file])
    root, proof = output_of([bbg, "-C", "graph", "root"]), file.read_bytes()
    command: Command = [bbg, "verify", file, "--root", root, "--json"]
    rows = len(json.loads(output_of(command))["rows"])
    library = ctypes.CDLL(str(bbg.parent / "bindings/c/libbbg-verify.so"))

    samples: list[list[float]] = []
    for _ in range(ROUNDS):
        found, first, *later = map(float, output_of(["node", TIMER, bbg.parent / "unpacked/npm", file, root, 6]).split())
        if found != rows:
            raise SystemExit(f"node finds {found} rows of {query}, and bbg {rows}")
        samples.append([first, seconds_of(command), statistics.median(later), seconds_in_library(library, proof, root)])
    first, process, warm, call = (statistics.median(sample[i] for sample in samples) for i in range(4))
    work = f"In node, a {len(proof) / MEGABYTE:.1f} MB proof of {name}"
    report.within(work, warm, "libbbg-verify", call, at_most=3)
    report.within("The first call, which also compiles", first, "`bbg verify`", process, at_most=None)


def verifiers(bbg: Path, report: Report) -> None:
    wasm = (bbg.parent / "wasm/verify.wasm").read_bytes()
    report.size("The WebAssembly, gzipped", len(gzip.compress(wasm)) / 1000, "KB", 500, f"{len(wasm) / 1000:.0f} KB before")
    load_bbg(bbg, write_links(LINKS, seed=1, nodes=LINKS // 5))
    for name, question in QUESTIONS.items():
        compare_speeds(bbg, report, name, question.datalog)
