"""Drives the real binary, named by the environment variable BBG, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
BINARY = str(Path(os.environ.get("BBG", PROJECT / "build" / "bbg")).resolve())


def shared_data(name):
    """A public test file, which is kept outside the project."""
    path = Path(os.environ.get("BBG_TEST_DATA") or PROJECT.parent / "shared" / "data") / name
    if not path.exists():
        raise unittest.SkipTest(f"{name} is not in BBG_TEST_DATA")
    return path.resolve()


@dataclass
class Result:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()


class BbgTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="bbg-test-")
        self.addCleanup(scratch.cleanup)
        self.top = Path(scratch.name).resolve()
        self.folder = self.top / "work"
        self.folder.mkdir()
        self.pile = self.folder / ".bbg" / "data.pile"
        self.env = {
            "PATH": os.environ["PATH"],
            "XDG_CONFIG_HOME": str(self.top / "config"),
            "XDG_CACHE_HOME": str(self.top / "cache"),
            # A sanitizer's report must not pass for one of bbg's own exit codes.
            # Looking for leaks at exit would double the time of each short command.
            "ASAN_OPTIONS": "exitcode=99:detect_leaks=0",
            "UBSAN_OPTIONS": "exitcode=99",
            "TSAN_OPTIONS": f"exitcode=99:halt_on_error=1:suppressions={Path(__file__).resolve().with_name('tsan-suppressions.txt')}",
        }

    def start(self, *args, env=None, cwd=None, **streams):
        streams = {name: subprocess.PIPE for name in ("stdin", "stdout", "stderr")} | streams
        command = [BINARY, *map(str, args)]
        if "init" in args and "BBG_TEST_HASH" in os.environ:
            command += ["--hash", os.environ["BBG_TEST_HASH"]]
        return subprocess.Popen(command, cwd=cwd or self.folder, env=self.env | (env or {}), **streams)

    def bbg(self, *args, stdin=None, env=None, status=0, cwd=None):
        with self.start(*args, env=env, cwd=cwd) as process:
            try:
                raw, err = process.communicate(stdin.encode() if isinstance(stdin, str) else stdin, 300)
            finally:
                process.kill()
        result = Result(process.returncode, raw, err.decode())
        allowed = range(5) if status is None else [status]
        self.assertIn(result.status, allowed, f"bbg {' '.join(map(str, args))}\n{result.err}")
        return result

    def json(self, *args, **options):
        return json.loads(self.bbg("--json", *args, **options).out)

    def json_lines(self, *args, **options):
        return [json.loads(line) for line in self.bbg("--json", *args, **options).raw.splitlines()]

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def root(self, *args, **options):
        return self.bbg("root", *args, **options).out.strip()

    def ingest(self, *links, **options):
        """Commits rows of (from, to[, amount[, valence]])."""
        return self.json("ingest", "-", stdin=json.dumps(links), **options)

    def commit_facts(self, *objects, message="Add facts", **options):
        self.bbg("add", "-", stdin=json.dumps(objects), **options)
        return self.json("commit", "-m", message, **options)

    def commits(self, *selector, **options):
        return [entry["commit"] for entry in self.json_lines("log", *selector, **options)]

    def rows(self, *claim, **options):
        return self.json("get", *claim, **options)["rows"]
