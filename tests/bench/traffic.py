"""Counts the bytes that pass to and from a server on loopback, and puts one under load."""

import asyncio
import selectors
import socket
import socketserver
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlsplit


def address_of(url: str) -> tuple[str, int]:
    parts = urlsplit(url)
    if parts.hostname != "127.0.0.1" or parts.port is None:
        raise SystemExit(f"{url} is not a port on 127.0.0.1")
    return parts.hostname, parts.port


@dataclass
class Meter:
    url: str = ""
    sizes: list[int] = field(default_factory=list)

    def kilobytes_of(self, work: Callable[[], object]) -> float:
        self.sizes.clear()
        work()
        return sum(self.sizes) / 1000


@contextmanager
def metered(url: str) -> Iterator[Meter]:
    """Relays TCP, so it counts both directions and every header."""
    meter = Meter()

    class Relay(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            with socket.create_connection(address_of(url)) as server, selectors.DefaultSelector() as ends:
                ends.register(self.request, selectors.EVENT_READ, (self.request, server))
                ends.register(server, selectors.EVENT_READ, (server, self.request))
                while True:
                    source, sink = ends.select()[0][0].data
                    if not (data := source.recv(1 << 20)):
                        return
                    meter.sizes.append(len(data))
                    sink.sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        meter.url = f"http://127.0.0.1:{relay.server_address[1]}"
        threading.Thread(target=relay.serve_forever).start()
        try:
            yield meter
        finally:
            relay.shutdown()


@dataclass
class Load:
    latencies: list[float] = field(default_factory=list)
    errors: int = 0
    last_replies: dict[str, bytes] = field(default_factory=dict)


def load(url: str, targets: Sequence[str], clients: int, seconds: float) -> Load:
    """Each client keeps one connection and asks again as soon as it has an answer. Losing it is an error."""
    result = Load()
    end = time.perf_counter() + seconds

    async def client(turn: int) -> None:
        reader, writer = await asyncio.open_connection(*address_of(url))
        while (start := time.perf_counter()) < end:
            target = targets[turn % len(targets)]
            turn += clients
            writer.write(f"GET {target} HTTP/1.1\r\nHost: bench\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            result.last_replies[target] = await reader.readexactly(int(head.split(b"Content-Length:")[1].split()[0]))
            result.latencies.append(time.perf_counter() - start)
            result.errors += not head.startswith(b"HTTP/1.1 200")
        writer.close()

    async def together() -> None:
        waits = [asyncio.wait_for(client(number), seconds + 30) for number in range(clients)]
        outcomes = await asyncio.gather(*waits, return_exceptions=True)
        result.errors += sum(outcome is not None for outcome in outcomes)

    asyncio.run(together())
    return result
