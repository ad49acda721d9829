"""Runs wrk against a server."""

import collections
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass

from servers import ON_CLIENT_CORE, Server

# Sends the paths in turn. Counting statuses makes wrk copy each body, so it is done only on demand.
SCRIPT = """
local requests, at, threads = {}, 0, {}
statuses = {}
function setup(thread) table.insert(threads, thread) end
function init(args)
  for path in io.lines(args[1]) do table.insert(requests, wrk.format("GET", path)) end
end
if %s then function request() at = at %% #requests + 1; return requests[at] end end
if %s then function response(status) statuses[status] = (statuses[status] or 0) + 1 end end
function done(summary)
  local e = summary.errors
  local broken = e.connect + e.read + e.write + e.timeout
  print("total", summary.requests, summary.duration, e.status, broken)
  for status, count in pairs(threads[1]:get("statuses")) do print("status", status, count) end
end
"""


@dataclass
class Load:
    per_second: float
    refused: int
    broken: int
    statuses: collections.Counter[int]


def run(
    server: Server,
    paths: Sequence[str],
    seconds: int,
    connections: int = 16,
    count: bool = False,
    encoding: str = "",
) -> Load:
    with tempfile.NamedTemporaryFile("w") as script, tempfile.NamedTemporaryFile("w") as listed:
        print(SCRIPT % (str(len(paths) > 1).lower(), str(count).lower()), file=script, flush=True)
        print(*paths, sep="\n", file=listed, flush=True)
        flags = ["-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "20s", "-s", script.name]
        flags += ["-H", f"Accept-Encoding: {encoding}"] if encoding else []
        command = [*ON_CLIENT_CORE, "wrk", *flags, server.url(paths[0]), "--", listed.name]
        rows = [line.split() for line in subprocess.check_output(command, text=True).splitlines()]
    (total,) = (row[1:] for row in rows if row[:1] == ["total"])
    requests, microseconds, refused, broken = map(int, total)
    statuses = {int(row[1]): int(row[2]) for row in rows if row[:1] == ["status"]}
    return Load(requests / microseconds * 1e6, refused, broken, collections.Counter(statuses))


def rate(server: Server, paths: Sequence[str], seconds: int) -> float:
    """Requests a second. A run with any failure is no measurement."""
    load = run(server, paths, seconds)
    if load.refused or load.broken:
        raise RuntimeError(f"{load.refused + load.broken} requests failed, such as {paths[0]}")
    return load.per_second
