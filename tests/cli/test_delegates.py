"""Links that a team keeps: keys that sign for another neuron."""

from test_records import Records


class Delegates(Records):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.team, self.job = (self.json("key", "new", name) for name in ("team", "job"))
        self.bbg("--key", "team", "key", "allow", self.job["public_key"])

    def as_team(self, *words, **options):
        return self.bbg("--key", "job", *words, "--as", self.team["neuron"], **options)

    def test_a_delegates_links_are_the_neurons(self):
        self.bbg("--key", "team", "ingest", "-", stdin="a b\nb c\n")
        self.assertEqual(self.as_team("ingest", "--replace", "-", stdin="a b\nc d 4\n").err, "")
        self.as_team("link", "d", "e")
        self.as_team("unlink", "a", "b")
        self.bbg("ingest", "-", stdin=self.as_team("signal", "sign", "-", stdin="e f\n").raw)
        self.bbg("--key", "team", "unlink", "d", "e")

        self.assertEqual(self.weights(), {("c", "d"): 4, ("e", "f"): 1})
        self.assertEqual(self.wallet("team"), {("c", "d", 4, 0): 1, ("e", "f", 1, 0): 1})
        self.assertEqual(self.as_team("wallet").out, self.bbg("--key", "team", "wallet").out)
        self.assertEqual([self.wallet("job"), self.rows("neuron", self.job["neuron"])], [{}, []])
        self.assertEqual(self.rows("neuron", self.team["neuron"])[0]["stake"], 5)
        proof = self.bbg("prove", "transition", "HEAD~1").raw
        self.bbg("verify", "-", "transition", "HEAD", "--root", self.root("--at", "HEAD~1"), stdin=proof)
        self.bbg("edgeset", "commit")
        self.assertEqual(len(self.rows("edgeset", "neuron", self.team["neuron"])), 2)
        self.bbg("fsck", "--replay")

    def test_the_list_is_provable_and_a_key_can_be_retired(self):
        claim = ["delegates", self.team["neuron"]]
        answer = self.json("verify", "-", *claim, "--root", self.root(), stdin=self.bbg("prove", *claim).raw)
        self.assertEqual(answer["rows"], [{"neuron": self.team["neuron"], "public_key": self.job["public_key"]}])
        self.assertIn("already allowed", self.bbg("--key", "team", "key", "allow", "job", status=2).err)
        self.as_team("link", "a", "b")
        held_back = self.as_team("signal", "sign", "-", stdin="e f\n").raw

        self.bbg("ingest", "-", stdin=self.bbg("--key", "team", "key", "disallow", "job", "--signal", "-").raw)
        self.assertEqual(self.rows(*claim), [])
        self.assertIn("does not allow", self.as_team("unlink", "a", "b", status=2).err)
        self.assertIn("does not allow", self.bbg("ingest", "-", stdin=held_back, status=2).err)
        self.assertIn("is not allowed", self.bbg("--key", "team", "key", "disallow", "job", status=2).err)
        self.assertEqual(self.wallet("team"), {("a", "b", 1, 0): 1})

    def test_a_merge_does_not_bring_in_links_of_a_retired_key(self):
        self.bbg("switch", "-c", "side")
        self.as_team("link", "a", "b")
        self.bbg("switch", "main")
        self.bbg("--key", "team", "key", "disallow", "job")
        self.assertRegex(self.bbg("merge", "side", status=3).err, "does not allow.*adds 'a' -> 'b'")

    def test_a_delegate_has_no_part_in_private_links(self):
        self.bbg("--key", "team", "link", "a", "b", "--private")
        self.assertEqual(self.as_team("wallet").out, "")
        self.assertIn("no unspent link", self.as_team("unlink", "a", "b", status=2).err)
        self.assertIn("--private", self.as_team("link", "c", "d", "--private", status=2).err)
        signed = self.as_team("signal", "sign", "-", stdin="c d\n").raw
        self.assertIn("cannot be private", self.bbg("ingest", "--private", "-", stdin=signed, status=2).err)
        self.assertIn("already signed", self.as_team("ingest", "-", stdin=signed, status=2).err)

    def test_bad_names_are_refused_and_ones_own_neuron_needs_no_grant(self):
        self.assertIn("neither", self.bbg("key", "allow", "nobody", status=2).err)
        self.assertIn("neither", self.bbg("link", "a", "b", "--as", "nobody", status=2).err)
        self.bbg("--key", "job", "link", "a", "b", "--as", "job")
        self.assertEqual(self.wallet("job"), {("a", "b", 1, 0): 1})

    def test_a_new_key_is_warned_that_it_replaces_nothing(self):
        self.bbg("--key", "team", "ingest", "-", stdin="a b\n")
        self.assertEqual(self.bbg("ingest", "--replace", "-", stdin="x y\n").err, "")
        warning = self.bbg("--key", "job", "ingest", "--replace", "-", stdin="c d\na b\n").err
        self.assertRegex(warning, "'a' -> 'b'.*add up.*--as")
        self.assertEqual(self.bbg("--key", "job", "ingest", "--replace", "-", stdin="a b\n").err, "")
