"""Coins, cards, names and locations."""

import random

from harness import BbgTest


class Assets(BbgTest):
    def found(self, *options):
        self.bbg("init", *options)
        self.me = self.json("key", "show")["neuron"]
        self.alice = self.json("key", "new", "alice")["neuron"]

    def proved(self, *claim):
        answer = self.json("verify", "-", *claim, "--root", self.root(), stdin=self.bbg("prove", *claim).raw)
        self.assertEqual(answer, self.json("get", *claim))
        return answer["rows"]

    def assert_refused(self, cause, *command):
        root = self.root()
        self.assertIn(cause, self.bbg(*command, status=2).err)
        self.assertEqual(self.root(), root)

    def balance(self, key):
        return sum(each["amount"] for each in self.json_lines("--key", key, "wallet") if each["kind"] == "coins")

    def test_coins_keep_to_their_authority_and_cap(self):
        self.found()
        coin = self.json("coin", "create", "GOLD", "--cap", 100)["coin"]
        self.assert_refused("already exists", "--key", "alice", "coin", "create", "GOLD")
        self.assert_refused("may mint", "--key", "alice", "coin", "mint", "GOLD", 1)
        self.assert_refused("no coin", "coin", "mint", "LEAD", 1)
        self.bbg("coin", "mint", "GOLD", 40)
        self.bbg("coin", "mint", coin, 50, self.me)
        self.assert_refused("has 90", "coin", "transfer", "GOLD", 2**64 - 1, "alice")
        self.assert_refused("neither a neuron", "coin", "transfer", "GOLD", 1, "nobody")
        self.bbg("coin", "transfer", "GOLD", 45, self.alice)
        self.bbg("--key", "alice", "coin", "bridge", "GOLD", 5)
        self.assert_refused("only 10", "coin", "mint", "GOLD", 11)
        self.assertEqual([self.balance("default"), self.balance("alice")], [45, 40])
        expected = {"symbol": "GOLD", "coin": coin, "supply": 85, "burned": 5, "cap": 100, "authority": self.me}
        self.assertEqual([self.proved("coin", "GOLD"), self.proved("coin", coin), self.json_lines("coin", "list")], [[expected]] * 3)
        self.assertEqual(self.proved("neuron", self.alice)[0]["focus"], 5)

    def test_a_staked_repository_has_only_the_focus_that_was_bridged(self):
        self.found("--staked")
        self.assert_refused("coin bridge", "link", "a", "b")
        self.bbg("--key", "alice", "coin", "create", "FAKE")
        self.bbg("--key", "alice", "coin", "mint", "FAKE", 9)
        self.assert_refused("founder", "--key", "alice", "coin", "bridge", "FAKE", 9)
        self.bbg("coin", "create", "GOLD")
        self.bbg("coin", "mint", "GOLD", 10)
        self.bbg("coin", "bridge", "GOLD", 10)
        self.bbg("link", "a", "b", "--amount", 7)
        for options in ([], ["--private"]):
            self.assert_refused("has 3", "link", "a", "c", "--amount", 4, *options)
        self.bbg("ingest", "--replace", "-", stdin="a c 9\n")

        self.bbg("branch", "side")
        self.bbg("link", "x", "y")
        self.bbg("switch", "side")
        self.bbg("link", "x", "z")
        self.assertIn("has 0", self.bbg("merge", "main", status=3).err)
        self.assertEqual(self.proved("ledger")[0]["issued_focus"], 10)

    def test_a_card_has_one_owner(self):
        self.found()
        card = self.json("card", "mint", "A picture", "--metadata", "oil")["card"]
        self.assert_refused("already exists", "--key", "alice", "card", "mint", card)
        self.assert_refused("belongs to", "--key", "alice", "card", "transfer", card, "alice")
        self.assert_refused("4096", "card", "mint", "x" * 4097)
        self.bbg("card", "transfer", "A picture", "alice")
        expected = {"content": "A picture", "card": card, "owner": self.alice, "metadata": "oil"}
        self.assertEqual([self.proved("card", card), self.json_lines("card", "list")], [[expected]] * 2)

    def test_a_name_is_a_card_and_can_be_proved_unclaimed(self):
        self.found()
        self.assertEqual(self.proved("name", "stable"), [])
        self.bbg("name", "resolve", "stable", status=1)
        self.bbg("branch", "side")
        self.bbg("name", "set", "stable", "v1")
        self.assert_refused("belongs to", "--key", "alice", "name", "set", "stable", "v2")
        self.bbg("name", "transfer", "stable", "alice")
        self.bbg("--key", "alice", "name", "set", "stable", "v2")
        self.assertEqual(self.bbg("name", "resolve", "stable").out, "v2\n")
        self.assertEqual(self.bbg("name", "prove", "stable").raw, self.bbg("prove", "name", "stable").raw)
        (name,) = self.proved("name", "stable")
        self.assertEqual(self.proved("card", name["card"])[0]["owner"], self.alice)

        self.bbg("switch", "side")
        self.bbg("--key", "alice", "name", "set", "stable", "mine")
        self.assertIn("belongs to", self.bbg("merge", "main", status=3).err)

    def test_a_box_holds_exactly_the_latest_claims_in_it(self):
        self.found()
        draw, places = random.Random(1), {}
        latitudes, longitudes = [-90, -1.5, -1, -0.0000001, 0, 0.5, 1, 90], [-180, -179.5, -0.25, 0, 179.9999999, 180]
        for number in range(12):
            neuron = self.json("key", "new", f"key{number}")["neuron"]
            places[neuron] = (draw.choice(latitudes), draw.choice(longitudes))
            self.bbg("--key", f"key{number}", "location", "set", *(f"{x:.7f}" for x in places[neuron]), "--signal", f"{number}.signal")
        self.bbg("--key", "key0", "location", "set", 0.5, 0.5, env={"SOURCE_DATE_EPOCH": "1"})
        self.bbg("ingest", *self.folder.glob("*.signal"))
        self.bbg("--key", "key1", "location", "set", 0.5, 0.5, env={"SOURCE_DATE_EPOCH": "1"})

        for _ in range(10):
            (south, north), (west, east) = sorted(draw.sample(latitudes, 2)), draw.sample(longitudes, 2)
            inside = lambda lon: west <= lon <= east if west <= east else not east < lon < west
            expected = {id: place for id, place in places.items() if south <= place[0] <= north and inside(place[1])}
            box = [f"{x:.7f}" for x in (south, west, north, east)]
            self.assertEqual({row["neuron"]: (row["lat"], row["lon"]) for row in self.proved("locations", *box)}, expected)
        self.assertEqual(len(self.json("location", "within", -90, -180, 90, 180)["rows"]), 12)
        self.assertEqual(self.proved("location", neuron)[0]["lat"], places[neuron][0])
        for latitude in ("90.0000001", "1.00000001", "47,5", "1e1", "."):
            self.assert_refused("not a latitude", "location", "set", latitude, 0)
