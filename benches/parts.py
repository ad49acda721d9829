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
import sentence_model
import served_register as town
import sheets as tables
import synthetic
from servers import Server
from stopwatch import stopwatch
from subject import Subject, cost_of, pages, timed_import

ROUNDS = 5
THROUGHPUT_ROUNDS = 15
NO_CACHE = ("--cache-mb", "0")

# What was measured, and the result.
Figures = Iterator[tuple[str, str]]


@dataclass
class Bench:
    binary: Path
    baseline: Path
    work: Path
    seconds: int
    small_folder: Path
    large_folder: Path | None
    large_size: int
    disclosure_folder: Path
    register_size: int
    sheet_rows: int
    model: Path | None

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


def builds(bench: Bench) -> Figures:
    """Another build beside the measured one. By default, that is the build that the README gives."""
    other = Subject(bench.baseline, bench.small_folder, bench.work / "baseline.db")
    for what, flags in (("cached", ()), ("uncached", NO_CACHE)):
        with other.serve(*flags) as theirs, bench.small.serve(*flags) as ours:
            rounds = [
                [load.rate(server, [other.path], bench.seconds) for server in (theirs, ours)]
                for _ in range(THROUGHPUT_ROUNDS)
            ]
        baseline, measured = map(statistics.median, zip(*rounds, strict=True))
        yield f"baseline / this build, {what}", compared(baseline, measured, "a second")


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
            start, end = in_turn(*((server, path) for path in pair))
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


def served_register(bench: Bench) -> Figures:
    """A register beside Datasette, and beside one that is ten times as large."""
    subject, size = bench.small, bench.register_size
    small, large = bench.work / "register.db", bench.work / "tenfold-register.db"
    originals = town.templates(subject, bench.disclosure_folder)
    started = time.perf_counter()
    town.fill(subject, small, originals, range(size))
    yield f"register of {size:,}, making and importing", f"{time.perf_counter() - started:.0f} s"
    yield "its file", f"{small.stat().st_size / 1e6:.0f} MB"
    shutil.copy(small, large)
    flags = ["--register", str(small), "--base-url", "https://example.org/register/"]
    render = cost_of(subject.binary, "register", "render", "--out", bench.work / "site", *flags)
    yield "its static copy", f"{render.seconds:.0f} s, {render.megabytes:.0f} MB at peak"
    with subject.serve("--register", str(small), pinned=False) as server:
        crowd = load.run(server, ["/api/register/export.csv"], 5 * bench.seconds, connections=150)
        failed = crowd.refused + crowd.broken
        yield "export.csv for 150 clients", f"{crowd.per_second:.0f} a second, {failed} failed"
    with subject.serve(*NO_CACHE, "--register", str(small)) as ours:
        yield "its front page", f"{len(ours.get('/register/')) / 1000:.0f} KB"
        cached = subject.serve("--register", str(small))
        with town.datasette(ours, bench.work) as theirs, cached as with_cache:
            for what, (own, others) in town.requests(originals).items():
                runs = (ours, own), (with_cache, own), (theirs, others)
                rates = [[load.rate(*it, bench.seconds) for it in runs] for _ in range(ROUNDS)]
                our_rate, cached_rate, their_rate = map(statistics.median, zip(*rates, strict=True))
                yield f"{what} / Datasette", compared(our_rate, their_rate, "a second")
                yield "the same with the cache", compared(cached_rate, their_rate, "a second")

        lists = [f"{town.LIST}?{it}" for it in ("sort=title", "sort=-updated_at", "status=planned")]
        for first in lists:
            full = [at for at, page in pages(ours, first) if page["meta"]["returned"] == 50]
            end, start = in_turn((ours, [first, *full][-1]), (ours, first))
            yield f"last page / first, {first.split('?')[1]}", compared(end, start, "ms")

        town.fill(subject, large, originals, range(size, 10 * size))
        with subject.serve(*NO_CACHE, "--register", str(large)) as tenfold:
            for path in [*lists, "/register/"]:
                larger, smaller = in_turn((tenfold, path), (ours, path))
                yield f"tenfold / that, {path.split('?')[-1]}", compared(larger, smaller, "ms")


