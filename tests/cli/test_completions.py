"""What `bbg completions` offers. tests/install tries it in real shells."""

import re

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
            "": sorted(help_text.top_commands()),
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
            "prove --security ": ["100", "128"],
            "link a b --valence ": ["-1", "0", "1"],
            "lattice get words cat -b v": ["valency", "verb"],
            "fsck --from ": "files",
            "commit -m ": [],
            "ingest a.csv ": "files",
            "verify ": "files",
            "-C ": "folders",
        })

    def test_a_meaning_follows_each_word_after_a_tab(self):
        for line, expected in {
            "init --hash ": "blake3\tthe default\nhemera\t\n",
            "hash --ha": "--hash\tThe hash suite: blake3 (the default) or hemera\n",
            "get neu": "neuron\tthe totals of the author N\n",
        }.items():
            self.assertEqual(self.bbg("completions", "zsh", "--", *line.split(" ")).out, "words\n" + expected)

    def test_every_option_that_takes_a_file_offers_files(self):
        lines = [" ".join([*command, option, ""]) for command in [(), *help_text.commands()]
                 for option in re.findall(r"^  (?:-\w,)?(--[\w-]+) FILE\b", help_text.text(*command), re.MULTILINE)]
        self.assertIn("link --signal ", lines)
        self.check(dict.fromkeys(lines, "files"))

    def test_the_commands_take_the_choices_that_are_offered(self):
        self.bbg("init")
        self.ingest(("a", "b"))
        for line in ("checkout --format", "export --format", "query ?[a]:=*axon[a,_] --format", "link a b --valence",
                     "hash /dev/null --hash", "ns list --kind", "ns watch --once --concern", "completions",
                     "lattice put words cat gato --branch", "lattice walk words cat --pattern"):
            choices = self.complete(line + " ")
            self.assertGreater(len(choices), 1, line)
            for choice in choices:
                self.bbg(*line.split(), choice)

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
            "key show r": ["release"],
            "key new r": [],
            "coin transfer GOLD 1 r": ["release"],
            "-C mine remote remove ": ["origin"],
            "-C mine remote add ": [],
        })
        self.bbg("-C", "mine", "tag", "v1")
        self.check({"-C mine tag -d ": ["v1"], "-C mine root --at v": ["v1"], "-C mine switch v": []})
