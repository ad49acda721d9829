"""What the benchmark measures. docs/performance.md has the method."""

import contextlib
import itertools
import shutil
import statistics
import tempfile
import time
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import disclosures
import load
import peers
import synthetic
from stopwatch import stopwatch
from subject import Subject, pages, timed_import

ROUNDS = 5
THROUGHPUT_ROUNDS = 15
NO_CACHE = ("--cache-mb", "0")

# What was measured, and the result.
Figures = Iterator[tuple[str, str]]


@dataclass
class Bench:
    binary: Path
    work: Path
    seconds: int
    small_folder: Path
    large_folder: Path | None
    large_size: int

    @cached_property
    def small(self) -> Subject:
        return Subject(self.binary, self.small_folder, self.work / "small.db")

    @cached_property
    def large(self) -> Subject:
        folder = self.large_folder or synthetic.write(self.work / "large", self.large_size)
        return Subject(self.binary, folder, self.work / "large.db")


def compared(ours: float, theirs: float, unit: str) -> str:
    ours_text, theirs_text = (f"{it:,.0f}" if it >= 100 else f"{it:.3g}" for it in (ours, theirs))
    return f"{ours / theirs:.2f} ({ours_text} and {theirs_text} {unit})"


def throughput(bench: Bench) -> Figures:
    subject, files = bench.small, bench.work / "files"
    default, whole = subject.path, f"{subject.path}?fields=all"
    with contextlib.ExitStack() as stack:
        cached = stack.enter_context(subject.serve())
        logging = stack.enter_context(subject.serve(log=bench.work / "access.log"))
        uncached = stack.enter_context(subject.serve(*NO_CACHE))
        files.mkdir()
        (files / "default").write_bytes(cached.get(default))
        (files / "all").write_bytes(cached.get(whole))
        on, off = (stack.enter_context(peers.static_nginx(files, it)) for it in ("on", "off"))
        runs = {
            "nginx": [(on, ["/default"]), (off, ["/default"])],
            "default page, cached": [(cached, [default])],
            "with the access log": [(logging, [default])],
            "default page, uncached": [(uncached, [default])],
            "searches, uncached": [(uncached, subject.search_paths())],
            "nginx, fields=all": [(on, ["/all"]), (off, ["/all"])],
            "fields=all, cached": [(cached, [whole])],
        }
        # Taking turns spreads the machine's drift over all of them.
        rounds = [
            {name: [load.rate(*way, bench.seconds) for way in ways] for name, ways in runs.items()}
            for _ in range(THROUGHPUT_ROUNDS)
        ]
    rates = {
        name: max(map(statistics.median, zip(*(each[name] for each in rounds), strict=True)))
        for name in runs
    }
    for ours, other in [
        ("default page, cached", "nginx"),
        ("default page, uncached", "nginx"),
        ("searches, uncached", "nginx"),
        ("fields=all, cached", "nginx, fields=all"),
        ("with the access log", "default page, cached"),
    ]:
        yield f"{ours} / {other}", compared(rates[ours], rates[other], "a second")


def two_categories(subject: Subject) -> str:
    return f"category_id[in]={','.join(subject.categories[:2])}"


def walks(bench: Bench) -> Figures:
    """Each page is asked for once, in turn with a plain page that has not been asked for either."""
    subject = bench.large
    queries = [
        two_categories(subject),
        "facets=shape,symbol_id",
        "sort=shape,-title",
        f"description[like]=%25{subject.words[20]}%25",
        f"query={subject.words[0]}",
    ]
    # One plain walk must last through them all.
    most_pages = len(subject.rows) // 50 // len(queries)
    with subject.serve() as server, stopwatch(server) as client:
        plain = client.walk(f"{subject.path}?limit=50")
        for query in queries:
            walk = client.walk(f"{subject.path}?limit=50&{query}")
            first, *later = itertools.islice(zip(walk, plain, strict=False), most_pages)
            ours, plainest = map(statistics.median, zip(*later, strict=True))
            figures = f"{compared(ours, plainest, 'ms')}; the first {first[0]:.0f} ms"
            yield f"later page of {query.partition('=')[0]} / plain page", figures


