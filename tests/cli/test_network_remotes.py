"""Clone, fetch and push through `bbg serve` and through S3, also when the other side or the network fails."""

import json
import os
import random
import shutil
import ssl
import subprocess
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor

import zstandard
from network import TOKEN, NetworkTest, Reply, Request, hang_up, send
from reference.blake3 import blake3

BOMB = b"bbg-bundle\x01" + zstandard.compress(bytes(1 << 28))


class Remotes:
    """What holds for any remote. A subclass gives `url`, `proxy`, and the requests that move bundles and heads."""

    def publish(self):
        self.bbg("init")
        self.ingest(("a", "b"))
        self.bbg("remote", "add", "origin", self.url)
        self.bbg("push")

    def clone(self, name, **options):
        self.bbg("clone", self.url, self.top / name, **options)
        return self.top / name

    def commit_large_file(self):
        """It takes four bundles, beside those of the commit."""
        self.bbg("add", "--blob", self.write("large", random.Random(1).randbytes(13 << 20)))
        self.bbg("commit", "-m", "Large")

    def kill_at(self, request, after, *command):
        reached, killed = threading.Event(), threading.Event()
        self.proxy.intercept(*request, lambda _: reached.set() or killed.wait(60) and None, times=1, after=after)
        with self.start(*command) as process:
            self.assertTrue(reached.wait(120))
            process.kill()
        killed.set()

    def test_clone_push_and_conflict(self):
        other = self.clone("other")
        self.assert_intact(other, self.root())
        self.ingest(("a", "c"), cwd=other)
        self.commit_facts({"id": "x", "text": "long " * 50}, cwd=other)
        self.assertEqual(self.json("push", cwd=other)["result"], "pushed")
        self.assertEqual(self.json("push", cwd=other)["result"], "up-to-date")
        self.ingest(("a", "d"))
        self.assertEqual(self.json("push", status=3)["result"], "conflict")
        self.bbg("pull")
        self.bbg("push")
        self.assertLess(self.json("fetch", cwd=other)["blobs"], 15)
        self.bbg("pull", cwd=other)
        self.assert_intact(other, self.root())
        self.assertEqual(sorted(row["to"] for row in self.rows("out", "a", cwd=self.clone("third"))), ["b", "c", "d"])
        self.assertEqual(self.json("ns", "--ns", "origin", "show", "work")["commit"], self.json("ns", "show", "work")["commit"])

    def test_branches_that_start_anywhere_arrive_whole(self):
        other = self.clone("other")
        for number in range(3):
            self.ingest(("a", str(number)))
        self.bbg("push")
        self.bbg("branch", "old/one", "HEAD~2")
        self.bbg("switch", "-c", "side", "HEAD~1")
        self.ingest(("side", "b"))
        for branch in ("old/one", "side"):
            self.bbg("push", "origin", branch)
        self.bbg("fetch", cwd=other)
        fresh = self.clone("fresh")
        for branch in ("main", "old/one", "side"):
            self.assertEqual({self.root("--at", f"origin/{branch}", cwd=place) for place in (other, fresh)}, {self.root("--at", branch)})

    def test_a_push_that_loses_at_the_last_moment_conflicts(self):
        other = self.clone("other")
        self.ingest(("a", "first"), cwd=other)
        self.ingest(("a", "second"))

        def let_the_other_in(request):
            self.bbg("push", cwd=other)
            return self.proxy.forward(request)

        self.proxy.intercept(*self.moving_head, let_the_other_in, times=1)
        self.bbg("push", status=3)
        self.assert_intact(self.clone("fresh"), self.root(cwd=other))

    def test_racing_pushes_lose_nothing(self):
        def work(place):
            self.ingest((place.name, "hub"), cwd=place)
            while (status := self.bbg("push", cwd=place, status=None).status) != 0:
                self.assertEqual(status, 3)
                self.bbg("pull", cwd=place)

        with ThreadPoolExecutor(6) as pool:
            list(pool.map(work, [self.clone(f"clone-{number}") for number in range(6)]))
        self.assertEqual([row["weight"] for row in self.rows("in", "hub", cwd=self.clone("fresh"))], [1] * 6)

    def test_an_unrelated_history_is_refused(self):
        self.bbg("init", "stranger")
        self.ingest(("x", "y"), cwd=self.folder / "stranger")
        self.bbg("-C", "stranger", "remote", "add", "origin", self.url)
        self.assertIn("unrelated", self.bbg("-C", "stranger", "push", status=2).err)

    def test_throttling_and_lost_replies_are_survived(self):
        self.ingest(("a", "c"))
        self.proxy.intercept(*self.moving_head, self.proxy.lose_reply, times=1)
        self.assertEqual(self.json("push")["result"], "pushed")
        self.ingest(("a", "d"))
        self.proxy.intercept(*self.moving_head, lambda _: Reply(503, b"<Code>SlowDown</Code>"), times=2)
        self.assertEqual(self.json("push")["result"], "pushed")
        self.proxy.intercept("GET", "/", lambda _: Reply(429), times=3)
        self.assert_intact(self.clone("fresh"), self.root())

    def test_pushing_again_finishes_a_push_whose_outcome_was_never_learned(self):
        self.ingest(("a", "c"))

        def go_down(request):
            self.proxy.rule = hang_up
            self.proxy.forward(request)

        self.proxy.intercept(*self.moving_head, go_down)
        self.bbg("push", status=4)
        self.proxy.be_honest()
        self.assertEqual(self.json("push")["result"], "up-to-date")
        self.assertEqual((self.json("status")["ahead"], self.json("ns", "--ns", "origin", "show", "work")["commit_t"]), (0, 2))

    def test_a_killed_clone_can_be_run_again(self):
        (self.top / "empty").mkdir()
        for name in ("empty", "new"):
            self.kill_at(("GET", "/"), 0, "clone", self.url, self.top / name)
            self.assert_intact(self.clone(name), self.root())
        self.assertEqual(list(self.top.rglob(".bbg-clone*")), [])
        self.assertIn("limit of 1000 bytes", self.bbg("clone", self.url, "large", env={"BBG_MAX_DOWNLOAD": "1000"}, status=4).err)

    def test_a_push_killed_midway_changes_nothing_and_resumes(self):
        before = self.root()
        self.commit_large_file()
        for request, after in ((self.sending_bundle, 2), (self.moving_head, 0)):
            self.kill_at(request, after, "push")
            self.assert_intact(self.clone(f"after-{after}"), before)
        self.proxy.be_honest()
        self.bbg("push")
        self.assertLessEqual(self.proxy.count(*self.sending_bundle), 1)
        self.assert_intact(self.clone("fresh"), self.root())
        self.bbg("fsck", "--replay")

    def test_a_cut_download_leaves_no_clone_and_resumes(self):
        self.commit_large_file()
        self.bbg("push")
        self.proxy.be_honest()
        self.clone("whole")
        needed = self.proxy.count(*self.getting_bundle)

        def cut(request):
            return Reply(200, self.proxy.forward(request).body, cut=True)

        self.proxy.intercept(*self.getting_bundle, cut, after=3)
        self.assertFalse(self.clone("cut", status=4).exists())
        self.proxy.be_honest()
        self.assert_intact(self.clone("cut"), self.root())
        self.assertEqual(self.proxy.count(*self.getting_bundle), needed - 3)
        self.assertEqual(os.listdir(self.top / "cache/bbg/downloads"), [])


