"""The release under test: its import, its text and its searches."""

import collections
import contextlib
import itertools
import json
import random
import re
import subprocess
import time
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import servers

SEARCHES = 2000
# As filler words would be.
COMMONEST_LEFT_OUT = 50


@dataclass
class Cost:
    seconds: float
    megabytes: float


def cost_of(*command: str | Path) -> Cost:
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    # The peak that the kernel reports at the exit would include this script's own.
    megabytes = 0.0
    while process.poll() is None:
        megabytes = max(megabytes, servers.peak_megabytes(process))
        time.sleep(0.01)
    if process.returncode:
        raise RuntimeError(f"this failed; run it to see why: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - started, megabytes)


def timed_import(binary: Path, release: Path, database: Path) -> Cost:
    return cost_of(binary, "import", release, "--db", database)


def pages(server: servers.Server, path: str) -> Iterator[tuple[str, Any]]:
    """Each page of a walk, with its path."""
    with contextlib.closing(server.connect()) as connection:
        at: str | None = path
        while at:
            page = json.loads(servers.fetch(connection, at))
            yield at, page
            cursor = page["meta"]["next_cursor"]
            at = cursor and f"{path}&cursor={cursor}"


class Row(NamedTuple):
    """An element in English."""

    id: str
    category_id: str
    title: str
    description: str


class Subject:
    """The last release in a folder, in a database with all the others."""

    def __init__(self, binary: Path, folder: Path, database: Path) -> None:
        self.binary, self.folder, self.database = binary, folder, database
        self.imported = timed_import(binary, folder, database)
        with servers.catalog(binary, database, "--cache-mb", "0") as server:
            self.version: str = server.json("/api/v2/schemas")["versions"][-1]["id"]
            self.path = f"/api/v2/schemas/{self.version}/elements"
            self.rows = list(rows(server, self.path))
        self.categories = sorted({row.category_id for row in self.rows})
        counts: collections.Counter[str] = collections.Counter()
        for row in self.rows:
            counts.update(re.findall(r"\w{3,}", f"{row.title} {row.description}".lower()))
        self.words = [word for word, _ in counts.most_common()]
        self.queries = invent(self.words)

    def common_with_rare(self, common: int) -> list[str]:
        """Searches that all differ, each of the commonest words and one rare word."""
        rare = self.words[len(self.words) // 2 :][:31]
        return [" ".join([*self.words[:common], word]) for word in rare]

    def search_path(self, query: str) -> str:
        return f"{self.path}?query={urllib.parse.quote(query)}"

    def search_paths(self) -> list[str]:
        return [self.search_path(query) for query in self.queries]

    def serve(
        self, *flags: str, pinned: bool = True, log: Path | None = None
    ) -> contextlib.AbstractContextManager[servers.Server]:
        return servers.catalog(
            self.binary, self.database, *flags, probe=self.path, pinned=pinned, log=log
        )


def rows(server: servers.Server, path: str) -> Iterator[Row]:
    for _, page in pages(server, f"{path}?limit=200&locales=en&fields={','.join(Row._fields)}"):
        for element in page["elements"]:
            title, description = (
                "".join(entry["value"] for entry in element[name][:1])
                for name in ("title", "description")
            )
            yield Row(element["id"], element["category_id"], title, description)


def invent(words: list[str]) -> list[str]:
    """Words, pairs, prefixes and typos in equal parts, of words as likely as they are common."""
    rng, words = random.Random(1), words[COMMONEST_LEFT_OUT:]
    ranks = range(COMMONEST_LEFT_OUT, COMMONEST_LEFT_OUT + len(words))
    shares = list(itertools.accumulate(1 / rank for rank in ranks))
    queries = []
    for count in range(SEARCHES):
        word, other = rng.choices(words, cum_weights=shares, k=2)
        cut = rng.randrange(1, len(word))
        typo = f"{word[:cut]}x{word[cut + 1 :]}"
        queries.append([word, f"{word} {other}", word[:4], typo][count % 4])
    return queries
