"""Fills a register with variations of some disclosures, and gives Datasette the same rows."""

import contextlib
import copy
import json
import random
import shutil
import sqlite3
import subprocess
import urllib.parse
import urllib.request
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import servers
from subject import Subject, pages

LIST = "/api/register/disclosures"
FILES_AT_A_TIME = 2000
SYLLABLES = ["al", "bar", "den", "el", "for", "gan", "hol", "kin", "lor", "mar", "nor", "wick"]
NAMES = [f"{a}{b}{c}".title() for a in SYLLABLES for b in SYLLABLES for c in SYLLABLES]
STREETS, DEPARTMENTS = NAMES[:1000], NAMES[-200:]
# The list's default fields, which are also Datasette's columns.
COLUMNS = ["id", "name", "title", "description", "organizations", "personal_data", "status"]
COLUMNS += ["created_at", "updated_at"]


def templates(subject: Subject, folder: Path) -> list[Any]:
    files = sorted(it for it in folder.iterdir() if it.suffix in (".json", ".yaml"))
    with subject.serve() as server:
        route = server.url("/api/v2/datachains/read")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return [json.load(opener.open(route, it.read_bytes()))["datachain"] for it in files]


def variation(template: Any, number: int, rng: random.Random) -> Any:
    """The same system in another street, run by one of 200 departments."""
    made, street = copy.deepcopy(template), f"{rng.choice(STREETS)} Street"
    made["id"] = f"system-{number}"
    made["updated_at"] = f"2026-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}T10:00:00Z"
    made["status"] = rng.choices(["in_use", "planned", "retired"], [8, 1, 1])[0]
    made["places"] = [{"name": street, "latitude": rng.random(), "longitude": rng.random()}]
    for entry in made["title"]:
        entry["value"] = f"{street}: {entry['value']}"
    department = f"{rng.choice(DEPARTMENTS)} Department"
    for placement in made["elements"]:
        if placement.get("context_type_id") in ("deployer", "operator"):
            placement["actions"] = [{"type": "email", "label": [], "target": "desk@example.org"}]
            for entry in placement["variables"][0]["value"]:
                entry["value"] = department
    return made


def fill(subject: Subject, register: Path, originals: Sequence[Any], numbers: range) -> None:
    folder = register.with_suffix(".files")
    for start in range(0, len(numbers), FILES_AT_A_TIME):
        folder.mkdir()
        for number in numbers[start : start + FILES_AT_A_TIME]:
            made = variation(originals[number % len(originals)], number, random.Random(number))
            (folder / f"{number}.json").write_text(json.dumps(made))
        command = [str(subject.binary), "register", "import", str(folder), "--publish"]
        flags = ["--register", str(register), "--db", str(subject.database)]
        said = subprocess.run(command + flags, check=True, capture_output=True, text=True).stdout
        if " 0 saved as drafts" not in said:
            raise RuntimeError(f"some of the disclosures are not ready to publish: {said[:500]}")
        shutil.rmtree(folder)


def add_key(subject: Subject, register: Path) -> str:
    command = [str(subject.binary), "register", "key", "add", "bench", "--role", "editor"]
    command += ["--register", str(register)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


def texts_in(value: Any) -> Iterator[str]:
    if isinstance(value, dict) and "locale" in value:
        yield value["value"]
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from texts_in(part)


def datasette(
    ours: servers.Server, work: Path
) -> contextlib.AbstractContextManager[servers.Server]:
    """It has an index for the order by title, and searches the authors' words."""
    whole = ours.json("/api/register/export.json")["disclosures"]
    words = {it["id"]: " ".join(texts_in(it)) for it in whole}
    with contextlib.closing(sqlite3.connect(work / "rows.db")) as rows, rows:
        rows.execute(f"CREATE TABLE disclosures ({', '.join(COLUMNS)})")
        rows.execute("CREATE INDEX by_title ON disclosures (title)")
        rows.execute("CREATE VIRTUAL TABLE words USING FTS5 (text)")
        for _, page in pages(ours, f"{LIST}?limit=200"):
            for it in page["disclosures"]:
                cells = [" ".join(texts_in(it[name])) or str(it[name]) for name in COLUMNS]
                added = rows.execute(f"INSERT INTO disclosures VALUES ({'?,' * 8}?)", cells)
                searched = (added.lastrowid, words[it["id"]])
                rows.execute("INSERT INTO words (rowid, text) VALUES (?, ?)", searched)
        rows.execute("INSERT INTO words (words) VALUES ('optimize')")
    return servers.datasette(work / "rows.db")


def requests(originals: Sequence[Any]) -> dict[str, tuple[list[str], list[str]]]:
    """For each kind of request, our paths and Datasette's."""
    theirs = "/rows/disclosures.json?_size=50&_nofacet=1&_nosuggest=1"

    def searches(queries: Sequence[str]) -> tuple[list[str], list[str]]:
        quoted = [urllib.parse.quote(it) for it in queries]
        found = f"{theirs}&_fts_table=words&_fts_pk=rowid&_search="
        return [f"{LIST}?query={it}" for it in quoted], [found + it for it in quoted]

    common = [max(it["title"][0]["value"].split(), key=len) for it in originals]
    pairs = [f"{common[at % len(common)]} {street}" for at, street in enumerate(STREETS)]
    return {
        "list page": ([LIST], [f"{theirs}&_sort=title"]),
        "search, a street": searches(STREETS),
        "search, a title's word and a street": searches(pairs),
        "search, a title's word alone": searches(common),
    }
