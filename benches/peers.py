"""The programs that the benchmark compares with, each given the same text."""

import contextlib
import sqlite3
import time
from collections.abc import Sequence
from pathlib import Path

import tantivy

import servers
from subject import Row


def static_nginx(folder: Path, sendfile: str) -> contextlib.AbstractContextManager[servers.Server]:
    """Serves the files of `folder`. Whether sendfile helps depends on their size."""
    settings = (
        f"sendfile {sendfile}; tcp_nopush on; open_file_cache max=100; etag off;"
        "keepalive_requests 100000000; default_type application/json;"
        f"server {{ listen 80; root {folder}; }}"
    )
    (folder / sendfile).mkdir()
    return servers.nginx(folder / sendfile, settings, "/default")


def datasette(rows: Sequence[Row], work: Path) -> contextlib.AbstractContextManager[servers.Server]:
    with contextlib.closing(sqlite3.connect(work / "copy.db")) as copy, copy:
        copy.execute("CREATE TABLE elements (id, category_id, title, description)")
        copy.executemany("INSERT INTO elements VALUES (?, ?, ?, ?)", rows)
        copy.executescript(
            'CREATE VIRTUAL TABLE elements_fts USING FTS5 (title, description, content="elements");'
            "INSERT INTO elements_fts (elements_fts) VALUES ('rebuild');"
            "INSERT INTO elements_fts (elements_fts) VALUES ('optimize');"
        )
    return servers.datasette(work / "copy.db")


class Tantivy:
    """One segment in memory, searched in this process, with no fields to fetch."""

    def __init__(self, rows: Sequence[Row]) -> None:
        schema = tantivy.SchemaBuilder()
        for field in ("title", "description"):
            schema.add_text_field(field, index_option="freq")
        self.index = tantivy.Index(schema.build())
        writer = self.index.writer(heap_size=1_000_000_000, num_threads=1)
        for row in rows:
            writer.add_document(tantivy.Document(title=row.title, description=row.description))
        writer.commit()
        writer.wait_merging_threads()
        self.index.reload()
        self.searcher = self.index.searcher()

    def milliseconds(self, words: str) -> float:
        """For the top 50 and a count."""
        query = self.index.parse_query(words, ["title", "description"])
        started = time.perf_counter()
        self.searcher.search(query, 50, count=True)
        return (time.perf_counter() - started) * 1e3
