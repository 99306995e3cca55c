#!/usr/bin/env python3
"""Runs clang-tidy on the C++ sources, many to a unit, and then compiles each alone to find missing includes.

Usage: tidy.py BUILD_FOLDER [FILE...]. The folder has the compile commands of a build that is not a unity build.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# Most of clang-tidy's time goes to the headers, which a unit reads once. Larger units would leave a core idle.
FILES_IN_A_UNIT = 16


@dataclass(frozen=True)
class Settings:
    """All of a compile command but its source and its output. Files that share this can be one unit."""

    compiler: str
    flags: tuple[str, ...]
    target: str


def sources_by_settings(build: Path, wanted: set[Path]) -> dict[Settings, list[Path]]:
    groups: dict[Settings, list[Path]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if build in source.parents or (wanted and source not in wanted):
            continue
        compiler, *flags, _, output, _, _ = shlex.split(entry["command"])  # It ends in "-o OUTPUT -c SOURCE".
        groups.setdefault(Settings(compiler, tuple(flags), output.partition(".dir/")[0]), []).append(source)
    return groups


def write_unit(build: Path, number: int, sources: list[Path]) -> Path:
    # The static analyzer follows included sources only in a file whose name starts like this.
    unit = build / f"UnifiedSource{number}.cpp"
    unit.write_text("".join(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in sources))
    return unit


def commands_for(build: Path, groups: dict[Settings, list[Path]]) -> list[list[str]]:
    units = [(settings, sources[first:first + FILES_IN_A_UNIT])
             for settings, sources in groups.items() for first in range(0, len(sources), FILES_IN_A_UNIT)]
    units.sort(key=lambda unit: -sum(source.stat().st_size for source in unit[1]))
    config = Path(__file__).resolve().parents[1] / ".clang-tidy"
    tidy = [["clang-tidy-22", "--quiet", f"--config-file={config}", str(write_unit(build, number, sources)), "--", *settings.flags]
            for number, (settings, sources) in enumerate(units)]
    alone = [[settings.compiler, *settings.flags, "-fsyntax-only", str(source)]
             for settings, sources in units if len(sources) > 1 for source in sources]
    return tidy + alone


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    groups = sources_by_settings(build, {Path(name).resolve() for name in sys.argv[2:]})
    if not groups:
        sys.exit("None of those files is a source of the build.")

    def passes(command: list[str]) -> bool:
        result = subprocess.run(command, cwd=build, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            print(result.stdout + result.stderr, end="", flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(passes, commands_for(build, groups)))) else 1


if __name__ == "__main__":
    sys.exit(main())
