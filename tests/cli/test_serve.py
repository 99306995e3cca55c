"""The server's API as any HTTP client sees it, and its bounds."""

import http.client
import json
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

from network import TOKEN, NetworkTest, Reply, Request, send

WRITES = [("POST", "blobs/lacking"), ("GET", "uploads"), ("POST", "uploads"), ("POST", "push"),
          ("POST", "ns/create"), ("POST", "ns/retract"), ("POST", "ns/push")]


class Serve(NetworkTest):
    def setUp(self):
        super().setUp()
        self.bbg("init")
        self.ingest(("a", "b"), ("a", "a"), ("a=b c&d", "../x"))

    def ask(self, method, route, body=b"", status=200, token=None):
        body = body if isinstance(body, bytes) else json.dumps(body).encode()
        reply = send(self.url, Request(method, f"/v1/{route}", {"Authorization": f"Bearer {token}"} if token else {}, body))
        self.assertEqual(reply.status, status, reply.body)
        return reply

    def connect(self):
        connection = socket.create_connection(("127.0.0.1", urlsplit(self.url).port), timeout=60)
        self.addCleanup(connection.close)
        return connection

    def test_answers_and_proofs_are_those_of_the_commands(self):
        self.url = self.serve(self.folder, writable=False)
        self.ingest(("a", "c"))
        self.assertEqual(self.ask("GET", "root").json["root"], self.root())
        for claim in (["out", "a"], ["axon", "a", "a"], ["out", "a=b c&d"], ["in", "../x"], ["history", self.root("--at", "HEAD~1")]):
            for at in ("main", "HEAD~1", self.root()):
                form = urlencode({"claim": claim, "at": at}, doseq=True)
                self.assertEqual(self.ask("GET", f"proof?{form}").body, self.bbg("prove", *claim, "--at", at).raw)
                self.assertEqual(self.ask("POST", "answer", form.encode()).json, self.json("get", *claim, "--at", at))

    def test_bad_requests_get_an_error_that_says_why(self):
        self.url = self.serve(self.folder)
        unknown = {"name": "x", "id": "00" * 16, "metadata": "00" * 32, "commit": "00" * 32}
        for method, route, body, status, message in [
            ("GET", "proof", b"", 400, "claim="),
            ("GET", "proof?claim=near", b"", 400, "one of"),
            ("GET", "proof?claim=out&claim=%ff", b"", 400, "UTF-8"),
            ("GET", "proof?claim=out&claim=a&edge_only=true", b"", 400, "edges_only"),
            ("GET", "root?at=nothing", b"", 400, "no branch"),
            ("GET", "../data.pile", b"", 404, "no such route"),
            ("GET", "push", b"", 405, "POST"),
            ("DELETE", "root", b"", 405, "GET"),
            ("POST", "bundle", b"short", 400, "too early"),
            ("POST", "bundle", bytes(32), 400, "no blob"),
            ("POST", "blobs/list", b"[" * 9999, 400, "nest"),
            ("POST", "blobs/list", {"wanted": [unknown]}, 422, "missing"),
            ("POST", "push", unknown, 422, "missing"),
            ("POST", "ns/push", {"address": "work:main", "concern": "config", "v": 1}, 400, "fast_forward"),
            ("POST", "ns/watch", {"x": 1}, 400, "subscriptions"),
            ("POST", "uploads", bytes(6 << 20), 413, "too large"),
            ("GET", "root?at=" + "x" * 9000, b"", 414, "too large"),
        ]:
            with self.subTest(route[:50]):
                self.assertIn(message, self.ask(method, route, body, status, TOKEN).json["error"])

    def test_writes_need_the_token(self):
        self.env |= {"BBG_TOKEN": TOKEN}
        self.url = self.serve(self.folder, writable=False)
        for method, route in WRITES:
            self.ask(method, route, status=403, token=TOKEN)
        self.assertIn("read-only", self.bbg("ns", "--ns", self.url, "create", "x", status=2).err)
        self.url = self.serve(self.folder)
        for method, route in WRITES:
            for token in (None, "wrong", TOKEN[:-1], TOKEN + "x"):
                self.ask(method, route, status=401, token=token)
        self.assertNotIn("wrong", self.bbg("ns", "--ns", self.url, "create", "x", env={"BBG_TOKEN": "wrong"}, status=2).err)
        self.bbg("ns", "--ns", self.url, "--token-file", self.token_file, "create", "x", env={"BBG_TOKEN": "wrong"})
        self.assertNotIn("wrong", self.server_log.read_text())
        self.assertNotIn("words", self.bbg("serve", "--token-file", self.write("bad", "two words"), status=2).err)

    def test_answers_and_pushes_are_bounded(self):
        self.ingest(*[("hub", f"spoke-{number}") for number in range(100)])
        self.url = self.serve(self.folder, "--max-answer", 5000, "--max-push", 500)
        self.ask("GET", "proof?claim=axon&claim=a&claim=b")
        for route in ("proof", "answer"):
            self.assertIn("limit", self.ask("GET", f"{route}?claim=out&claim=hub", status=400).json["error"])
        self.bbg("clone", self.url, "other")
        self.ingest(("a", "c"), cwd=self.folder / "other")
        self.env |= {"BBG_TOKEN": TOKEN}
        self.assertIn("500 bytes", self.bbg("-C", "other", "push", status=2).err)
        proxy = self.proxy_to(self.url)
        proxy.intercept("GET", "repository", lambda request: Reply(200, proxy.forward(request).body.replace(b"max_push", b"x")))
        self.bbg("-C", "other", "remote", "add", "lenient", proxy.url)
        self.assertIn("limit of 500 bytes", self.bbg("-C", "other", "push", "lenient", status=4).err)
        for number in range(5):
            self.ask("POST", "uploads", bytes([number]) * 400, token=TOKEN)
        self.assertEqual(len(self.ask("GET", "uploads", token=TOKEN).body), 3 * 32)

    def test_slow_and_endless_requests_are_dropped(self):
        self.url = self.serve(self.folder, "--timeout", 1)
        idle, slow, endless = self.connect(), self.connect(), self.connect()
        slow.sendall(b"POST /v1/proof HTTP/1.1\r\nContent-Length: 100\r\n\r\nclaim=")
        endless.sendall(b"GET /v1/root HTTP/1.1\r\n" + b"A: b\r\n" * 10_000)
        self.assertEqual([each.makefile("rb").read()[:12] for each in (idle, slow, endless)], [b"", b"HTTP/1.1 400", b"HTTP/1.1 400"])
        self.ask("GET", "root")

    def test_a_watch_waits_and_resumes_from_its_own_reply(self):
        self.url = self.serve(self.folder, writable=False)
        seen = self.ask("POST", "ns/watch?concern=head").json
        self.assertEqual(self.ask("POST", "ns/watch?concern=head", seen).json["changes"], [])
        with ThreadPoolExecutor(1) as pool:
            waiting = pool.submit(self.ask, "POST", "ns/watch?concern=head&wait=50", seen)
            self.ingest(("a", "c"))
            self.assertEqual([(change["address"], change["v"]) for change in waiting.result().json["changes"]], [("work:main", 2)])

    def test_a_watch_ends_when_its_client_hangs_up(self):
        self.url = self.serve(self.folder)
        watch = self.connect()
        watch.settimeout(30)
        watch.sendall(b"POST /v1/ns/watch?address=none&wait=50 HTTP/1.1\r\n\r\n")
        watch.shutdown(socket.SHUT_WR)
        self.assertIn(b'"changes":[]', watch.makefile("rb").read())

    def test_a_repeated_write_is_made_once(self):
        proxy = self.proxy_to(self.serve(self.folder))
        proxy.intercept("POST", "ns/push", proxy.lose_reply, times=2)
        self.bbg("ns", "--ns", proxy.url, "push", "work", "config", "--value", 1, "--payload", "{}", "--expect", 0, env={"BBG_TOKEN": TOKEN})
        self.assertEqual(proxy.count("POST", "ns/push"), 3)

    def test_a_signal_answers_watches_and_closes_idle_connections(self):
        for stop in (signal.SIGTERM, signal.SIGINT):
            self.url = self.serve(self.folder)
            self.assertIn("in use", self.bbg("serve", "--listen", urlsplit(self.url).netloc, status=4).err)
            idle, watch = self.connect(), self.connect()
            watch.sendall(b"GET /v1/root HTTP/1.1\r\n\r\nPOST /v1/ns/watch?address=none&wait=50 HTTP/1.1\r\n\r\n")
            first = watch.recv(12)
            self.server.send_signal(stop)
            self.assertEqual(self.server.wait(30), 0)
            self.assertEqual((first + watch.makefile("rb").read()).count(b"200 OK"), 2)
            self.assertEqual(idle.recv(1), b"")

    def test_kept_connections_get_true_proofs_during_commits_and_gc(self):
        self.url = self.serve(self.folder)
        roots, busy = {self.root()}, [True]

        def keep_asking(_number):
            connection, proofs = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=120), set()
            while busy or not proofs:
                connection.request("GET", "/v1/proof?claim=out&claim=a")
                reply = connection.getresponse()
                self.assertEqual(reply.status, 200)
                proofs.add(reply.read())
            connection.close()
            return proofs

        with ThreadPoolExecutor(16) as pool:
            clients = pool.map(keep_asking, range(16))
            try:
                for number, command in enumerate(["gc", "reindex", "status"] * 2):
                    roots.add(self.ingest(("a", str(number)))["root"])
                    self.bbg(command)
            finally:
                busy.clear()
        for proof in set().union(*clients):
            root = self.json("inspect", "-", stdin=proof)["root"]
            self.assertIn(root, roots)
            self.bbg("verify", "-", "out", "a", "--root", root, stdin=proof)
