"""A job signs with an exported key, from a file or the environment, and people see keys by name."""

from harness import BbgTest


class Keys(BbgTest):
    def setUp(self):
        super().setUp()
        self.public = self.json("key", "new", "job")["public_key"]
        self.secret = self.bbg("key", "export", "job").out
        self.file = self.write("job.key", self.secret)
        self.elsewhere = {"XDG_CONFIG_HOME": str(self.top / "elsewhere")}

    def names(self, **options):
        return [key["name"] for key in self.json_lines("key", "list", **options)]

    def test_a_job_signs_with_one_key_and_stores_none(self):
        from_variable = self.elsewhere | {"BBG_KEY": self.secret.strip()}
        self.bbg("init", env=from_variable)
        self.bbg("ingest", "--replace", "-", stdin="a b 2\n", env=from_variable)
        self.bbg("ingest", "--replace", "-", "--key-file", self.file, stdin="a b 3\n", env=self.elsewhere)
        self.bbg("--key-file", "-", "coin", "create", "TIN", stdin=self.secret.replace("\n", "\r\n"), env=self.elsewhere)
        self.bbg("coin", "mint", "TIN", 5, env=from_variable | {"XDG_CONFIG_HOME": ""})
        self.assertEqual([row["weight"] for row in self.rows("out", "a")], [3])
        self.assertEqual({entry["author"] for entry in self.json_lines("log")}, {self.public})
        self.assertEqual(self.json("key", "show", env=from_variable)["public_key"], self.public)
        self.assertFalse((self.top / "elsewhere").exists())
        self.assertEqual(self.names(), ["job"])

    def test_an_option_wins_over_the_variable(self):
        other = self.json("key", "new", "other")["public_key"]
        variable = {"BBG_KEY": self.bbg("key", "export", "other").out}
        self.assertEqual(self.json("key", "show", env=variable)["public_key"], other)
        for option in (["--key", "job"], ["--key-file", self.file]):
            self.assertEqual(self.json("key", "show", *option, env=variable)["public_key"], self.public)
        self.bbg("key", "show", "--key", "job", "--key-file", self.file, status=2)
        self.assertEqual(self.json("key", "new", env=variable)["name"], "default")

    def test_import_keeps_a_key_private_and_never_replaces_one(self):
        for source in (self.file, "-"):
            self.assertEqual(self.json("key", "import", "copy", source, stdin=self.secret, env=self.elsewhere)["public_key"], self.public)
        self.assertEqual(self.names(env=self.elsewhere), ["copy"])
        self.assertEqual((self.top / "elsewhere/bbg/keys/copy.key").stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.json("key", "export", "copy", env=self.elsewhere)["secret"], self.secret.strip())
        other = self.json("key", "new", "other")["public_key"]
        self.bbg("key", "import", "other", self.file, status=2)
        self.assertEqual(self.json("key", "show", "other")["public_key"], other)

    def test_an_error_shows_no_secret_and_makes_no_key(self):
        line, seed = self.secret.strip(), self.secret.split()[-1]
        results = [self.bbg(*words, status=2) for words in (
            ["key", "export", "default"], ["key", "export", line], ["key", "import", "new", line], ["key", "import", line, self.file],
            ["key", "import", "../new", self.file], ["key", "import", "new", *line.split()], ["init", "--key-file", line],
            ["init", "--key", line], ["init", "--key-file", "missing"], ["init", "--key-file", "/dev/zero"])]
        for text in (seed, line[:-1], line + "0", line.replace(" 1 ", " 2 "), line + "\n" + line, line + " " * 5000):
            results.append(self.bbg("init", env={"BBG_KEY": text}, status=2))
            self.assertIn("BBG_KEY is not a bbg key", results[-1].err)
            results.append(self.bbg("init", "--key-file", self.write("bad.key", text), status=2))
            results.append(self.bbg("key", "import", "new", "bad.key", status=2))
        for result in results:
            self.assertNotIn(seed[:8], result.out + result.err)
        self.assertEqual(self.names(), ["job"])
        self.assertFalse(self.pile.exists())

    def test_people_see_the_names_that_they_gave(self):
        self.bbg("init")
        self.bbg("link", "a", "b", "--key", "job")
        default = self.json("key", "show")["public_key"]
        (self.top / "config/bbg/keys/broken.key").write_text("not a key")

        def authors(*words, **options):
            return [line.split()[1] for line in self.bbg(*words, **options).out.splitlines() if line.startswith("Author:")]

        self.assertEqual(authors("log"), ["job", default])
        self.assertEqual(authors("show"), ["job"])
        self.assertEqual(self.json("show")["author"], self.public)
        for env in (self.elsewhere, {"XDG_CONFIG_HOME": ""}):
            self.assertEqual(authors("log", env=env), [self.public, default])
