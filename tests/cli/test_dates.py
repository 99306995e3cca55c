"""A date names the last first-parent commit of that day or before."""

from datetime import datetime

from harness import BbgTest


def at(time):
    return {"env": {"SOURCE_DATE_EPOCH": str(int(datetime.fromisoformat(time + "+00:00").timestamp()))}}


class Dates(BbgTest):
    def setUp(self):
        super().setUp()
        self.bbg("init", **at("2026-02-10T12:00:00"))
        self.genesis = self.root()
        self.morning, self.midnight, self.next_day = (
            self.ingest(("a", time), **at(time)) for time in ("2026-03-01T08:00:00", "2026-03-01T23:59:59", "2026-03-02T00:00:00"))

    def test_a_day_ends_at_midnight_in_utc(self):
        for date, root in {"2026-02-10": self.genesis, "2026-02-28": self.genesis, "2026-03-01": self.midnight["root"],
                           "2026-03-01~1": self.morning["root"], "2026-03-01T08:00:00Z": self.morning["root"],
                           "2026-03-01T07:59:59Z": self.genesis, "2026-03-02": self.next_day["root"],
                           "9999-12-31": self.next_day["root"]}.items():
            self.assertEqual(self.root("--at", date, env={"TZ": "JST-9"}), root, date)

    def test_a_date_works_wherever_a_commit_does(self):
        self.assertEqual(self.commits("2026-02-28..2026-03-01"), [self.midnight["commit"], self.morning["commit"]])
        self.assertEqual([change["to"] for change in self.json_lines("diff", "2026-03-01", "2026-03-02")], ["2026-03-02T00:00:00"])
        self.assertEqual(self.json("tag", "march", "2026-03-01")["commit"], self.midnight["commit"])

    def test_merged_work_counts_from_the_day_of_the_merge(self):
        self.bbg("switch", "-c", "side", "HEAD~1")
        side = self.ingest(("side", "b"), **at("2026-03-05T00:00:00"))
        self.assertEqual(self.root("--at", "2026-03-06"), side["root"])
        self.bbg("switch", "main")
        merge = self.json("merge", "side", **at("2026-03-09T00:00:00"))
        self.assertEqual(self.root("--at", "2026-03-06"), self.next_day["root"])
        self.assertEqual(self.root("--at", "2026-03-09"), merge["root"])

    def test_a_branch_or_tag_of_that_name_wins(self):
        self.bbg("branch", "2026-03-01", "HEAD")
        self.bbg("tag", "2026-03-02", self.morning["commit"])
        self.assertEqual(self.root("--at", "2026-03-01"), self.next_day["root"])
        self.assertEqual(self.root("--at", "2026-03-02"), self.morning["root"])

    def test_a_date_that_is_too_early_or_does_not_exist_is_an_error(self):
        self.assertIn("2026-02-09 is before the first commit, of 2026-02-10T12:00:00Z", self.bbg("root", "--at", "2026-02-09", status=2).err)
        for date in ("2026-02-30", "2026-13-01", "1969-12-31", "2026-03-01T25:00:00Z", "2026-03-01 08:00"):
            self.assertIn("a date is 2026-01-31", self.bbg("root", "--at", date, status=2).err)
