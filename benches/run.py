#!/usr/bin/env python3
"""Measures dtpr-catalog beside nginx, tantivy and Datasette, in one run on loopback.

Needs Linux, nginx and wrk. `benches/run` brings the rest. docs/performance.md has the method.
"""

import argparse
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import parts

ROOT = Path(__file__).resolve().parent.parent


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add, usual = parser.add_argument, [part.__name__ for part in parts.USUAL]
    add("releases", type=Path, nargs="?", default=ROOT / "seed", help="default: the sample")
    add("--parts", nargs="+", choices=[*parts.ALL, "all"], default=usual, help=f"default: {usual}")
    add("--seconds", type=int, default=1, help="of each wrk run")
    add("--elements", type=int, default=100_000, help="of the large release")
    add("--large", type=Path, help="a release to take for the large one")
    add("--disclosures", type=Path, default=ROOT / "examples", help="to fill a register from")
    add("--register-size", type=int, default=10_000, help="disclosures in that register")
    add("--sheet-rows", type=int, default=2000, help="of the smaller sheet")
    add("--model", type=Path, help="a sentence model's folder, for the part `suggestions`")
    add("--binary", type=Path, help="default: build the dist profile")
    add("--baseline", type=Path, help="for the part `builds`; default: build the release profile")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    if not (shutil.which("nginx") and shutil.which("wrk")):
        sys.exit("nginx or wrk is missing. On Debian, run: apt-get install nginx wrk")
    if not arguments.binary:
        build = ["cargo", "build", "--profile=dist", "--features=model", "--locked"]
        subprocess.run(build, cwd=ROOT, check=True)
    if not arguments.baseline and {"all", "builds"} & set(arguments.parts):
        subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))

    with tempfile.TemporaryDirectory() as folder:
        bench = parts.Bench(
            binary=(arguments.binary or ROOT / "target/dist/dtpr-catalog").resolve(),
            baseline=(arguments.baseline or ROOT / "target/release/dtpr-catalog").resolve(),
            work=Path(folder),
            seconds=arguments.seconds,
            small_folder=arguments.releases,
            large_folder=arguments.large,
            large_size=arguments.elements,
            disclosure_folder=arguments.disclosures,
            register_size=arguments.register_size,
            sheet_rows=arguments.sheet_rows,
            model=arguments.model,
        )
        for name in parts.ALL if "all" in arguments.parts else arguments.parts:
            for what, figure in parts.ALL[name](bench):
                print(f"{what:50} {figure}", flush=True)


if __name__ == "__main__":
    main()
