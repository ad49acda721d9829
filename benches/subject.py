"""The release under test: its import, its searches, and its copy for Datasette."""

import collections
import contextlib
import json
import os
import random
import re
import sqlite3
import subprocess
import time
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import servers

SEARCHES = 2000


@dataclass
class Import:
    seconds: float
    megabytes: float


def timed_import(binary: Path, release: Path, database: Path) -> Import:
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        [binary, "import", release, "--db", database], stdout=quiet, stderr=quiet
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"the import failed; run `dtpr-catalog check {release}`")
    return Import(time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e6)


def pages(server: servers.Server, path: str) -> Iterator[tuple[str, Any]]:
    """Each page of a walk, with its path."""
    with contextlib.closing(server.connect()) as connection:
        at: str | None = path
        while at:
            page = json.loads(servers.fetch(connection, at))
            yield at, page
            cursor = page["meta"]["next_cursor"]
            at = cursor and f"{path}&cursor={cursor}"


class Subject:
    """The last release in a folder, in a database with all the others."""

    def __init__(self, binary: Path, folder: Path, work: Path) -> None:
        self.binary, self.database, self.copy = binary, work / "catalog.db", work / "copy.db"
        self.imported = timed_import(binary, folder, self.database)
        with servers.catalog(binary, self.database, "--cache-mb", "0") as server:
            self.version: str = server.json("/api/v2/schemas")["versions"][-1]["id"]
            self.path = f"/api/v2/schemas/{self.version}/elements"
            first = server.json(self.path)
            self.size: int = first["meta"]["total"]
            self.category: str = first["elements"][0]["category_id"]
            words = self.copy_for_datasette(server)
        self.common_words = [word for word, _ in words.most_common(64)]
        listed = folder / "queries.txt"
        self.queries = listed.read_text().splitlines() if listed.exists() else invent(list(words))

    def copy_for_datasette(self, server: servers.Server) -> collections.Counter[str]:
        """Writes one locale's text to a table with FTS5, and counts its words."""
        words: collections.Counter[str] = collections.Counter()
        with contextlib.closing(sqlite3.connect(self.copy)) as copy, copy:
            copy.execute("CREATE TABLE elements (id, category_id, title, description)")
            path = f"{self.path}?limit=200&locales=en&fields=category_id,title,description"
            for _, page in pages(server, path):
                for element in page["elements"]:
                    texts = [
                        "".join(entry["value"] for entry in element[name][:1])
                        for name in ("title", "description")
                    ]
                    row = [element["id"], element["category_id"], *texts]
                    copy.execute("INSERT INTO elements VALUES (?, ?, ?, ?)", row)
                    words.update(re.findall(r"\w{3,}", " ".join(texts).lower()))
            copy.executescript(
                'CREATE VIRTUAL TABLE elements_fts USING FTS5 (title, description, content="elements");'
                "INSERT INTO elements_fts (elements_fts) VALUES ('rebuild');"
            )
        return words

    def search_path(self, query: str) -> str:
        return f"{self.path}?query={urllib.parse.quote(query)}"

    def search_paths(self) -> list[str]:
        return [self.search_path(query) for query in self.queries]

    def serve(
        self, *flags: str, pinned: bool = True
    ) -> contextlib.AbstractContextManager[servers.Server]:
        return servers.catalog(self.binary, self.database, *flags, probe=self.path, pinned=pinned)


def invent(words: list[str]) -> list[str]:
    """Words, pairs, prefixes and typos in equal parts, from the release's own words."""
    rng = random.Random(1)
    queries = []
    for count in range(SEARCHES):
        word, other = rng.choices(words, k=2)
        cut = rng.randrange(1, len(word))
        typo = f"{word[:cut]}x{word[cut + 1 :]}"
        queries.append([word, f"{word} {other}", word[:4], typo][count % 4])
    return queries
