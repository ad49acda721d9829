"""Makes a large release of invented words, the same one every time."""

import itertools
import json
import random
import string
from collections.abc import Iterator
from pathlib import Path
from typing import Any

VERSION = "large@2026-01-01"
LOCALES = ["en", "fr"]
SHAPES = ["circle", "hexagon", "octagon", "rounded-square"]
CATEGORIES = [f"category_{letter}" for letter in string.ascii_lowercase[:20]]
SYMBOLS = [f"square_{side}" for side in range(4, 20)]
VOCABULARY = 50_000


class Language:
    """Words of four to nine letters, used as Zipf's law says."""

    def __init__(self) -> None:
        self.random = random.Random(2026)
        words: dict[str, None] = {}
        while len(words) < VOCABULARY:
            kinds = itertools.cycle(["bdfgklmnprstvz", "aeiou"])
            length = self.random.randrange(4, 10)
            words["".join(self.random.choice(next(kinds)) for _ in range(length))] = None
        self.words = list(words)
        self.shares = list(itertools.accumulate(1 / (n + 1) for n in range(VOCABULARY)))

    def text(self, lengths: range) -> list[dict[str, str]]:
        def sentence() -> str:
            count = self.random.choice(lengths)
            return " ".join(self.random.choices(self.words, cum_weights=self.shares, k=count))

        return [{"locale": locale, "value": sentence()} for locale in LOCALES]


def elements(language: Language, count: int) -> Iterator[dict[str, Any]]:
    for number in range(count):
        yield {
            "id": f"element_{number:07}",
            "category_id": language.random.choice(CATEGORIES),
            "symbol_id": language.random.choice(SYMBOLS),
            "title": language.text(range(1, 5)),
            "description": language.text(range(12, 41)),
        }


def write(folder: Path, count: int) -> Path:
    language, kind = Language(), VERSION.partition("@")[0]
    name = language.text(range(1, 2))
    common = {"name": name, "description": name, "datachain_type": kind}
    heads = {
        "manifest": {
            "version": VERSION,
            "status": "stable",
            "created_at": "2026-01-01T00:00:00Z",
            "locales": LOCALES,
        },
        "datachain-type": {"id": kind, "name": name, "categories": CATEGORIES, "locales": LOCALES},
        "categories": [
            {"id": category, "shape": shape, **common}
            for category, shape in zip(CATEGORIES, itertools.cycle(SHAPES))
        ],
    }
    (folder / "symbols").mkdir(parents=True)
    for file, content in heads.items():
        (folder / f"{file}.json").write_text(json.dumps(content))
    for side, symbol in enumerate(SYMBOLS, 4):
        drawing = f'<rect x="8" y="8" width="{side}" height="{side}" fill="currentColor"/>'
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 36 36">{drawing}</svg>'
        (folder / "symbols" / f"{symbol}.svg").write_text(svg)
    with (folder / "elements.json").open("w") as out:
        separators = itertools.chain("[", itertools.repeat(",\n"))
        out.writelines(next(separators) + json.dumps(it) for it in elements(language, count))
        out.write("]")
    return folder
