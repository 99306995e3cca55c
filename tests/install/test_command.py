"""The installed command does its job, and finds the libraries that it loads on first use."""

import json
import re
import shutil

from installed import SHARE, InstalledTest


class Command(InstalledTest):
    def test_the_main_job(self):
        root, proof = self.prove_users_of_libc6()
        shutil.rmtree(self.folder / ".bbg")
        rows = self.json("verify", "-", "in", "libc6", "--root", root, stdin=proof)["rows"]
        self.assertLessEqual({"bash", "curl", "git"}, {row["from"] for row in rows})
        self.bbg("verify", "-", "in", "libc6", "--root", root, stdin=proof.replace(b"curl", b"lruc"), status=1)

    def test_rdf_serving_and_cloning(self):
        self.bbg("init")
        self.bbg("add", self.write("facts.nt", '<urn:curl> <urn:size> "1" .\n'))
        self.bbg("commit", "-m", "Add a fact")
        with self.start("serve", "--listen", "127.0.0.1:0") as server:
            try:
                [url] = re.findall(r"http://127\.0\.0\.1:\d+", server.stdout.readline().decode())
                self.bbg("clone", url, self.top / "copy")
            finally:
                server.terminate()
        self.assertEqual(self.root(cwd=self.top / "copy"), self.root())

    def test_schemas(self):
        schemas = SHARE / "bbg" / "schemas"
        self.assertIn("CREATE TABLE", (schemas / "nameservice.sql").read_text())
        self.assertIn("$schema", json.loads((schemas / "output" / "verify.json").read_text()))
