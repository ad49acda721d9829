#!/usr/bin/env python3
"""usage: compare.py OLD_BINARY NEW_BINARY [RELEASES]

Sends the same requests to two builds, and prints where the status, a header or the body differs.
Use it to show that a change of the code changes no behaviour. The old build writes both databases,
and its OpenAPI document lists the routes. Each route gets every method, odd paths and odd
parameters. Cursors from the old build are sent to both.
"""

import contextlib
import difflib
import http.client
import json
import re
import shutil
import subprocess
import sys
import tempfile
import urllib.parse
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "benches"))

import servers

EXAMPLE = ROOT / "examples/door-counter.yaml"
PUBLISHED = "library-door-counter"
METHODS = ["GET", "HEAD", "POST", "PUT", "DELETE", "PATCH", "OPTIONS"]
ODD_SEGMENTS = ["", "a%2Fb", "a%252Fb", "a+b", "%FF", "%", "a.dark", "%C3%A9", "%0A", "..", "a:b"]
ODD_VALUES = ["", "0", "1", "true", "yes", "2", "fr", "camera", "a,b", "%", "-1"]
ODD_BODIES = [b"", b"{", b"[]", b"{}", b'{"a": 1, "a": 2}', b"id: x", b"[" * 99, b"\xff"]
ODD_HEADERS = [
    {"Accept-Encoding": "gzip"},
    {"Accept-Encoding": "br"},
    {"Accept-Language": "es;q=0.9, xx"},
    {"If-None-Match": "*"},
    {"If-Match": '"stale"'},
    {"Origin": "https://elsewhere.example"},
    {"Content-Length": "99999999"},
]
# What differs between two runs of one build: times, random ETags and keys, and waits.
VOLATILE = re.compile(
    r"20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z|[\w-]{16}\.[0-9a-f]{32}|dtpr_[\w-]{43}"
    r"|(?<=retry-after: )\d\d|(?<=again in )\d\d"
)


@dataclass(frozen=True)
class Request:
    method: str
    target: str
    body: bytes = b""
    role: str = "publisher"
    headers: dict[str, str] = field(default_factory=dict)


def requests_for(pattern: str, method: str, operation: Any, version: str) -> Iterator[Request]:
    parameters = operation["parameters"]
    values = {each["name"]: each["example"] for each in parameters if each["in"] == "path"}
    if "register" in pattern:
        values = dict.fromkeys(values, PUBLISHED)
    content = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    body = json.dumps(content["example"]).encode() if "example" in content else b""
    path = pattern.format(**values)
    plain = Request(method, path, body)

    for role in ("none", "wrong", "editor", "publisher"):
        yield from (replace(plain, method=other, role=role) for other in METHODS)
    targets = [f"{path}/", f"/{path}", path.replace("@", "%40"), path.replace("e", "%65")]
    targets += [path.upper(), path.replace(":", "%3A"), path.replace(".", "%2E")]
    for name in values:
        targets += [pattern.format(**values | {name: odd}) for odd in ODD_SEGMENTS]
    if "version" in values:
        for other in (version, "demo@2026-01-15", "demo@2001-01-01"):
            targets += [pattern.format(**values | {"version": other}) + q for q in ("", "?limit=x")]
    for name in (each["name"] for each in parameters if each["in"] == "query"):
        targets += [f"{path}?{urllib.parse.quote(name)}={odd}" for odd in ODD_VALUES]
    yield from (replace(plain, target=target) for target in targets)
    yield from (replace(plain, headers=headers) for headers in ODD_HEADERS)
    if content:
        yield from (replace(plain, body=odd) for odd in ODD_BODIES)
        for query in ("", "?url=https://example.org/a&locale=es,en", "?languages=en,es"):
            yield replace(plain, target=path + query, body=EXAMPLE.read_bytes())


class Client:
    def __init__(self, server: servers.Server, keys: dict[str, str]) -> None:
        self.server, self.keys = server, keys

    def send(self, request: Request) -> list[str]:
        """The reply as lines of text, without what is volatile."""
        headers = {"X-Request-Id": "same", **request.headers}
        if request.role != "none":
            headers["Authorization"] = f"Bearer {self.keys.get(request.role, 'wrong')}"
        if headers.get("If-Match") == "current":
            entry = request.target.removesuffix("/publish").replace("drafts", "entries")
            headers["If-Match"] = self.call(Request("GET", entry), headers)[0].headers["ETag"] or ""
        reply, body = self.call(request, headers)
        text = body.decode(errors="backslashreplace")
        with contextlib.suppress(ValueError):
            text = json.dumps(json.loads(text), indent=1, sort_keys="openapi" in request.target)
        # Whether a connection is closed can depend on how soon a body that nobody reads arrives.
        ignored = ["date"] if reply.status == 413 else ["date", "connection"]
        lines = sorted(
            f"{name}: {line}" for name, line in reply.getheaders() if name not in ignored
        )
        if reply.headers.get_content_subtype() == "openmetrics-text":
            lines, text = [], "\n".join(sorted(re.findall(r"dtpr_http_requests_total.*", text)))
        return VOLATILE.sub("*", "\n".join([str(reply.status), *lines, text])).splitlines()

    def call(
        self, request: Request, headers: dict[str, str]
    ) -> tuple[http.client.HTTPResponse, bytes]:
        with contextlib.closing(self.server.connect()) as connection:
            connection.request(request.method, request.target, request.body or None, headers)
            reply = connection.getresponse()
            return reply, reply.read()


