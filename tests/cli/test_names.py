"""`bbg ns`, and how a repository keeps its own nameservice."""

import base64
import json
import os
import shutil
import sqlite3
import uuid
from contextlib import closing

from network import TOKEN, NetworkTest, Reply, Request


def content_id(handle):
    return "b" + base64.b32encode(bytes.fromhex("01551e20" + handle)).decode().lower().rstrip("=")


class NamesTest(NetworkTest):
    def show(self, address="work:main", *options):
        return self.json("ns", *options, "show", address)

    def news(self, *options):
        changes = self.json_lines("ns", "watch", "--once", "--since", self.top / "seen.json", *options)
        return [(change["address"], change["concern"], change["v"]) for change in changes]


class OwnNames(NamesTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.database = self.folder / ".bbg/names.sqlite"

    def stored_watermarks(self):
        """Without running bbg, which would heal them."""
        with closing(sqlite3.connect(self.database)) as database:
            return dict(database.execute("SELECT concern, watermark FROM concern WHERE address = 'work:main'"))

    def test_commits_move_the_head_and_the_index(self):
        self.assertEqual([self.show()[key] for key in ("commit_t", "commit", "index_t", "index", "status_v")], [0, None, 0, None, 1])
        self.assertEqual(self.bbg("ns", "show", "work:unknown", status=1).out, "")
        self.ingest(("a", "b"))
        commit = self.commit_facts({"id": "x", "y": 1})["commit"]
        self.assertEqual(self.stored_watermarks(), {"head": 2, "index": 2})
        self.assertEqual(self.show()["commit"], {"id": content_id(commit), "t": 2})
        built = self.show()["index"]["default"]
        self.bbg("reindex")
        self.assertEqual((built["rev"], self.show()["index"]["default"]), (0, built | {"rev": 1}))
        self.bbg("clone", ".", self.top / "copy")
        self.assertEqual(self.json("ns", "show", "work", cwd=self.top / "copy")["commit"], self.show()["commit"])

    def test_the_index_waits_for_its_lease(self):
        at = lambda time: {"env": {"SOURCE_DATE_EPOCH": str(time)}}
        self.bbg("ns", "lock", "acquire", "work:main", "--holder", "other", "--ttl", 60, **at(1000))
        self.bbg("ns", "lock", "acquire", "work:main", "--holder", "third", status=3, **at(1059))
        self.ingest(("a", "b"), **at(1059))
        self.assertIn("'other'", self.bbg("reindex", status=3, **at(1059)).err)
        self.assertEqual(self.stored_watermarks(), {"head": 1, "status": 2})
        self.bbg("reindex", **at(1060))
        self.assertEqual((self.show()["index_t"], self.show()["status"]), (1, {"state": "ready"}))

    def test_a_commit_ends_an_expired_lease_and_keeps_other_graphs(self):
        self.bbg("ns", "lock", "acquire", "work", "--holder", "crashed", env={"SOURCE_DATE_EPOCH": "1000"})
        self.bbg("ns", "push", "work", "index", "--value", 1, "--payload", '{"audit": null}', "--expect", 0)
        self.ingest(("a", "b"))
        self.assertEqual((self.show()["status"], sorted(self.show()["index"])), ({"state": "ready"}, ["audit", "default"]))

    def test_the_pile_wins(self):
        self.ingest(("a", "b"))
        old_pile, old_database = self.pile.read_bytes(), self.database.read_bytes()
        first = self.show()["commit"]
        second = {"id": content_id(self.ingest(("a", "c"))["commit"]), "t": 2}
        self.news()
        self.database.write_bytes(old_database)  # As after a crash just before it was written.
        self.assertEqual(self.show()["commit"], second)
        self.database.unlink()
        self.assertEqual((self.show()["commit"], self.show()["index_t"], self.news()), (second, 2, []))

        push = ["ns", "push", "work", "head", "--value", 9, "--payload", "{}", "--fast-forward"]
        self.assertEqual(self.json(*push, status=3)["actual"], {"v": 2, "payload": second})
        self.bbg("ns", "retract", "work", status=3)
        self.bbg("ns", "push", "work", "config", "--value", 1, "--payload", '{"kept": true}', "--expect", 0)
        self.pile.write_bytes(old_pile)  # As from a backup.
        self.assertEqual((self.show()["commit"], self.show()["config"]), (first, {"kept": True}))
        self.assertIn(("work:main", "head", 1), self.news())

    def test_a_damaged_database_stops_no_commit(self):
        self.database.write_bytes(b"not a database" * 100)
        self.assertIn("nameservice was not updated", self.bbg("ingest", "-", stdin="a b").err)
        self.assertIn("move it away", self.bbg("ns", "list", status=4).err)
        self.database.unlink()
        self.assertEqual(self.show()["commit_t"], 1)

    def test_a_branch_made_again_is_news_to_a_watcher(self):
        self.ingest(("a", "b"))
        self.bbg("switch", "-c", "topic")
        self.ingest(("a", "c"))
        self.assertEqual((self.show()["branches"], self.show("work:topic")["bp_source"]), (1, "main"))
        self.assertEqual(self.news("work:topic", "--concern", "head"), [("work:topic", "head", 2)])
        self.bbg("switch", "main")
        self.bbg("branch", "-d", "topic")
        self.assertEqual((self.show()["branches"], self.show("work:topic")["status"]["state"]), (0, "retracted"))
        self.bbg("branch", "topic")
        self.assertEqual(self.news("work:topic", "--concern", "head"), [("work:topic", "head", 1)])
        self.bbg("branch", "-d", "topic")
        self.database.unlink()
        self.assertEqual(self.news("work:topic", "--concern", "head"), [("work:topic", "head", 0)])
        self.assertEqual(self.news("work:topic", "--concern", "head"), [])

    def test_a_watch_keeps_running_and_takes_plain_watermarks(self):
        self.ingest(("a", "b"))
        (self.top / "seen.json").write_text('{"subscriptions": {"work:main": {"commit_t": 1, "status_v": 1}}}')
        self.assertEqual(self.news(), [("work:main", "index", 1)])
        with self.start("ns", "watch", "--kind", "ledger", "--concern", "head") as watch:
            try:
                for t in (1, 2, 3):
                    self.assertEqual(json.loads(watch.stdout.readline())["commit_t"], t)
                    self.database.unlink()
                    self.ingest(("a", "b"))
            finally:
                watch.kill()

    def test_a_lone_pile_shows_its_ledgers_and_takes_no_write(self):
        self.ingest(("a", "b"))
        lone = shutil.copy(self.pile, self.top / "lone.pile")
        self.assertEqual(self.show("work", "--pile", lone)["commit"], self.show()["commit"])
        self.bbg("--pile", lone, "ns", "create", "x", status=2)

    def test_records_go_to_and_from_origin(self):
        self.bbg("init", "--bare", self.top / "hub")
        self.bbg("remote", "add", "origin", self.serve(self.top / "hub"))
        self.env |= {"BBG_TOKEN": TOKEN}
        self.ingest(("a", "b"))
        self.bbg("push")
        self.bbg("ns", "create", "search", "--source-type", "f:Bm25Index", "--depends", "work", "--depends", "other:x")
        self.bbg("ns", "upstream", "push")
        self.assertEqual(self.show("search", "--ns", "origin")["dependencies"], ["work:main", "other:x"])
        config = ["push", "search", "config", "--fast-forward", "--value"]
        self.bbg("ns", "--ns", "origin", *config, 2, "--payload", '"forwarded"')
        self.assertEqual(self.show("search")["config_v"], 0)
        self.bbg("ns", *config, 1, "--payload", '"local"')
        self.bbg("ns", "upstream", "push", status=3)
        self.assertEqual(self.json_lines("ns", "upstream", "pull", "--force"), [{"address": "search:main", "concern": "config", "result": "updated"}])
        self.assertEqual(self.show("search")["config"], "forwarded")

    def test_only_commits_move_the_heads_of_an_upstream_repository(self):
        self.ingest(("a", "b"))
        hub = self.top / "hub"
        self.bbg("clone", "--bare", ".", hub)
        self.ingest(("a", "c"))
        self.bbg("branch", "topic")
        self.assertEqual(self.bbg("ns", "upstream", "push", hub, "--force").out, "")
        self.assertEqual(self.bbg("ns", "upstream", "pull", self.folder, cwd=hub).out, "")
        self.assertEqual([(each["branch"], each["commit_t"], each["index_t"]) for each in self.json_lines("ns", "list", cwd=hub)], [("main", 1, 1)])

        plain = self.top / "plain"
        self.bbg("ns", "upstream", "push", plain)
        self.bbg("ns", "--ns", plain, "push", "work", "config", "--value", 1, "--payload", "{}", "--expect", 0)
        self.bbg("ns", "upstream", "pull", plain)
        self.database.unlink()
        self.assertEqual(self.bbg("ns", "upstream", "push", plain).out, "")
        self.assertEqual([self.show("work", "--ns", plain)[key] for key in ("commit_t", "config")], [2, {}])

    def test_bad_usage_exits_2(self):
        push = ["push", "work", "config", "--value", 1]
        self.write("seen.json", "[1]")
        for args in (["show", "a\n:b"], ["show", ":"], ["list", "--kind", "x"], ["create", "x", "--depends", "work"], ["create", "x:y", "--from", "z"],
                     [*push, "--payload", "{}"], [*push, "--payload", "{", "--expect", 0], [*push, "--expect", 0],
                     [*push, "--payload", "{}", "--expect", 0, "--fast-forward"], ["lock", "acquire", "work"],
                     ["lock", "acquire", "work", "--holder", "h", "--ttl", 0], ["watch", "--once", "--since", "seen.json"],
                     ["--ns", "ftp://127.0.0.1/x", "list"], ["--ns", "seen.json", "list"], ["upstream", "push"],
                     ["upstream", "push", "orign"]):
            with self.subTest(args):
                self.assertEqual(self.bbg("ns", *args, status=2).out, "")


class OtherBackends(NamesTest):
    def exercise(self, url):
        """Needs no repository."""
        address = "../x:a'b"
        push = ["ns", "--ns", url, "push", address, "head", "--value"]
        self.assertEqual(self.json(*push, 1, "--payload", "{}", "--expect", 0, status=3)["actual"], None)
        self.bbg("ns", "--ns", url, "create", address)
        self.bbg("ns", "--ns", url, "create", address, status=3)
        self.assertEqual(self.bbg(*push, 1, "--payload", "-", "--expect", 0, stdin='{"id": "a"}').out, '{"result":"updated"}\n')
        lost = json.loads(self.bbg(*push, 2, "--payload", "{}", "--expect", 1, "--expect-payload", '{"id": "b"}', status=3).out)
        self.assertEqual((lost["result"], lost["actual"]), ("conflict", {"v": 1, "payload": {"id": "a"}}))
        self.assertEqual(self.bbg("ns", "list", "--ns", url).out, f"{address}\tledger\tready\t1\n")
        return push

    def test_sqlite_and_files(self):
        for url in ("names.sqlite", "sqlite://names", "./folder", f"file://{self.folder}/other"):
            self.exercise(url)
        self.assertEqual(os.listdir(self.folder / "folder/ns@v2/%2E.%2Fx"), ["a%27b.json"])

    def test_a_watch_outlasts_an_outage(self):
        self.bbg("init")
        self.ingest(("a", "b"))
        proxy = self.proxy_to(self.serve(self.folder))
        proxy.intercept("POST", "watch", lambda _: Reply(502), times=1, after=1)
        with self.start("ns", "--ns", proxy.url, "watch", "--concern", "head", env={"BBG_RETRIES": "0"}) as watch:
            try:
                self.assertEqual(json.loads(watch.stdout.readline())["v"], 1)
                self.assertIn(b"trying again", watch.stderr.readline())
                self.ingest(("a", "c"))
                self.assertEqual(json.loads(watch.stdout.readline())["v"], 2)
            finally:
                watch.kill()

    def test_s3_learns_the_outcome_of_an_unanswered_write(self):
        proxy = self.use_cloud("BBG_TEST_S3")
        push = self.exercise(f"s3://bbg-test/{uuid.uuid4().hex}")

        def lose_reply_and_be_overtaken(request):
            proxy.forward(request)
            self.bbg(*push, 3, "--payload", "{}", "--expect", 2)
            return Reply(500)

        proxy.intercept("PUT", ".json", lose_reply_and_be_overtaken, times=1)
        self.bbg(*push, 2, "--payload", "{}", "--expect", 1)
        self.assertEqual(proxy.count("PUT", ".json"), 2)

    def test_dynamodb_has_an_item_for_each_concern_and_survives_throttling(self):
        proxy, table = self.use_cloud("BBG_TEST_DYNAMODB"), uuid.uuid4().hex
        push = self.exercise(f"dynamodb://{table}")
        headers = proxy.requests[0].headers | {"x-amz-target": "DynamoDB_20120810.Scan"}
        del headers["content-length"]
        items = {item["sk"]["S"]: item for item in proxy.forward(Request("POST", "/", headers, json.dumps({"TableName": table}).encode())).json["Items"]}
        self.assertEqual(sorted(items), ["config", "head", "index", "meta", "status"])
        self.assertEqual([items["head"][key] for key in ("pk", "schema", "commit_t", "commit")],
                         [{"S": "../x:a'b"}, {"N": "2"}, {"N": "1"}, {"M": {"id": {"S": "a"}}}])

        troubles = {
            "Query": lambda _: Reply(400, b'{"__type": "x#ProvisionedThroughputExceededException"}'),
            "BatchGetItem": lambda request: Reply(200, json.dumps({"UnprocessedKeys": json.loads(request.body)["RequestItems"]}).encode()),
            "PutItem": proxy.lose_reply,
        }
        proxy.rule = lambda request: troubles.pop(request.headers["x-amz-target"].split(".")[1], proxy.forward)(request)
        self.bbg(*push, 2, "--payload", "{}", "--expect", 1)
        self.assertEqual(troubles, {})
