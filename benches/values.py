#!/usr/bin/env python3
"""Measures what `--values` adds to `absorb realize` on each file, and prints a Markdown table.

The allowance is three times the time of `realize`, plus the time that writing the values takes:

    benches/values.py lubm-1.owx uobm-1.owx roberts-family-full.owx

The status is 1 if a file exceeds it. Needs GNU time.
"""

import argparse
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measure import RELEASE_BINARY, fastest

FACTOR = 3


def writing_seconds(command: Sequence[object]) -> float:
    """The phase `writing`, which `--stats` reports in milliseconds."""
    stats = subprocess.run([*map(str, command), "--stats"], capture_output=True, text=True, check=True).stderr
    found = re.search(r"^writing +([\d.]+)", stats, re.MULTILINE)
    if found is None:
        raise SystemExit(f"--stats names no time for writing:\n{stats}")
    return float(found[1]) / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--timeout", type=float, default=600)
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()

    print("| ontology | assertions | realize s | with values s | of which writing s | ratio without writing |")
    print("| --- | --: | --: | --: | --: | --: |")
    is_within = True
    for file in options.files:
        with tempfile.TemporaryDirectory() as scratch:
            output = Path(scratch, "facts.ofn")
            command = [options.absorb, "realize", file, "-o", output]
            types, values = fastest(command, options.timeout), fastest([*command, "--values"], options.timeout)
            if not (types.answered and values.answered):
                raise SystemExit(f"{file}: no answer")
            writing = writing_seconds([*command, "--values"])
            with output.open(encoding="utf-8") as lines:
                assertions = sum("PropertyAssertion(" in line for line in lines)
        ratio = (values.seconds - writing) / types.seconds
        is_within &= ratio <= FACTOR
        print(
            f"| {file.stem} | {assertions:,} | {types.seconds:.2f} | {values.seconds:.2f} | {writing:.2f}"
            f" | {ratio:.1f} |",
            flush=True,
        )
    raise SystemExit(0 if is_within else 1)


if __name__ == "__main__":
    main()
