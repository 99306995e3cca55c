"""Storing, sampling and repairing one large file. Runs in a scratch folder."""

import os
import random
import time
from pathlib import Path

from measure import MEGABYTE, Report, duration, output_of, peak_megabytes_of, seconds_of


def files(bbg: Path, report: Report) -> None:
    seeded = random.Random(1)
    with open("content", "wb") as content:
        content.writelines(seeded.randbytes(MEGABYTE) for _ in range(1000))
    os.sync()
    copy = seconds_of(["dd", "if=content", "of=copy", "bs=1M", "conv=fsync", "status=none"])
    output_of([bbg, "init"])
    cid = output_of([bbg, "hash", "content"]).split()[0]

    def measure(work: str, *words: str) -> None:
        os.sync()
        start = time.perf_counter()
        peak = peak_megabytes_of([bbg, "--quiet", "file", *words])
        ours = time.perf_counter() - start
        cells = [f"{duration(ours)}, {peak:.0f} MB", f"a synced copy {duration(copy)}", f"{ours / copy:.2f}x the time", ""]
        report.row(work, cells, True)

    measure("`file put` of 1 GB", "put", "content")
    for command in ("get", "sample", "audit"):
        measure(f"`file {command}`", command, cid)
    for shares in Path(".bbg/shares").glob("*/*.shares"):
        with shares.open("r+b") as file:
            file.write(bytes(shares.stat().st_size // 4))
    measure("`file repair`, with a quarter of all shares lost", "repair", cid)