def all_requests(old: servers.Server) -> Iterator[Request]:
    version = old.json("/api/v2/schemas")["versions"][-1]["id"]
    paths = old.json("/openapi.json")["paths"]
    for query in ("", "&sort=-title", "&query=data", "&shape[ne]=circle&sort=category_id"):
        first = f"/api/v2/schemas/{version}/elements?limit=3{query}"
        if cursor := old.json(first)["meta"]["next_cursor"]:
            yield Request("GET", f"{first}&cursor={cursor}")
    for pattern, operations in paths.items():
        for method, operation in operations.items():
            yield from requests_for(pattern, method.upper(), operation, version)
    draft, current = f"/api/register/drafts/{PUBLISHED}", {"If-Match": "current"}
    for body in (EXAMPLE.read_bytes(), b"{}"):
        yield Request("PUT", draft, body, headers=current)
        yield Request("GET", "/api/register/entries?whole=true&limit=2")
        yield Request("POST", f"{draft}/publish", headers=current)
    yield Request("DELETE", draft, headers=current)
    for target in ("/nothing", "/api/offset/x", "/register/", "/metrics"):
        yield from (Request(method, target) for method in METHODS)


def prepare(binary: str, folder: Path, releases: str) -> dict[str, str]:
    """Fills a catalog and a register, and gives a key for each role."""

    def run(*arguments: str | Path) -> str:
        done = subprocess.run([binary, *arguments], cwd=folder, check=True, capture_output=True)
        return done.stdout.decode().strip()

    folder.mkdir()
    run("import", ROOT / "seed", *filter(None, [releases]))
    register = ("--register", "register.db")
    run("register", "import", EXAMPLE, "--publish", *register)
    roles = ("editor", "publisher")
    return {role: run("register", "key", "add", role, "--role", role, *register) for role in roles}


def main(old_binary: str, new_binary: str, releases: str = "") -> None:
    binaries = [Path(old_binary).resolve(), Path(new_binary).resolve()]
    differences: Counter[str] = Counter()
    sent = 0
    with tempfile.TemporaryDirectory() as scratch:
        original = Path(scratch, "original")
        keys = prepare(str(binaries[0]), original, releases and str(Path(releases).resolve()))
        for flags in (["--register"], ["--path-prefix", "/p"], ["--rate-limit", "1", "--register"]):
            with contextlib.ExitStack() as stack:
                clients = []
                for binary in binaries:
                    folder = Path(tempfile.mkdtemp(dir=scratch))
                    shutil.copytree(original, folder, dirs_exist_ok=True)
                    own = [*flags, str(folder / "register.db")] if "--register" in flags else flags
                    server = servers.catalog(binary, folder / "dtpr-catalog.db", *own)
                    clients.append(Client(stack.enter_context(server), keys))
                if "--rate-limit" not in flags:
                    requests = list(all_requests(clients[0].server))
                    list(all_requests(clients[1].server))
                for request in requests[:: 40 if "--rate-limit" in flags else 1]:
                    sent += 1
                    old, new = (client.send(request) for client in clients)
                    if old != new:
                        report(request, old, new, differences)
    print(f"{differences.total()} of {sent} replies differ, in {len(differences)} ways.")
    sys.exit(bool(differences))


def report(request: Request, old: list[str], new: list[str], seen: Counter[str]) -> None:
    """Prints only the first of the differences that are alike but for their numbers."""
    lines = [line[:160] for line in difflib.unified_diff(old, new, n=0, lineterm="")]
    changed = "\n".join([line for line in lines[2:] if not line.startswith("@@")][:12])
    kind = re.sub(r"[0-9a-f]{16}|\d+", "0", changed)
    seen[kind] += 1
    if seen[kind] == 1:
        print(f"{request.method} {request.target} {request.headers} {request.body[:30]!r}")
        print(changed, end="\n\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
