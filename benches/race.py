#!/usr/bin/env python3
"""Races absorb against Konclude on every ontology in a folder, and prints a Markdown table.

Needs Konclude and GNU time (Debian: apt-get install konclude time). Konclude reads OWL/XML and functional
syntax. The answers are not compared.
"""

import argparse
import tempfile
from pathlib import Path

from chart import Point, scatter
from measure import RELEASE_BINARY, Run, fastest, geometric_mean

KONCLUDE_TASKS = {"classify": "classification", "realize": "realization"}


def cells(run: Run) -> str:
    return f"{run.seconds:.3f} | {run.megabytes:.0f}" if run.answered else "no answer | "


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--glob", default="*.ow[xl]", help="the files to take (default: %(default)s)")
    parser.add_argument("--task", choices=KONCLUDE_TASKS, default="classify")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--chart", type=Path, metavar="FILE.svg", help="also draw the times")
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()
    files = sorted(options.folder.glob(options.glob))
    if not files:
        parser.error(f"no file in {options.folder} matches {options.glob}")

    print("| ontology | absorb s | MB | Konclude s | MB | speed-up |\n| --- | --: | --: | --: | --: | --: |")
    both, points = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for file in files:
            our_command = [options.absorb, options.task, file, "--threads", options.threads, "-o", f"{scratch}/a.ofn"]
            their_command = ["Konclude", KONCLUDE_TASKS[options.task], "-w", options.threads, "-i", file, "-o", f"{scratch}/k.owx"]
            ours, theirs = fastest(our_command, options.timeout), fastest(their_command, options.timeout)
            speedup = ""
            if ours.answered and theirs.answered:
                both.append((theirs.seconds / ours.seconds, ours.megabytes / theirs.megabytes))
                points.append(Point(file.stem, ours.seconds, theirs.seconds))
                speedup = f"{both[-1][0]:.1f}"
            print(f"| {file.stem} | {cells(ours)} | {cells(theirs)} | {speedup} |", flush=True)
    if both:
        speedups, memory = zip(*both)
        print(f"\nBoth answered {len(both)} of {len(files)}. Speed-up {geometric_mean(speedups):.1f} in geometric mean,")
        print(f"{min(speedups):.1f} at worst; memory {geometric_mean(memory):.2f} of Konclude's.")
        if options.chart:
            options.chart.write_text(scatter(points, "Konclude"))


if __name__ == "__main__":
    main()
