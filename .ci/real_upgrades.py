#!/usr/bin/env python3
"""Upgrades real disclosures to `dtpr`, and checks that nothing is stranded and nothing is lost.

usage: real_upgrades.py URL DATA_FOLDER
The server must hold the real `ai`, `device` and `dtpr` releases.
"""

import csv
import json
import sys
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

URL, DATA = sys.argv[1], Path(sys.argv[2])
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def call(path: str, body: Any = None) -> Any:
    data = None if body is None else json.dumps(body).encode()
    with OPENER.open(f"{URL}/api/v2/schemas/{path}", data, timeout=30) as reply:
        return json.load(reply)


def texts(value: Any) -> Iterator[str]:
    """Every text that an author wrote."""
    if isinstance(value, dict) and "locale" in value:
        yield value["value"]
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from texts(part)


def upgrade(datachain: Any, accept_renames: bool) -> Any:
    result = call(f"dtpr@latest/upgrade?accept_renames={str(accept_renames).lower()}", datachain)
    assert sorted(texts(result["datachain"])) == sorted(texts(datachain)), datachain["id"]
    for task in result["todo"]:
        if task["code"] == "INSTANCE_ELEMENT_UNKNOWN":
            assert task["basis"] in ("stewards", "model"), task
            assert task["choices"] or "has no successor" in task["fix_hint"], task
    return result


def check_device_element(version: str, element: Any, stewards: list[dict[str, str]]) -> None:
    words = [{"id": "additional_description", "value": [{"locale": "en", "value": "Our words"}]}]
    datachain = {
        "id": element["id"],
        "schema_version": version,
        "created_at": "2026-01-01T00:00:00Z",
        "elements": [{"element_id": element["id"], "variables": words}],
    }
    asked, accepted = upgrade(datachain, False), upgrade(datachain, True)
    successors = [row["dtpr"] for row in stewards]
    if successors and successors != [element["id"]]:
        (task,) = (it for it in asked["todo"] if it["code"] == "INSTANCE_ELEMENT_UNKNOWN")
        assert [choice["id"] for choice in task["choices"]] == successors, task
    placed = accepted["datachain"]["elements"][0]
    assert placed["element_id"] == (successors[0] if len(successors) == 1 else element["id"])
    facts = {row["personal_data"] for row in stewards if row["personal_data"]}
    for fact in facts | {value["id"] for value in element.get("context", {}).get("values", [])}:
        assert placed["context_type_id"] == fact and not accepted["ok"], accepted


def main() -> None:
    disclosures = sorted(DATA.glob("datachains/*.datachain.json"))
    for path in disclosures:
        upgrade(json.loads(path.read_text()), True)
    rows = list(csv.DictReader((DATA / "current/device-successors.csv").read_text().splitlines()))
    device = call("device@latest/elements?fields=all&limit=200")
    for element in device["elements"]:
        stewards = [row for row in rows if row["device"] == element["id"]]
        check_device_element(device["version"], element, stewards)
    gone = [call(f"{old}@latest/diff/dtpr@latest")["successors"] for old in ("ai", "device")]
    assert [len(disclosures), *map(len, gone)] == [2, 6, 82]
    assert {it["basis"] for found in gone for it in found.values()} == {"stewards", "model"}
    print(f"2 disclosures and {len(device['elements'])} device elements reach dtpr.")


main()
