#!/usr/bin/env python3
"""Measures dtpr-catalog on a folder of releases, beside nginx and Datasette, in one run.

Needs Linux, and nginx, wrk and datasette on the PATH. docs/performance.md has the method.
"""

import argparse
import contextlib
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.parse
from collections.abc import Callable, Sequence
from pathlib import Path

import load
import servers
from disclosures import timings
from subject import Subject, pages, timed_import

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 3
NO_CACHE = ("--cache-mb", "0")


def report(what: str, figure: str) -> None:
    print(f"{what:58}{figure}", flush=True)


def milliseconds(server: servers.Server, paths: Sequence[str]) -> list[float]:
    """The time of each request, from one client on one connection."""
    times = []
    with contextlib.closing(server.connect()) as connection:
        for path in paths:
            started = time.perf_counter()
            servers.fetch(connection, path)
            times.append((time.perf_counter() - started) * 1e3)
    return times


def throughput(subject: Subject, work: Path, seconds: int) -> None:
    queries = {"default": "", "all": "?fields=all", "english": "?fields=all&locales=en"}
    paths = {name: subject.path + query for name, query in queries.items()}
    searches = subject.search_paths()
    theirs = "/copy/elements.json?_size=50&_shape=objects&_col=id&_col=category_id&_col=title"
    their_searches = [f"{theirs}&_search={urllib.parse.quote(q)}" for q in subject.queries]
    static = (
        "sendfile on; tcp_nopush on; keepalive_requests 100000000; default_type application/json;"
        f"server {{ listen 80; root {work}; }}"
    )
    with contextlib.ExitStack() as stack:
        cached = stack.enter_context(subject.serve())
        uncached = stack.enter_context(subject.serve(*NO_CACHE))
        for name, path in paths.items():
            (work / name).write_bytes(cached.get(path))
        nginx = stack.enter_context(servers.nginx(work, static, "/default"))
        datasette = stack.enter_context(servers.datasette(subject.copy))
        runs = {
            **{f"nginx, {name}": (nginx, [f"/{name}"]) for name in paths},
            "Datasette, default": (datasette, [theirs]),
            "Datasette, searches": (datasette, their_searches),
            "default page, cached": (cached, [paths["default"]]),
            "fields=all, cached": (cached, [paths["all"]]),
            "default page, uncached": (uncached, [paths["default"]]),
            "fields=all&locales=en, uncached": (uncached, [paths["english"]]),
            "searches, uncached": (uncached, searches),
        }
        # Taking turns spreads the machine's drift over all of them.
        rounds = [
            {name: load.rate(server, sent, seconds) for name, (server, sent) in runs.items()}
            for _ in range(ROUNDS)
        ]
        rates = {name: statistics.median(each[name] for each in rounds) for name in runs}
        for ours, other in [
            ("default page, cached", "nginx, default"),
            ("fields=all, cached", "nginx, all"),
            ("default page, uncached", "nginx, default"),
            ("default page, uncached", "Datasette, default"),
            ("fields=all&locales=en, uncached", "nginx, english"),
            ("searches, uncached", "nginx, default"),
            ("searches, uncached", "Datasette, searches"),
        ]:
            figures = f"({rates[ours]:,.0f} and {rates[other]:,.0f} a second)"
            report(f"{ours} / {other}", f"{rates[ours] / rates[other]:.2f} {figures}")


