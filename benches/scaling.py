#!/usr/bin/env python3
"""Classifies generated EL and Horn ontologies of two sizes, and prints a Markdown table of time and memory."""

import argparse
import tempfile
from pathlib import Path

import workloads
from measure import RELEASE_BINARY, fastest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=50_000, help="the smaller size; the larger is ten times this")
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()

    print("| logic | classes | seconds | MB |\n| --- | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as scratch:
        for logic in ("EL", "Horn"):
            for classes in (options.classes, 10 * options.classes):
                file = workloads.write(Path(scratch, "input.ofn"), workloads.hierarchy(classes, horn=logic == "Horn"))
                run = fastest([options.absorb, "classify", file, "-o", f"{scratch}/output.ofn"], limit=600)
                figures = f"{run.seconds:.2f} | {run.megabytes:.0f}" if run.answered else "no answer | "
                print(f"| {logic} | {classes:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
