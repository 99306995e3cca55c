"""Cloning, following, pushing and serving a graph of 1M links. Runs in a scratch folder."""

import json
import os
import shutil
import statistics
import subprocess
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

from link_benchmarks import NODES, write_links
from measure import Command, Report, duration, medians, output_of, seconds_of
from traffic import address_of, load, metered

CLIENTS = 64
LOAD_SECONDS = 15


@contextmanager
def serving(bbg: Path, folder: str) -> Iterator[str]:
    os.environ["BBG_TOKEN"] = uuid.uuid4().hex
    Path("token").write_text(os.environ["BBG_TOKEN"])
    command = [str(bbg), "-C", folder, "--json", "serve", "--listen", "127.0.0.1:0", "--token-file", "../token"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout is not None
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()


def afresh(folder: str) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    os.sync()


def full_clone(bbg: Path, report: Report, links: Path, url: str, through: str) -> None:
    def clone() -> float:
        afresh("clone")
        return seconds_of([bbg, "clone", url, "clone"])

    def ingest() -> float:
        afresh("again")
        seconds_of([bbg, "init", "again"])
        return seconds_of([bbg, "-C", "again", "ingest", links])

    ours, theirs = medians(5, clone, ingest)
    report.within(f"Checked clone from {through}", ours, "its ingest", theirs, at_most=1.5)


def push_one_link(bbg: Path, *remote: str) -> None:
    Path("one.edges").write_text(f"{NODES[0]} {NODES[1]}\n")
    seconds_of([bbg, "-C", "clone", "ingest", "../one.edges"])
    seconds_of([bbg, "-C", "clone", "push", *remote])


def small_transfers(bbg: Path, report: Report, url: str, trust: Command) -> None:
    def follow() -> None:
        seconds_of([bbg, "clone", meter.url, "light", "--light", *trust])
        seconds_of([bbg, "-C", "light", "follow", "out", node])

    # Each link brings a path to its weight, so this is a node with the graph's mean of five.
    node = next(each for each in NODES if len(output_of([bbg, "-C", "graph", "get", "out", each]).splitlines()) == 5)
    with metered(url) as meter:
        report.size("Light clone, and `follow` of a node's 5 links", meter.kilobytes_of(follow), "KB", at_most=20)
        seconds_of([bbg, "-C", "clone", "remote", "add", "metered", meter.url])
        report.size("Push of one link to `serve`", meter.kilobytes_of(lambda: push_one_link(bbg, "metered")), "KB", at_most=10)


def proofs_under_load(bbg: Path, report: Report, url: str, trust: Command) -> None:
    nodes = [f"example.org/page/{number}" for number in range(0, 200_000, 20)]
    targets = {"/v1/proof?" + urlencode({"claim": ["out", node]}, doseq=True): node for node in nodes}
    batches = [write_links(100, seed) for seed in range(2, 7)]
    start = time.perf_counter()
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda node: seconds_of([bbg, "-C", "graph", "prove", "out", node]), nodes[:400]))
    processes_per_second = 400 / (time.perf_counter() - start)

    ended = threading.Event()

    def keep_committing() -> int:
        commits = 0
        while not ended.wait(0.25):
            seconds_of([bbg, "-C", "graph", "ingest", batches[commits % len(batches)]])
            commits += 1
        return commits

    with ThreadPoolExecutor(1) as pool:
        committer = pool.submit(keep_committing)
        try:
            result = load(url, list(targets), CLIENTS, LOAD_SECONDS)
        finally:
            ended.set()
    for target, proof in list(result.last_replies.items())[::50]:
        command = [bbg, "--quiet", "verify", "-", "out", targets[target], *trust]
        result.errors += subprocess.run(list(map(str, command)), input=proof, stdout=subprocess.DEVNULL, check=False).returncode != 0

    rate = len(result.latencies) / LOAD_SECONDS
    p99 = statistics.quantiles(result.latencies, n=100)[-1]
    cells = [
        f"{rate:.0f} proofs a second, p99 {duration(p99)}, {result.errors} errors",
        f"`bbg prove`, two at a time, {processes_per_second:.0f} a second",
        f"{rate / processes_per_second:.1f}x as many",
        "no errors",
    ]
    report.row(f"`serve` with {CLIENTS} clients, during {committer.result()} commits", cells, result.errors == 0)


def through_s3(bbg: Path, report: Report, links: Path, endpoint: str) -> None:
    address_of(endpoint)
    os.environ.update(AWS_ACCESS_KEY_ID="test", AWS_SECRET_ACCESS_KEY="testsecret", AWS_ENDPOINT_URL_S3=endpoint)
    url = f"s3://bbg-test/{uuid.uuid4().hex}"
    seconds_of([bbg, "-C", "graph", "remote", "add", "origin", url])
    seconds_of([bbg, "-C", "graph", "push"])
    full_clone(bbg, report, links, url, "S3")
    with metered(endpoint) as meter:
        os.environ["AWS_ENDPOINT_URL_S3"] = meter.url
        report.row("Push of one link to S3", [f"{meter.kilobytes_of(lambda: push_one_link(bbg)):.4g} KB", "", "", ""], True)


def sync(bbg: Path, report: Report) -> None:
    os.environ["XDG_CACHE_HOME"] = os.getcwd()
    links = write_links(1_000_000, seed=1)
    repo = json.loads(output_of([bbg, "--json", "init", "graph"]))["repo"]
    trust = ["--repo", repo, "--trust", json.loads(output_of([bbg, "--json", "key", "show"]))["public_key"]]
    seconds_of([bbg, "-C", "graph", "ingest", links])
    if endpoint := os.environ.get("BBG_TEST_S3"):
        through_s3(bbg, report, links, endpoint)
    with serving(bbg, "graph") as url:
        full_clone(bbg, report, links, url, "`serve`")
        small_transfers(bbg, report, url, trust)
        os.sync()
        proofs_under_load(bbg, report, url, trust)
