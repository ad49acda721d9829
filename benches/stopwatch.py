"""Times single requests. Python's own HTTP client would take longer than many of them."""

import contextlib
import re
import socket
import time
from collections.abc import Iterator

from servers import HOST, Server


class Stopwatch:
    def __init__(self, connection: socket.socket, key: str) -> None:
        self.connection = connection
        self.headers = "Host: bench\r\n" + (f"Authorization: Bearer {key}\r\n" if key else "")

    def get(self, path: str) -> tuple[float, bytes]:
        """The milliseconds until the last byte, and the body."""
        request = f"GET {path} HTTP/1.1\r\n{self.headers}\r\n".encode()
        started = time.perf_counter()
        self.connection.sendall(request)
        reply = self.receive()
        while b"\r\n\r\n" not in reply:
            reply += self.receive()
        head, _, body = reply.partition(b"\r\n\r\n")
        length = int(head.partition(b"content-length: ")[2].partition(b"\r")[0])
        while len(body) < length:
            body += self.receive()
        taken = (time.perf_counter() - started) * 1e3
        if not head.startswith(b"HTTP/1.1 200"):
            raise RuntimeError(f"{path} answered {head[:12]!r}: {body[:200]!r}")
        return taken, body

    def receive(self) -> bytes:
        if received := self.connection.recv(1 << 16):
            return received
        raise ConnectionError("the server closed the connection")

    def walk(self, path: str) -> Iterator[float]:
        """The milliseconds of each page."""
        cursor = ""
        while True:
            taken, body = self.get(f"{path}&cursor={cursor}")
            yield taken
            if not (found := re.search(rb'"next_cursor":"([^"]+)"', body)):
                return
            cursor = found[1].decode()


@contextlib.contextmanager
def stopwatch(server: Server, key: str = "") -> Iterator[Stopwatch]:
    with socket.create_connection((HOST, server.port), timeout=30) as connection:
        yield Stopwatch(connection, key)
