"""The guides work as they are written."""

import os
import re
import subprocess
import unittest

from harness import BINARY, PROJECT, BbgTest


class Guides(BbgTest):
    def run_guide(self, name):
        script = "".join(re.findall(r"```sh\n(.*?)```", (PROJECT / "docs" / name).read_text(), re.DOTALL))
        (self.top / "bin").mkdir()
        (self.top / "bin" / "bbg").symlink_to(BINARY)
        env = self.env | {"PATH": f"{self.top / 'bin'}:{self.env['PATH']}"}
        command = ["bash", "-euo", "pipefail", "-c", script]
        result = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_getting_started(self):
        self.assertIn("\ncurl\ngit\n", self.run_guide("getting-started.md"))

    def test_facts(self):
        printed = self.run_guide("facts.md")
        self.assertIn("fix-1\tcorrects\tAUS\n", printed)
        self.assertTrue(printed.endswith("ZRH,Zürich,3\nAUS,Austin,2\n"))

    def test_queries(self):
        self.assertRegex(self.run_guide("queries.md"), "(?s)\np,size\ncurl,1\ngit,44\n.*\ntig\nNothing needs the old library\n")

    def test_archives(self):
        self.assertRegex(self.run_guide("archives.md"), "\ncurl\tTransfers data by URL\ngit\tA fast, .* system\n$")

    @unittest.skipUnless(os.path.exists("/usr/share/wordnet/data.noun") and not os.environ.get("BBG_SANITIZE"),
                         "it needs wordnet-base and dict-freedict-eng-spa, and a release build")
    def test_search(self):
        printed = self.run_guide("search.md")
        self.assertRegex(printed, r"Built 'glosses:main' to t 1: 117659 new values.*\nn14915184\t")
        for line in ("husky\t", "ice\t1.0\tspanish\thielo\tmodifier\n", "the coldest season of the year;", "brick\t"):
            self.assertIn("\n" + line, printed)

    def test_edgesets(self):
        self.assertIn("\n[2,2,3]\n2\t2\n", self.run_guide("edgesets.md"))

    def test_remotes(self):
        self.assertEqual(self.run_guide("remotes.md").count("\tlibc6\t1\n"), 4)

    def test_server(self):
        self.assertRegex(self.run_guide("server.md"), 'libc6\n{"result":"updated"}\n.*\n2\n$')

    def test_nameservice(self):
        self.assertTrue(self.run_guide("nameservice.md").endswith("search:main\tconfig\tupdated\n"))

    def test_links(self):
        printed = self.run_guide("links.md")
        self.assertIn("link\tgit\tlibc6\t50\t50\nlink\tvim\tlibc6\t20\t20\n", printed)
        self.assertIn("private\tbest-drink\ttea\t5\t5\n", printed)

    def test_assets(self):
        self.assertRegex(self.run_guide("assets.md"), '(?s)"supply":80,"burned":20.*\ntea\n.*"rows":\\[\\].*\t47.3769\t8.5417\t')

    def test_lattice(self):
        self.assertRegex(self.run_guide("lattice.md"), "(?s)\ndog\tn\tperro\n.*\nv\trun\n.*\nfelino\tpequeño\n.*Grafted 9 records")

    def test_nouns(self):
        self.assertIn("\n[[1 2] word:7 1 2]\nword:7\n", self.run_guide("nouns.md"))

    def test_history(self):
        self.assertIn("~ a -> b: weight 5 to 1\n", self.run_guide("history.md"))