def staff_list(bench: Bench) -> Figures:
    """A page of it, beside the same page of a register that has a tenth of the disclosures."""
    subject, size = bench.small, bench.register_size
    small, large = bench.work / "few-entries.db", bench.work / "many-entries.db"
    originals = town.templates(subject, bench.disclosure_folder)
    town.fill(subject, small, originals, range(size // 10))
    key = town.add_key(subject, small)
    shutil.copy(small, large)
    town.fill(subject, large, originals, range(size // 10, size))
    with (
        subject.serve("--register", str(small)) as few,
        subject.serve("--register", str(large)) as many,
    ):
        for query in [
            "",
            "sort=title",
            "sort=-updated_at",
            "status=planned",
            "query=department",
            "facets=organization",
        ]:
            path = f"/api/register/entries?{query}"
            larger, smaller = in_turn((many, path), (few, path), key=key)
            yield (
                f"staff list of {size:,} / a tenth, {query or 'by id'}",
                compared(larger, smaller, "ms"),
            )


def sheets(bench: Bench) -> Figures:
    subject, sizes = bench.small, (bench.sheet_rows, 10 * bench.sheet_rows)
    files = {size: tables.write(bench.work / f"{size}.csv", size) for size in sizes}
    rounds = [
        [tables.timed_import(subject, file, f"{size} new drafts") for size, file in files.items()]
        for _ in range(ROUNDS)
    ]
    small, large = (
        statistics.median(run.seconds for run in runs) for runs in zip(*rounds, strict=True)
    )
    yield f"a sheet of {sizes[0]:,} rows", f"{small:.2f} s"
    yield "ten times as many / that", compared(large, small, "s")
    yield "its peak memory", f"{max(run.peak_megabytes for _, run in rounds):.0f} MB"
    second = tables.timed_import(subject, files[sizes[1]], f"{sizes[1]} unchanged", again=True)
    yield "importing it again", f"{second.seconds:.2f} s, {second.peak_megabytes:.0f} MB at peak"
    for what, file in (
        ("20 million rows", tables.too_long(bench.work / "long.csv")),
        ("a workbook that unpacks to 2 GiB", tables.bomb(bench.work / "bomb.xlsx")),
    ):
        yield (
            f"refusing {what}",
            f"{tables.timed_import(subject, file, 'over the limit').seconds:.2f} s",
        )


def suggestions(bench: Bench) -> Figures:
    """Texts of 100 words from the release's own descriptions, each asked once."""
    subject = bench.small
    words = " ".join(row.description for row in subject.rows).split()
    first, *texts = [" ".join(words[at : at + 100]) for at in range(0, 31 * 20, 20)]

    def ask(server: Server, text: str) -> float:
        return sentence_model.suggestion_milliseconds(server, subject.version, text)

    with subject.serve() as server:
        taken = statistics.median(ask(server, text) for text in texts)
        yield "suggestion from words", f"{taken:.1f} ms, {server.peak_megabytes():.0f} MB at peak"
    if not bench.model:
        yield "suggestion with a model", "not measured; name its folder with --model"
        return
    library = sentence_model.library(bench.model)
    library.encode(first)
    with subject.serve("--model", str(bench.model)) as server:
        yield "start with the model", f"{server.seconds_to_first_reply:.1f} s"
        yield "first suggestion with the model", f"{ask(server, first) / 1e3:.1f} s"
        pairs = [
            (ask(server, text), sentence_model.embedding_milliseconds(library, text))
            for text in texts
        ]
        ours, theirs = map(statistics.median, zip(*pairs, strict=True))
        yield "later suggestion / sentence-transformers", compared(ours, theirs, "ms")
        yield "peak memory with the model", f"{server.peak_megabytes():.0f} MB"


def in_turn(*requests: tuple[Server, str], key: str = "") -> list[float]:
    """The median milliseconds of each."""
    with contextlib.ExitStack() as stack:
        clients = [(stack.enter_context(stopwatch(server, key)), path) for server, path in requests]
        rounds = [[client.get(path)[0] for client, path in clients] for _ in range(500)]
    return [statistics.median(it) for it in zip(*rounds, strict=True)]


USUAL = [throughput, builds, walks, searches, latency, memory]
ALL = {
    part.__name__: part
    for part in [
        *USUAL,
        depth,
        tenfold,
        overload,
        register,
        served_register,
        staff_list,
        sheets,
        suggestions,
    ]
}
