"""Tests of the installation that holds the binary in BBG. scripts/test-install.sh runs them."""

import os
import subprocess
from pathlib import Path

from harness import BINARY, BbgTest

PREFIX = Path(BINARY).parents[1]
SHARE = PREFIX / "share"
EXAMPLES = SHARE / "doc" / "bbg" / "examples"


class InstalledTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.assertNotEqual(os.geteuid(), 0)
        self.env |= {"HOME": str(self.top), "LANG": "C.UTF-8"}

    def tool(self, *command, stdin=b"", status=0):
        result = subprocess.run(command, cwd=self.folder, env=self.env, input=stdin, capture_output=True, check=False)
        printed = (result.stdout + result.stderr).decode()
        self.assertEqual(result.returncode, status, printed)
        return printed

    def prove_users_of_libc6(self):
        self.bbg("init")
        self.bbg("ingest", EXAMPLES / "packages.csv")
        return self.root(), self.bbg("prove", "in", "libc6").raw
