"""Starts the programs that the benchmarks compare, each on a free loopback port."""

import contextlib
import http.client
import json
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HOST = "127.0.0.1"
CORES = sorted(os.sched_getaffinity(0))
ON_SERVER_CORE = ["taskset", "-c", str(CORES[0])]
ON_CLIENT_CORE = ["taskset", "-c", str(CORES[-1])]


@dataclass
class Server:
    process: subprocess.Popen[bytes]
    port: int
    seconds_to_first_reply: float

    def url(self, path: str = "") -> str:
        return f"http://{HOST}:{self.port}{path}"

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(HOST, self.port, timeout=30)

    def get(self, path: str) -> bytes:
        with contextlib.closing(self.connect()) as connection:
            return fetch(connection, path)

    def json(self, path: str) -> Any:
        return json.loads(self.get(path))

    def peak_megabytes(self) -> float:
        return peak_megabytes(self.process)

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(30)


def peak_megabytes(process: subprocess.Popen[bytes]) -> float:
    """Resident size, or 0 once the process has ended."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def fetch(connection: http.client.HTTPConnection, path: str) -> bytes:
    connection.request("GET", path)
    reply = connection.getresponse()
    body = reply.read()
    if reply.status != 200:
        raise RuntimeError(f"{path} answered {reply.status}: {body[:200]!r}")
    return body


def free_port() -> int:
    with socket.create_server((HOST, 0)) as listener:
        return int(listener.getsockname()[1])


@contextlib.contextmanager
def running(
    command: Sequence[str | Path], port: int, probe: str, log: Path | None = None
) -> Iterator[Server]:
    """With a `log`, the access log is on and goes to that file."""
    started = time.perf_counter()
    environment = {**os.environ, "RUST_LOG": "info" if log else "warn"}
    with open(log or os.devnull, "w") as output:
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=output)
    server = Server(process, port, 0)
    try:
        while not server.seconds_to_first_reply:
            try:
                server.get(probe)
                server.seconds_to_first_reply = time.perf_counter() - started
            except OSError as error:
                if process.poll() is not None or time.perf_counter() - started > 60:
                    raise RuntimeError(f"did not start: {command}") from error
                time.sleep(0.001)
        yield server
    finally:
        server.stop()


def catalog(
    binary: Path,
    database: Path,
    *flags: str,
    probe: str = "/api/v2/schemas",
    port: int = 0,
    pinned: bool = True,
    log: Path | None = None,
) -> contextlib.AbstractContextManager[Server]:
    port = port or free_port()
    command = [str(binary), "serve", "--db", str(database), "--listen", f"{HOST}:{port}", *flags]
    return running(ON_SERVER_CORE * pinned + command, port, probe, log)


def nginx(
    folder: Path, http_block: str, probe: str, pinned: bool = True
) -> contextlib.AbstractContextManager[Server]:
    """`http_block` says `listen 80;` where the port goes."""
    port = free_port()
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    block = http_block.replace("listen 80;", f"listen {HOST}:{port};")
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid;\n"
        "events { worker_connections 1024; }\n"
        f"http {{ access_log off; {temporary}\n{block} }}\n"
    )
    command = ["nginx", "-e", f"{folder}/nginx.log", "-c", f"{folder}/nginx.conf"]
    return running(ON_SERVER_CORE * pinned + command, port, probe)


def datasette(database: Path) -> contextlib.AbstractContextManager[Server]:
    port = free_port()
    command = ["datasette", "serve", "-i", str(database), "-h", HOST, "-p", str(port)]
    settings = ["--setting", "suggest_facets", "off", "--setting", "sql_time_limit_ms", "10000"]
    return running(ON_SERVER_CORE + command + settings, port, "/-/versions.json")