class ThroughServe(Remotes, NetworkTest):
    sending_bundle = ("POST", "/v1/uploads")
    getting_bundle = ("POST", "/v1/bundle")
    moving_head = ("POST", "/v1/push")

    def setUp(self):
        super().setUp()
        self.hub = self.top / "hub"
        self.bbg("init", "--bare", self.hub)
        self.proxy = self.proxy_to(self.serve(self.hub))
        self.url = self.proxy.url
        self.env |= {"BBG_TOKEN": TOKEN}
        self.publish()

    def test_a_lying_server_changes_nothing(self):
        other = self.clone("other")
        self.ingest(("a", "c"))
        self.bbg("push")
        pile = (other / ".bbg/data.pile").read_bytes()

        def changed(change):
            return lambda request: Reply(200, change(self.proxy.forward(request).body))

        for method, route, rule, message in [
            ("POST", "blobs/list", changed(lambda listed: listed[32:]), "missing"),
            ("POST", "blobs/list", changed(lambda listed: listed[1:]), "not valid"),
            ("POST", "bundle", changed(lambda bundle: bundle[:-9]), "cut short"),
            ("POST", "bundle", changed(lambda _: BOMB), "expands to more than"),
            ("POST", "bundle", changed(lambda _: bytes(6 << 20)), "larger than it may be"),
            ("POST", "bundle", changed(lambda _: b"bbg-bundle\x01" + zstandard.compress(b"\0\1x")), "lacks blob"),
            ("GET", "repository", changed(lambda _: b"<html>"), "not valid"),
            ("GET", "repository", changed(lambda listed: listed.replace(b'"main"}', b'"other"}')), "not what it lists"),
            ("GET", "repository", lambda _: Reply(302, headers={"Location": self.proxy.target}), "status 302"),
            ("GET", "repository", hang_up, self.url),
        ]:
            with self.subTest(message):
                shutil.rmtree(self.top / "cache", ignore_errors=True)
                self.proxy.intercept(method, route, rule)
                self.assertIn(message, self.bbg("pull", cwd=other, status=4).err)
                self.assertEqual((other / ".bbg/data.pile").read_bytes(), pile)
        self.proxy.be_honest()
        self.bbg("pull", cwd=other)
        self.assert_intact(other, self.root())

    def test_a_lying_client_changes_nothing(self):
        pile = (self.hub / "data.pile").read_bytes()
        self.ingest(("a", "c"))
        self.proxy.intercept("POST", "lacking", lambda request: Reply(200, self.proxy.forward(request).body[32:]))
        self.assertIn("the push is refused", self.bbg("push", status=4).err)

        def name_a_bomb(request):
            digest = send(self.proxy.target, Request("POST", "/v1/uploads", {"Authorization": f"Bearer {TOKEN}"}, BOMB)).json["upload"]
            request.body = json.dumps(json.loads(request.body) | {"uploads": [digest]}).encode()
            del request.headers["content-length"]
            return self.proxy.forward(request)

        self.proxy.intercept("POST", "push", name_a_bomb)
        self.assertIn("expands to more than", self.bbg("push", status=4).err)
        self.proxy.be_honest()
        self.bbg("signer", "add", self.json("key", "new", "other")["public_key"], cwd=self.hub)
        self.assertIn("not an allowed signer", self.bbg("push", status=2).err)
        self.assertEqual((self.hub / "data.pile").read_bytes(), pile)
        self.assertEqual(os.listdir(self.hub / "uploads"), [])

    def test_a_server_gets_only_the_blobs_and_the_token_that_a_push_needs(self):
        self.bbg("switch", "-c", "secret")
        secret = bytes.fromhex(self.ingest(("hidden", "plan"))["commit"])
        self.bbg("switch", "main")
        self.ingest(("a", "c"))
        self.proxy.intercept("POST", "lacking", lambda request: Reply(200, self.proxy.forward(request).body + secret))
        self.bbg("push")
        sent = b"".join(zstandard.decompress(each.body[11:]) for each in self.proxy.requests if each.target == "/v1/uploads")
        self.assertNotIn(self.bbg("pile", "cat", secret.hex()).raw, sent)
        self.proxy.be_honest()
        self.clone("other")
        self.assertFalse(any("authorization" in request.headers for request in self.proxy.requests))

    def test_a_silent_server_times_out(self):
        ended = threading.Event()
        self.addCleanup(ended.set)
        self.proxy.intercept("GET", "repository", lambda _: ended.wait(120) and None)
        self.assertIn("Timeout", self.bbg("fetch", env={"BBG_TIMEOUT": "1", "BBG_RETRIES": "0"}, status=4).err)

    def test_https_checks_the_certificate(self):
        key, certificate = self.top / "key.pem", self.top / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=test", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate], check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        self.url = self.proxy_to(self.proxy.target, lambda socket: context.wrap_socket(socket, server_side=True)).url.replace("http", "https")
        self.assertIn("certificate", self.bbg("clone", self.url, "refused", status=4).err)
        self.assert_intact(self.clone("secure", env={"SSL_CERT_FILE": str(certificate)}), self.root())