def searches(bench: Bench) -> Figures:
    subject = bench.large
    tantivy = peers.Tantivy(subject.rows)
    for flags, common in itertools.product([(), NO_CACHE], [1, 7]):
        with subject.serve(*flags) as server, stopwatch(server) as client:
            pairs = [
                (client.get(subject.search_path(words))[0], tantivy.milliseconds(words))
                for words in subject.common_with_rare(common)
            ]
        ours, theirs = map(statistics.median, zip(*pairs, strict=True))
        what = f"{common} commonest and a rare word{', uncached' if flags else ''} / tantivy"
        yield what, compared(ours, theirs, "ms")
    table = "/copy/elements.json?_size=50&_shape=objects&_col=id&_col=category_id&_col=title"
    paths = [f"{table}&_search={urllib.parse.quote(query)}" for query in subject.queries]
    with subject.serve(*NO_CACHE) as server, peers.datasette(subject.rows, bench.work) as datasette:
        runs = [(server, subject.search_paths()), (datasette, paths)]
        rounds = [[load.rate(*run, bench.seconds) for run in runs] for _ in range(ROUNDS)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    yield "searches, uncached / Datasette", compared(ours, theirs, "a second")


def latency(bench: Bench) -> Figures:
    subject = bench.large
    yield "import", f"{subject.imported.seconds:.1f} s, {subject.imported.megabytes:.0f} MB at peak"
    with subject.serve(*NO_CACHE) as server, stopwatch(server) as client:
        yield "start to first reply", f"{server.seconds_to_first_reply * 1e3:.0f} ms"
        cuts = statistics.quantiles([client.get(it)[0] for it in subject.search_paths()], n=100)
        yield "search, median and 99th percentile", f"{cuts[49]:.2f} ms, {cuts[98]:.2f} ms"
        taken, _ = client.get(subject.search_path(subject.words[0][0]))
        yield "search for one letter", f"{taken:.0f} ms"


def memory(bench: Bench) -> Figures:
    """Requests that all differ, of mixed sizes and then all of the largest, on every core."""
    subject = bench.small
    views = ["&limit=3", "", "&fields=all&locales=en", "&fields=all&limit=200"]
    queries = enumerate(subject.queries * 20)
    mixed = [subject.search_path(f"{query} {n}") + views[n // 4 % 4] for n, query in queries]
    largest = [f"{subject.path}?id[ne]={n}{views[3]}" for n in range(len(mixed))]
    for megabytes in (0, 8, 64):
        with subject.serve("--cache-mb", str(megabytes), pinned=False) as server:
            for paths, encoding in itertools.product((mixed, largest), ("", "gzip", "br")):
                load.run(server, paths, 2 * bench.seconds, connections=64, encoding=encoding)
            yield f"peak memory, --cache-mb {megabytes}", f"{server.peak_megabytes():.0f} MB"


def depth(bench: Bench) -> Figures:
    """The last full page's time over the first's, where an index gives the order."""
    subject = bench.large
    with subject.serve(*NO_CACHE) as server:
        ends = {}
        for order in ["", f"&category_id={subject.categories[0]}", "&sort=title", "&sort=-title"]:
            first = f"{subject.path}?limit=50{order}"
            full = [at for at, page in pages(server, first) if page["meta"]["returned"] == 50]
            ends[order[1:] or "natural order"] = first, [first, *full][-1]
        by_offset = f"/api/offset/{subject.version}/elements?limit=50&offset="
        ends["offset"] = f"{by_offset}0", f"{by_offset}{max(len(subject.rows) - 50, 0)}"
        for name, pair in ends.items():
            with stopwatch(server) as client:
                rounds = [[client.get(path)[0] for path in pair] for _ in range(500)]
            start, end = map(statistics.median, zip(*rounds, strict=True))
            yield f"last page / first, {name}", compared(end, start, "ms")


def tenfold(bench: Bench) -> Figures:
    """Ten times the large release, beside it."""
    large, folder = bench.large, synthetic.write(bench.work / "huge", 10 * bench.large_size)

    def import_large() -> float:
        with tempfile.TemporaryDirectory(dir=bench.work) as place:
            return timed_import(bench.binary, large.folder, Path(place) / "again.db").seconds

    # On both sides of the long import, as the machine's speed drifts over minutes.
    before = [import_large() for _ in range(ROUNDS)]
    huge = Subject(bench.binary, folder, bench.work / "huge.db")
    after = [import_large() for _ in range(ROUNDS)]
    shutil.rmtree(folder)
    seconds = compared(huge.imported.seconds, statistics.mean(before + after), "s")
    yield "tenfold import / import", f"{seconds}, {huge.imported.megabytes:.0f} MB at peak"

    def whole_walk(subject: Subject) -> float:
        with subject.serve() as server, stopwatch(server) as client:
            return sum(client.walk(f"{subject.path}?{two_categories(subject)}"))

    rounds = [(whole_walk(huge), whole_walk(large)) for _ in range(ROUNDS)]
    longer, shorter = map(statistics.median, zip(*rounds, strict=True))
    yield "tenfold filtered walk / walk", compared(longer, shorter, "ms")
    with huge.serve() as server, stopwatch(server) as client:
        for what, path in [
            ("eight commonest words, just started", huge.search_path(" ".join(huge.words[:8]))),
            ("one letter", huge.search_path(huge.words[0][0])),
            ("first page of sort=shape,-title", f"{huge.path}?sort=shape,-title"),
            ("first page of description[like]", f"{huge.path}?description[like]=%25abc%25"),
        ]:
            yield f"tenfold, {what}", f"{client.get(path)[0]:.0f} ms"
        yield "tenfold, peak memory", f"{server.peak_megabytes():.0f} MB"


def overload(bench: Bench) -> Figures:
    """A minute of 1,000 connections, each sending costly searches."""
    subject, words = bench.large, bench.large.words
    costly = [" ".join([*words[at : at + 32], word[0]]) for at, word in enumerate(words[:32])]
    paths = [f"{subject.search_path(q)}&sort=title&id[ne]={n}" for n in range(300) for q in costly]
    with subject.serve(pinned=False) as server:
        storm = load.run(server, paths, 60, connections=1000, count=True)
        ended = time.perf_counter()
        with stopwatch(server) as client:
            for attempt in range(100):
                with contextlib.suppress(RuntimeError):
                    if client.get(f"{subject.path}?id[eq]={attempt}")[0] < 50:
                        break
        recovery = time.perf_counter() - ended
        yield "overload, replies", f"{dict(storm.statuses)}, {storm.broken} broken"
        yield "overload, peak memory", f"{server.peak_megabytes():.0f} MB"
        yield "overload, until a new page takes under 50 ms", f"{recovery:.2f} s"


def register(bench: Bench) -> Figures:
    for what, seconds in disclosures.timings(bench.small, bench.work):
        yield what, f"{seconds:.1f} s"


USUAL = [throughput, walks, searches, latency, memory]
ALL = {part.__name__: part for part in [*USUAL, depth, tenfold, overload, register]}
