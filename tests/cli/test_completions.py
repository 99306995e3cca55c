"""What `bbg completions` offers. tests/install tries it in real shells."""

import help_text
from harness import PROJECT, BbgTest


class Completions(BbgTest):
    def complete(self, line):
        result = self.bbg("completions", "bash", "--", *line.split(" "))
        self.assertEqual(result.err, "")
        kind, *rows = result.out.splitlines()
        return sorted(row.split("\t")[0] for row in rows) if kind == "words" else kind

    def check(self, expected):
        self.assertEqual({line: self.complete(line) for line in expected}, expected)

    def test_scripts(self):
        for shell in ("bash", "fish", "zsh"):
            self.assertEqual(self.bbg("completions", shell).out, (PROJECT / "completions" / f"bbg.{shell}").read_text())
        self.assertIn("bash, zsh or fish", self.bbg("completions", "csh", status=2).err)
        self.bbg("completions", "bash", "--json", status=2)

    def test_commands_options_and_claims(self):
        self.check({
            "": sorted(help_text.listed("Commands")),
            "--json ns --ns URL ": sorted(help_text.listed("Commands", "ns")),
            "verify a.proof ": sorted(help_text.claims()),
            "prove -o out ed": ["edge", "edgeset"],
            "prove in ": [],
            "ns list --t": ["--threads", "--token-file"],
            "--v": ["--version"],
            "root --v": [],
            "link -- --": [],
            "nonsense ": [],
        })

    def test_choices_and_files(self):
        self.check({
            "init --hash ": ["blake3", "hemera"],
            "checkout --format ": ["csv", "facts", "nt", "succinct", "tribles"],
            "export --format=d": ["--format=dot"],
            "source create --type ": ["bm25", "hnsw", "lattice"],
            "ns list --kind ": ["graph_source", "ledger"],
            "ns lock ": ["acquire", "refresh", "release"],
            "commit -m ": [],
            "ingest a.csv ": "files",
            "verify ": "files",
            "-C ": "folders",
        })

    def test_names_in_a_repository(self):
        self.check({"switch ": [], "-C missing merge ": [], "push ": []})
        self.bbg("init", "team")
        self.bbg("clone", "team", "mine")
        self.bbg("-C", "mine", "branch", "fix")
        self.bbg("key", "new", "release")
        self.check({
            "-C mine switch ": ["fix", "main"],
            "-C mine diff main ": ["HEAD", "fix", "main", "origin/main"],
            "-C mine log main...f": ["main...fix"],
            "-C mine log ^o": ["^origin/main"],
            "-C mine push ": ["origin"],
            "-C mine push origin f": ["fix"],
            "-C mine lattice get words cat --branch f": [],
            "--pile=team/.bbg/data.pile root --at m": ["main"],
            "--key r": ["release"],
        })
