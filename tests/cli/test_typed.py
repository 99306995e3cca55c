"""Adding facts with --typed, --type and --base."""

import csv

from harness import BbgTest, shared_data


class Typed(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")

    def add_and_commit(self, *args):
        self.bbg("add", *args)
        self.bbg("commit", "-m", "Add")

    def test_numbers_are_compared_as_numbers(self):
        self.add_and_commit("--typed", self.write("a.csv", "id,n,zip\na,9999,00501\nb,18045,90210\n"))
        self.assertEqual(self.json_lines("query", "?[n, zip] := *n[e, n], *zip[e, zip] :order -n"),
                         [{"n": 18045, "zip": "90210"}, {"n": 9999, "zip": "00501"}])

    def test_type_may_be_repeated(self):
        self.add_and_commit("--type", "n=int", "--type", "on=boolean", self.write("a.csv", "id,n,on,s\na,1,TRUE,2\n"))
        self.assertEqual({fact["a"]: fact["v"] for fact in self.json_lines("checkout")}, {"n": 1, "on": True, "s": "2"})

    def test_a_cell_that_does_not_fit_stages_nothing(self):
        before = self.json("status")
        refused = self.bbg("add", "--typed", self.write("a.csv", "id,n:int\na,1\nb,many\n"), status=2)
        self.assertIn("a.csv:3: 'many' under 'n' is not a whole number", refused.err)
        self.assertIn("takes no --typed", self.bbg("add", "--blob", "--typed", "a.csv", status=2).err)
        self.assertEqual(self.json("status"), before)

    def test_base_keeps_two_documents_apart(self):
        path = self.write("a.ttl", '<> <x:title> "A" .')
        for base in ("https://example.org/a", "https://example.org/b"):
            self.add_and_commit("--base", base, path)
        self.assertCountEqual([fact["e"] for fact in self.json_lines("checkout")], ["https://example.org/a", "https://example.org/b"])

    def test_air_routes_has_the_types_of_its_header(self):
        path = shared_data("air-routes/air-routes-latest-nodes.csv")
        self.add_and_commit("--typed", path)
        with path.open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.DictReader(file) if row["elev:int"]]
        found = self.json_lines("query", "?[e, elev, lat] := *elev[e, elev], *lat[e, lat]")
        self.assertEqual({row["e"]: (row["elev"], row["lat"]) for row in found},
                         {row["~id"]: (int(row["elev:int"]), float(row["lat:double"])) for row in rows})