def memory(subject: Subject, _work: Path, seconds: int) -> None:
    """Requests that all differ, of mixed sizes and in each encoding, on every core."""
    views = ["&limit=3", "", "&fields=all&locales=en", "&fields=all&limit=200"]
    queries = enumerate(subject.queries * 20)
    paths = [subject.search_path(f"{query} {n}") + views[n // 4 % 4] for n, query in queries]
    for megabytes in (0, 8, 64):
        with subject.serve("--cache-mb", str(megabytes), pinned=False) as server:
            for encoding in ("", "gzip", "br"):
                load.run(server, paths, 2 * seconds, encoding=encoding)
            report(f"peak memory, --cache-mb {megabytes}", f"{server.peak_megabytes():.0f} MB")


def latency(subject: Subject, _work: Path, _seconds: int) -> None:
    with subject.serve(*NO_CACHE) as server:
        report("start to first reply", f"{server.seconds_to_first_reply * 1e3:.0f} ms")
        cuts = statistics.quantiles(milliseconds(server, subject.search_paths()), n=100)
        report("search, median and 99th percentile", f"{cuts[49]:.2f} ms, {cuts[98]:.2f} ms")
        commonest = subject.common_words[0]
        for name, query in [("one letter", commonest[0]), ("the commonest word", commonest)]:
            path = subject.search_path(query)
            (taken,) = milliseconds(server, [path])
            total = server.json(path)["meta"]["total"]
            report(f"search for {name}", f"{taken:.0f} ms, {total:,} matches")


def depth(subject: Subject, _work: Path, _seconds: int) -> None:
    """The last full page's time over the first's."""
    with subject.serve(*NO_CACHE) as server:
        ends = {}
        for order in ["", f"&category_id={subject.category}", "&sort=title", "&sort=-title"]:
            first = f"{subject.path}?limit=50{order}"
            full = [at for at, page in pages(server, first) if page["meta"]["returned"] == 50]
            ends[order[1:] or "natural order"] = [first, *full][0], [first, *full][-1]
        by_offset = f"/api/offset/{subject.version}/elements?limit=50&offset="
        ends["offset"] = f"{by_offset}0", f"{by_offset}{max(subject.size - 50, 0)}"
        for name, pair in ends.items():
            rounds = [[load.rate(server, [path], 1) for path in pair] for _ in range(7)]
            ratio = statistics.median(start / end for start, end in rounds)
            each = 1e3 / statistics.median(end for _, end in rounds)
            report(f"last page / first, {name}", f"{ratio:.2f} ({each:.2f} ms)")


def overload(subject: Subject, _work: Path, _seconds: int) -> None:
    """A minute of 1,000 connections, each sending costly searches."""
    words = subject.common_words
    costly = [" ".join([*words[at : at + 32], word[0]]) for at, word in enumerate(words[:32])]
    paths = [f"{subject.search_path(q)}&sort=title&id[ne]={n}" for n in range(300) for q in costly]
    with subject.serve(pinned=False) as server:
        storm = load.run(server, paths, 60, connections=1000, count=True)
        ended = time.perf_counter()
        for attempt in range(100):
            with contextlib.suppress(RuntimeError):
                if milliseconds(server, [f"{subject.path}?id[eq]={attempt}"])[0] < 50:
                    break
        recovery = time.perf_counter() - ended
        report("overload, replies", f"{dict(storm.statuses)}, {storm.broken} broken")
        report("overload, peak memory", f"{server.peak_megabytes():.0f} MB")
        report("overload, until a new page takes under 50 ms", f"{recovery:.2f} s")


def register(subject: Subject, work: Path, _: int) -> None:
    for what, seconds in timings(subject, work):
        report(what, f"{seconds:.1f} s")


PARTS: dict[str, Callable[[Subject, Path, int], None]] = {
    part.__name__: part for part in (latency, throughput, memory, depth, overload, register)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("releases", type=Path, help="a release, or a folder of them")
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=list(PARTS)[:3])
    parser.add_argument("--seconds", type=int, default=3, help="of each wrk run")
    parser.add_argument("--smaller", type=Path, help="a smaller release, to compare import times")
    parser.add_argument("--binary", type=Path, help="default: build the release profile")
    arguments = parser.parse_args()
    needs = {"throughput": ["nginx", "wrk", "datasette"], "latency": [], "register": []}
    missing = {
        t for part in arguments.parts for t in needs.get(part, ["wrk"]) if not shutil.which(t)
    }
    if missing:
        sys.exit(f"{missing} missing. Run: apt-get install nginx wrk; pip install datasette")
    if not arguments.binary:
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    binary = arguments.binary or ROOT / "target/release/dtpr-catalog"
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))

    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        subject = Subject(binary, arguments.releases, work)
        imported = subject.imported
        report("release", f"{subject.version}, {subject.size:,} elements")
        report("import", f"{imported.seconds:.1f} s, {imported.megabytes:.0f} MB at peak")
        if arguments.smaller:
            smaller = timed_import(binary, arguments.smaller, work / "smaller.db")
            report("import / the smaller import", f"{imported.seconds / smaller.seconds:.1f}")
        for part in arguments.parts:
            PARTS[part](subject, work, arguments.seconds)


if __name__ == "__main__":
    main()
