"""The README's first command."""

import os
import shutil
import subprocess

from harness import BINARY, PROJECT, BbgTest


class Demo(BbgTest):
    def run_demo(self, path):
        demo = subprocess.run(
            [PROJECT / "scripts" / "demo.sh"], env=self.env | {"BBG": BINARY, "PATH": path},
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False,
        )
        self.assertEqual(demo.returncode, 0, demo.stdout)
        self.assertRegex(demo.stdout, r"\.\.\. ([1-9]\d*) rows in all; the input has \1\n")
        self.assertIn("its witness for axons_in does not hash to the root", demo.stdout)
        return demo.stdout

    def test_on_this_machines_packages(self):
        self.run_demo(os.environ["PATH"])

    def test_on_the_bundled_graph(self):
        for tool in "bash cp cut dirname grep head mkdir mktemp python3 rm wc".split():
            (self.folder / tool).symlink_to(shutil.which(tool, path=os.defpath))
        self.assertIn("28 links", self.run_demo(str(self.folder)))
