"""Times the import of a wide spreadsheet, and the refusal of files that are past the limits."""

import csv
import os
import random
import resource
import subprocess
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

from served_register import NAMES
from subject import Subject

WIDTH = 36
MEMORY_LIMIT = 1 << 30
MATCHED = ["id", "title.en", "description.en", "organization", "vendor", "status", "place"]
FACTS = ["fact.legal_basis.en", "fact.method.en", "fact.en", "fact.en", "fact.en"]


class Import(NamedTuple):
    seconds: float
    peak_megabytes: float


def write(path: Path, rows: int) -> Path:
    """A row has about 2 KB, as in the inventory of a national government."""
    rng = random.Random(1)

    def words(count: int) -> str:
        return " ".join(rng.choices(NAMES, k=count))

    with path.open("w", newline="") as file:
        sheet = csv.writer(file)
        sheet.writerow(f"column {at}" for at in range(WIDTH))
        for at in range(rows):
            matched = [f"row-{at}", words(4), words(50), words(3), words(1), "planned", words(2)]
            sheet.writerow(matched + [words(5) for _ in range(WIDTH - len(matched))])
    return path


def too_long(path: Path) -> Path:
    path.write_text("column 0,column 1\n" + "a,b\n" * 20_000_000)
    return path


def bomb(path: Path) -> Path:
    """It unpacks to 2 GiB."""
    workbook = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with workbook, workbook.open("xl/sharedStrings.xml", "w", force_zip64=True) as entry:
        for _ in range(128):
            entry.write(b" " * (16 << 20))
    return path


def timed_import(subject: Subject, sheet: Path, says: str, *, again: bool = False) -> Import:
    """Under the memory limit. It is into a new register, unless it is `again`."""
    for old in [] if again else sheet.parent.glob("sheet-register.db*"):
        old.unlink()
    command = [str(subject.binary), "register", "import", str(sheet), "--db", str(subject.database)]
    command += ["--register", str(sheet.parent / "sheet-register.db")]
    command += [f"--column={target}=column {at}" for at, target in enumerate(MATCHED + FACTS)]
    started = time.perf_counter()
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT)),  # noqa: PLW1509
    ) as process:
        said = process.stdout.read() if process.stdout else ""
        usage = os.wait4(process.pid, 0)[2]
    if says not in said:
        raise RuntimeError(f"{sheet.name} gave: {said}")
    return Import(time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e6)
