#!/usr/bin/env python3
"""usage: walkthroughs.py [DTPR_ZIP]

Runs the shell blocks of the README and of the walk-throughs as they are written, but with debug
builds. The README's run in a copy of the packaged crate, and install the program that the others
use. Without DTPR_ZIP, the sample stands in for the download.
Port 8080 must be free.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STOP = "<!-- The server is stopped here. -->"
BLOCK = re.compile(f"^```sh\n(.*?)^```$|^({STOP})$", re.DOTALL | re.MULTILINE)
# The reader leaves a server running in one terminal, and goes on in another.
PRELUDE = """
trap 'stop_server' EXIT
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


def script_of(page: Path) -> str:
    lines = []
    for block, stop in BLOCK.findall(page.read_text()):
        if stop:
            lines.append("stop_server")
        elif re.fullmatch(r".* serve\b.*\n", block):
            lines.append(f"{block.strip()} & server=$!; await_server")
        elif block != "cargo test\n":  # `.ci/run` runs this one in the checkout.
            lines.append(block)
    if not any("await_server" in line for line in lines):
        sys.exit(f"{page} starts no server, so its blocks were not understood.")
    return PRELUDE + "\n".join(lines)


def main(download: str = "") -> None:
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
        download = download or shutil.make_archive(f"{work}/sample", "zip", ROOT, "seed")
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
        ]:
            print(f"\n-- {page}", flush=True)
            folder.mkdir(exist_ok=True)
            shutil.copy(download, folder / "dtpr-main.zip")
            command = ["bash", "-e", "-o", "pipefail", "-c", script_of(ROOT / page)]
            subprocess.run(command, cwd=folder, env=environment, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
