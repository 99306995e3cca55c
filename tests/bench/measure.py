"""Times whole processes, and reports each figure beside its peer and its target."""

import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

Command = Sequence[str | Path | int]
MEGABYTE = 1_000_000


def seconds_of(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def output_of(command: Command) -> str:
    return subprocess.check_output(list(map(str, command)), text=True).strip()


def peak_megabytes_of(command: Command) -> float:
    seconds_of(["/usr/bin/time", "--output", "peak", "--format", "%M", *command])
    return int(Path("peak").read_text()) * 1024 / MEGABYTE


def megabytes_in(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / MEGABYTE


def medians(rounds: int, *contenders: Callable[[], float]) -> list[float]:
    """The contenders take turns, so that a busy spell on the machine hits them all."""
    samples = [[contender() for contender in contenders] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*samples)]


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.1f} ms"


@dataclass
class Report:
    missed: list[str] = field(default_factory=list)

    def start(self) -> None:
        print("| Work | bbg | Peer | Result | Target |\n|---|---|---|---|---|", flush=True)

    def row(self, work: str, cells: Sequence[str], met: bool) -> None:
        print(f"| {work} | {' | '.join(cells)}{'' if met else ', MISSED'} |", flush=True)
        if not met:
            self.missed.append(work)

    def faster(self, work: str, ours: float, peer: str, theirs: float, at_least: float) -> None:
        cells = [duration(ours), f"{peer} {duration(theirs)}", f"{theirs / ours:.1f}x faster"]
        self.row(work, [*cells, f"at least {at_least:g}x"], theirs / ours >= at_least)

    def within(self, work: str, ours: float, peer: str, theirs: float, at_most: float | None) -> None:
        cells = [duration(ours), f"{peer} {duration(theirs)}", f"{ours / theirs:.2f}x the time"]
        target = "" if at_most is None else f"at most {at_most:g}x"
        self.row(work, [*cells, target], at_most is None or ours / theirs <= at_most)

    def size(self, work: str, ours: float, unit: str, at_most: float, peer: str = "") -> None:
        self.row(work, [f"{ours:.4g} {unit}", peer, "", f"at most {at_most:g} {unit}"], ours <= at_most)
