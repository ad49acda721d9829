#!/usr/bin/env python3
"""usage: walkthroughs.py [DTPR_ZIP DTPR_FOLDER]

Runs the shell blocks of the README and of the walk-throughs as they are written, but with debug
builds, and checks that they print what the pages show. The README's run in a copy of the packaged
crate, and install the program that the others use.

The download is DTPR_ZIP, with the releases of `dtpr` in DTPR_FOLDER added to it. Without them the
sample stands in, and the mirror's walk-through is skipped. Ports 8080 and 8081 must be free.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STOP = "<!-- The server is stopped here. -->"
BLOCK = re.compile(f"^```sh\n(.*?)^```$|^({STOP})$", re.DOTALL | re.MULTILINE)
SHOWN = re.compile("^```text\n(.*?)^```$", re.DOTALL | re.MULTILINE)
# The reader leaves a server running in one terminal, and goes on in another.
PRELUDE = """
trap 'stop_server; jobs -p | xargs -r kill 2>/dev/null; wait' EXIT
stop_server() {
  [[ -z ${server:-} ]] || { kill "$server" && wait "$server"; }
  server=
}
await_server() {
  until curl -fs -o /dev/null http://127.0.0.1:8080/healthz; do kill -0 "$server"; sleep 0.5; done
}
# A second optimized build would take five minutes, and the other stages test the first.
cargo() {
  case $1 in
    install) command cargo "$@" --debug ;;
    run) [[ $2 == --release ]] && exec cargo run "${@:3}" ;;
    *) command cargo "$@" ;;
  esac
}
curl() { command curl --fail --noproxy '*' "$@"; }
"""


def script_of(page: str) -> str:
    lines = []
    for block, stop in BLOCK.findall(page):
        if stop:
            lines.append("stop_server")
        elif re.fullmatch(r".* serve\b.*\n", block):
            lines.append(f"{block.strip()} & server=$!; await_server")
        elif block != "cargo test\n":  # `.ci/run` runs this one in the checkout.
            lines.append(block)
    if not any(" serve" in line for line in lines):
        sys.exit("The page starts no server, so its blocks were not understood.")
    return PRELUDE + "\n".join(lines)


def follow(page: str, folder: Path, environment: dict[str, str]) -> None:
    """Each line of a `text` block must be printed, in the page's order. An ellipsis is any text."""
    command = ["timeout", "900", "bash", "-e", "-o", "pipefail", "-c", script_of(page)]
    run = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    print(run.stdout, flush=True)
    if run.returncode:
        sys.exit(f"A command failed with {run.returncode}.")
    rest = run.stdout
    for line in "".join(SHOWN.findall(page)).splitlines():
        found = re.search(".*?".join(map(re.escape, line.strip().split("…"))), rest)
        if not found:
            sys.exit(f"The page shows a line that was not printed: {line}")
        rest = rest[found.end() :]


def make_download(file: Path, real: tuple[str, ...]) -> None:
    if real:
        shutil.copyfile(real[0], file)
    folder = Path(real[1]) if real else ROOT / "seed"
    with zipfile.ZipFile(file, "a", strict_timestamps=False) as archive:
        for path in folder.rglob("*"):
            archive.write(path, Path("dtpr-main/api/schemas/dtpr", path.relative_to(folder)))


def main(*real: str) -> None:
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
    subprocess.run(
        ["cargo", "package", "--locked", "--allow-dirty", "--no-verify"], cwd=ROOT, check=True
    )
    # Cargo would take the checkout's own build for the package's.
    subprocess.run(["cargo", "clean", "--locked", "-p", "dtpr-catalog"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        crate = max(target.glob("package/dtpr-catalog-*.crate"), key=os.path.getmtime)
        shutil.unpack_archive(crate, work, "gztar")
        download = work / "download.zip"
        make_download(download, real)
        environment = {
            **os.environ,
            "CARGO_TARGET_DIR": str(target),
            "CARGO_INSTALL_ROOT": str(work),
            "PATH": f"{work}/bin:{os.environ['PATH']}",
        }
        for page, folder in [
            ("README.md", work / crate.stem),
            ("docs/first-server.md", work / "server"),
            ("docs/first-requests.md", work / "requests"),
            *([("docs/first-mirror.md", work / "mirror")] if real else []),
        ]:
            print(f"\n-- {page}", flush=True)
            folder.mkdir(exist_ok=True)
            shutil.copy(download, folder / "dtpr-main.zip")
            text = (ROOT / page).read_text()
            follow(text if real else text.replace("dtpr@", "demo@"), folder, environment)


if __name__ == "__main__":
    main(*sys.argv[1:])
