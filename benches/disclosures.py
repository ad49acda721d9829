"""Times the commands that a city runs on a folder of disclosures."""

import json
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import servers
from subject import Subject

COUNT = 1000
PLACEMENTS = 15
SENTENCE = "The service keeps what it needs for its task, and staff review it each quarter. "


def text(words: str) -> list[dict[str, str]]:
    return [{"locale": locale, "value": words} for locale in ("en", "fr")]


def placement(element: dict[str, Any]) -> dict[str, Any]:
    texts = [v["id"] for v in element["variables"] if v["kind"] == "localized_text"]
    answers = [{"id": name, "value": text(SENTENCE * 3)} for name in texts]
    return {"element_id": element["id"], "variables": answers}


def write_disclosures(subject: Subject, folder: Path) -> None:
    """Each has an element of every category, and pins an older date, so an upgrade rewrites it."""
    with servers.catalog(subject.binary, subject.database) as server:
        elements = server.json(f"{subject.path}?fields=all&limit=200")["elements"]
    one_of_each = list({element["category_id"]: element for element in elements}.values())
    folder.mkdir()
    for number in range(COUNT):
        more = range(number, number + PLACEMENTS - len(one_of_each))
        placed = one_of_each + [elements[at % len(elements)] for at in more]
        document = {
            "id": f"system-{number}",
            "title": text(f"System {number}"),
            "description": text(SENTENCE * 5),
            "schema_version": f"{subject.version.split('@')[0]}@2000-01-01",
            "created_at": "2026-09-01T10:00:00Z",
            "elements": [placement(element) for element in placed],
        }
        (folder / f"{number}.json").write_text(json.dumps(document, indent=2))


def timings(subject: Subject, work: Path) -> Iterator[tuple[str, float]]:
    folder = work / "disclosures"
    write_disclosures(subject, folder)
    for command in (
        ["upgrade", "--to", subject.version, "--write"],
        ["validate"],
        ["render", "--out", str(work / "site"), "--locale", "en", "--locale", "fr"],
    ):
        started = time.perf_counter()
        arguments = [str(subject.binary), *command, str(folder), "--db", str(subject.database)]
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
        yield f"{command[0]}, {COUNT:,} disclosures", time.perf_counter() - started
