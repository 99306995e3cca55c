"""Storing, sampling and repairing one large file. Usage: file_benchmarks.py BBG [SUITE [MEGABYTES]]"""

import contextlib
import os
import random
import shutil
import sys
import tempfile
import time
from pathlib import Path

from measure import MEGABYTE, duration, megabytes_in, output_of, peak_megabytes_of


def run(bbg: Path, suite: str = "blake3", megabytes: str = "1000") -> None:
    def measure(work: str, *words: str) -> None:
        start = time.perf_counter()
        peak = peak_megabytes_of([bbg, "--quiet", "file", *words])
        print(f"| {work} | {duration(time.perf_counter() - start)} | {peak:.0f} MB |", flush=True)

    seeded = random.Random(1)
    with open("content", "wb") as content:
        content.writelines(seeded.randbytes(MEGABYTE) for _ in range(int(megabytes)))
    output_of([bbg, "init", "--hash", suite])
    cid = output_of([bbg, "hash", "--hash", suite, "content"]).split()[0]

    print("| Work | Time | Peak memory |\n|---|---|---|")
    measure("`put`", "put", "content")
    measure("`get`", "get", cid)
    measure("`sample`", "sample", cid)
    measure("`audit`", "audit", cid)
    for shares in Path(".bbg/shares").glob("*/*.shares"):
        with shares.open("r+b") as file:
            file.write(bytes(shares.stat().st_size // 4))
    measure("`repair`, a quarter of all shares lost", "repair", cid)
    shutil.rmtree(".bbg/shares")
    measure("A clone's first `sample`", "sample", cid)
    print(f"\nThe shares take {megabytes_in(Path('.bbg/shares')):.0f} MB.")


if __name__ == "__main__":
    binary = Path(sys.argv[1]).resolve()
    # Beside the binary, because a sync costs nothing where /tmp is in memory.
    with tempfile.TemporaryDirectory(prefix="bench-", dir=binary.parent) as scratch, contextlib.chdir(scratch):
        os.environ["XDG_CONFIG_HOME"] = scratch
        run(binary, *sys.argv[2:])