class ThroughS3(Remotes, NetworkTest):
    sending_bundle = ("PUT", "/bundles/")
    getting_bundle = ("GET", "/bundles/")
    moving_head = ("PUT", "/bbg.json")

    def setUp(self):
        super().setUp()
        self.proxy = self.use_cloud("BBG_TEST_S3")
        self.url = f"s3://bbg-test/a'b/{uuid.uuid4().hex}"
        self.publish()

    def test_a_server_that_ignores_conditions_gets_no_push(self):
        before = self.root()
        self.ingest(("a", "c"))
        for ignored in ("if-none-match", "if-match"):
            self.proxy.intercept("PUT", "/", lambda request: Reply(200) if ignored in request.headers else self.proxy.forward(request))
            self.assertIn("ignores the conditions", self.bbg("push", status=4).err)
            self.assertEqual(self.proxy.count("PUT", "/"), self.proxy.count("PUT", "bbg-probe"))
        self.assert_intact(self.clone("fresh"), before)

    def test_a_push_takes_over_a_record_that_was_in_its_way(self):
        self.bbg("switch", "-c", "topic")
        self.bbg("ns", "--ns", "origin", "create", "work:topic")
        push_head = ["ns", "--ns", "origin", "push", "work:topic", "head", "--payload", "{}", "--fast-forward", "--value"]
        self.bbg(*push_head, 9)
        self.bbg("push")
        self.bbg(*push_head, 10, status=3)
        self.assertEqual(self.json("ns", "--ns", "origin", "show", "work:topic")["commit"], self.json("ns", "show", "work:topic")["commit"])

    def test_a_lying_bucket_gives_no_clone(self):
        self.proxy.intercept("GET", "/packs/", lambda request: Reply(200, self.proxy.forward(request).body + b"x"))
        self.assertIn("does not match its hash", self.bbg("clone", self.url, "other", status=4).err)
        pack = b"bbg-pack\x01\0\0" + BOMB

        def offer_a_bomb(request):
            if "/packs/" in request.target:
                return Reply(200, pack)
            return Reply(200, json.dumps(self.proxy.forward(request).json | {"packs": {"main": blake3(pack).hex()}}).encode())

        self.proxy.intercept("GET", "/", offer_a_bomb)
        self.assertIn("expands to more than", self.bbg("clone", self.url, "other", status=4).err)
        self.assertEqual(os.listdir(self.folder), [".bbg"])

    def test_the_endpoint_may_be_in_the_url_and_credentials_must_be_given(self):
        self.url += f"?endpoint={self.proxy.target}"
        self.proxy.be_honest()
        self.assert_intact(self.clone("direct"), self.root())
        self.assertIn("AWS_ACCESS_KEY_ID", self.bbg("fetch", env={"AWS_SECRET_ACCESS_KEY": ""}, status=2).err)
        self.assertIn("cannot make proofs", self.bbg("clone", self.url, "x", "--light", "--root", self.root(), status=2).err)
        self.assertEqual(self.proxy.requests, [])
