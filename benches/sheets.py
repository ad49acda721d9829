"""Times the import of a wide spreadsheet, and the refusal of files that are past the limits."""

import csv
import random
import resource
import subprocess
import time
import zipfile
from pathlib import Path

from served_register import NAMES
from subject import Subject

WIDTH = 36
MEMORY_LIMIT = 1 << 30
MATCHED = ["id", "title.en", "description.en", "organization", "vendor", "status", "place"]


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


def timed_import(subject: Subject, sheet: Path, says: str) -> float:
    """Into a new register, under the memory limit."""
    for old in sheet.parent.glob("sheet-register.db*"):
        old.unlink()
    command = [str(subject.binary), "register", "import", str(sheet), "--db", str(subject.database)]
    command += ["--register", str(sheet.parent / "sheet-register.db")]
    command += [f"--column={target}=column {at}" for at, target in enumerate(MATCHED)]
    started = time.perf_counter()
    done = subprocess.run(
        command,
        check=False,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT)),
    )
    if says not in done.stdout + done.stderr:
        raise RuntimeError(f"{sheet.name} gave: {done.stdout}{done.stderr}")
    return time.perf_counter() - started
