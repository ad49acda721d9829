#!/usr/bin/env python3
"""Walks lists through nginx and two mirrors, while one mirror is killed and restarted.

usage: fleet.py BINARY RELEASES

nginx runs the configuration that docs/deployment.md gives. Any failed request, or any walk that
differs from the origin's own, fails the check.
"""

import collections
import concurrent.futures
import contextlib
import itertools
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable
from pathlib import Path

import servers
from subject import pages, timed_import

CLIENTS = 64
RESTARTS = 3
PAUSE_SECONDS = 2
LISTS = ["", "sort=-title", "query=data", "query=a&locale=fr", "query=public+data&sort=title"]


def documented_nginx(ports: Iterable[int]) -> str:
    manual = (Path(__file__).resolve().parent.parent / "docs/deployment.md").read_text()
    block = manual.split("```nginx\n")[1].split("```")[0]
    for documented, port in zip((8081, 8082), ports, strict=True):
        block = block.replace(f":{documented}", f":{port}")
    return block


def walk(server: servers.Server, path: str) -> list[str]:
    return [element["id"] for _, page in pages(server, path) for element in page["elements"]]


def await_requests(mirror: servers.Server) -> None:
    """Returns once nginx is sending the mirror its share."""
    for _ in range(15):
        time.sleep(PAUSE_SECONDS)
        if b'/elements",status="200"' in mirror.get("/metrics"):
            return
    sys.exit("A mirror got no requests.")


def check(binary: Path, releases: Path, work: Path) -> collections.Counter[bool]:
    """How many walks were exact, and how many were not."""
    timed_import(binary, releases, work / "origin.db")
    databases = [work / "a.db", work / "b.db"]
    with servers.catalog(binary, work / "origin.db") as origin:
        for database in databases:
            subprocess.run([binary, "mirror", origin.url(), "--db", database], check=True)
        version = origin.json("/api/v2/schemas")["versions"][-1]["id"]
        paths = [f"/api/v2/schemas/{version}/elements?limit=7&{query}" for query in LISTS]
        expected = {path: walk(origin, path) for path in paths}
    if not all(expected.values()):
        sys.exit("One of the lists is empty for these releases, and would prove nothing.")

    with contextlib.ExitStack() as stack:
        mirrors = [stack.enter_context(servers.catalog(binary, it)) for it in databases]
        block = documented_nginx(mirror.port for mirror in mirrors)
        front = stack.enter_context(servers.nginx(work, block, "/healthz"))
        done = threading.Event()

        def client(number: int) -> list[bool]:
            turns = itertools.islice(itertools.cycle(paths), number, None)
            timely = itertools.takewhile(lambda _: not done.is_set(), turns)
            return [walk(front, path) == expected[path] for path in timely]

        with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
            results = pool.map(client, range(CLIENTS))
            victim = mirrors[0]
            try:
                for _ in range(RESTARTS):
                    await_requests(victim)
                    victim.process.kill()
                    time.sleep(PAUSE_SECONDS)
                    restarted = servers.catalog(binary, databases[0], port=victim.port)
                    victim = stack.enter_context(restarted)
                await_requests(victim)
            finally:
                done.set()
            return collections.Counter(itertools.chain.from_iterable(results))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        exact = check(Path(sys.argv[1]), Path(sys.argv[2]), Path(folder))
    print(f"{exact[True]} passed, {exact[False]} failed")
    sys.exit(exact[False] > 0 or exact[True] < CLIENTS)
