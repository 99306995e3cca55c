"""For tests that compare the answers of `bbg query` with another program's."""

import csv
import json
import subprocess
import unittest
from pathlib import Path

from harness import PROJECT, BbgTest, shared_data

MODULES = PROJECT / "build" / "answer-peers" / "node_modules"


def ask_peer(peer, questions, *args):
    if not MODULES.exists():
        raise unittest.SkipTest(f"{peer} is not installed; scripts/test.sh installs it")
    command = ["node", Path(__file__).with_name(f"{peer}.mjs"), MODULES, *args]
    return json.loads(subprocess.check_output(command, input=json.dumps(questions).encode(), timeout=300))


def air_routes(table):
    """The rows of "nodes" or "edges", under headers without their `~` and `:type`."""
    with shared_data(f"air-routes/air-routes-latest-{table}.csv").open(newline="", encoding="utf-8") as file:
        header = [name.lstrip("~").split(":")[0] for name in next(csv.reader(file))]
        return list(csv.DictReader(file, header))


class QueryTest(BbgTest):
    """All tests of a class read one repository, which its `fill` method makes."""

    @classmethod
    def setUpClass(cls):
        founder = cls()
        founder.setUp()
        cls.addClassCleanup(founder.doCleanups)
        founder.bbg("init")
        founder.fill()
        cls.repository, cls.trusted_root = founder.folder, founder.root()

    def query(self, text, parameters=None):
        """Its rows as objects. A proof must give the same ones where there is no repository."""
        claim = ["query", text]
        for name, value in (parameters or {}).items():
            claim += ["--param", f"{name}={json.dumps(value)}"]
        rows = self.json_lines(*claim, cwd=self.repository)
        proof = self.folder / "query.proof"
        proof.unlink(missing_ok=True)
        self.bbg("prove", *claim, "-o", proof, cwd=self.repository)
        self.assert_same_rows(self.json("verify", proof, *claim, "--root", self.trusted_root)["rows"], rows)
        return rows

    def assert_same_rows(self, found, expected):
        """Names the first difference, since a diff of thousands of rows would take minutes."""
        for number, (ours, theirs) in enumerate(zip(found, expected)):
            self.assertEqual(ours, theirs, f"in row {number}")
        self.assertEqual(len(found), len(expected))
