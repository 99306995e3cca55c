"""Servers for the binary to talk to, all on loopback: its own, the S3 and DynamoDB ones, and a proxy that lies."""

import http.client
import http.server
import json
import os
import threading
import unittest
import uuid
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from harness import BbgTest

TOKEN = "open-sesame"


@dataclass
class Request:
    method: str
    target: str
    headers: dict = field(default_factory=dict)
    body: bytes = b""


@dataclass
class Reply:
    status: int
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    cut: bool = False  # Promise the whole body, send half, and hang up.

    @property
    def json(self):
        return json.loads(self.body)


def send(url, request):
    assert urlsplit(url).hostname == "127.0.0.1"
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)
    try:
        connection.request(request.method, request.target, request.body or None, request.headers)
        reply = connection.getresponse()
        kept = {name: value for name, value in reply.getheaders() if name.lower() == "etag"}
        return Reply(reply.status, reply.read(), kept)
    finally:
        connection.close()


def hang_up(_request):
    return None


class Proxy(http.server.ThreadingHTTPServer):
    """Answers with `rule(request)`, which is `forward` unless a test changes it. None hangs up."""

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), ProxyHandler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.target = target
        self.rule = self.forward
        self.requests = []

    def forward(self, request):
        return send(self.target, request)

    def intercept(self, method, fragment, rule, times=None, after=0):
        """Uses `rule` for requests that match, once `after` of them have passed, and at most `times` times."""
        seen = []

        def choose(request):
            if request.method != method or fragment not in request.target:
                return self.forward(request)
            seen.append(request)
            applies = len(seen) > after and (times is None or len(seen) <= after + times)
            return (rule if applies else self.forward)(request)

        self.rule = choose
        self.requests.clear()

    def be_honest(self):
        self.rule = self.forward
        self.requests.clear()

    def lose_reply(self, request):
        self.forward(request)
        return Reply(504)

    def count(self, method, fragment):
        return sum(request.method == method and fragment in request.target for request in self.requests)

    def handle_error(self, request, client_address):
        """Clients are killed on purpose here."""


class ProxyHandler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(self.command, self.path, {name.lower(): value for name, value in self.headers.items()}, body)
        self.server.requests.append(request)
        reply = self.server.rule(request)
        self.close_connection = reply is None or reply.cut
        if reply is None:
            return
        self.send_response(reply.status)
        for name, value in (reply.headers | {"Content-Length": len(reply.body)}).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(reply.body[: len(reply.body) // 2] if reply.cut else reply.body)

    do_GET = do_HEAD = do_POST = do_PUT = relay

    def log_message(self, *args):
        pass


class NetworkTest(BbgTest):
    def setUp(self):
        super().setUp()
        self.env |= {"BBG_RETRIES": "3"}
        self.token_file = self.top / "token"
        self.token_file.write_text(TOKEN + "\n")

    def serve(self, folder, *options, writable=True):
        """Starts `bbg serve`, which must outlive the test and then stop cleanly, and returns its URL."""
        token = ["--token-file", self.token_file] if writable else []
        self.server_log = self.top / f"log-{uuid.uuid4().hex}"
        with self.server_log.open("wb") as log:
            self.server = self.start("--json", "serve", "--listen", "127.0.0.1:0", *token, *options, cwd=folder, stderr=log,
                                     env={"ASAN_OPTIONS": "exitcode=99:detect_leaks=1"})
        self.addCleanup(self.stop, self.server, self.server_log)
        return json.loads(self.server.stdout.readline())["url"]

    def stop(self, server, log):
        with server:
            server.terminate()
            try:
                self.assertEqual(server.wait(60), 0, log.read_text())
            finally:
                server.kill()
        self.assertNotIn(TOKEN, log.read_text())

    def proxy_to(self, target, wrap=lambda socket: socket):
        proxy = Proxy(target)
        proxy.socket = wrap(proxy.socket)
        threading.Thread(target=proxy.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(proxy.server_close)
        self.addCleanup(proxy.shutdown)
        return proxy

    def use_cloud(self, variable):
        """Points every AWS client at a proxy to the server in `variable`, and returns that proxy."""
        if variable not in os.environ:
            raise unittest.SkipTest("scripts/with-servers.sh starts this server")
        proxy = self.proxy_to(os.environ[variable])
        self.env |= {"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "testsecret", "AWS_ENDPOINT_URL": proxy.url}
        return proxy

    def assert_intact(self, folder, root):
        self.assertEqual(self.root(cwd=folder), root)
        self.bbg("fsck", "--replay", cwd=folder)
