#!/usr/bin/env python3
"""Switches each optimisation off in turn, and prints a Markdown table of how much slower classification gets."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import workloads
from measure import RELEASE_BINARY, Run, fastest, geometric_mean

WORKLOADS = {
    "hierarchy": lambda: workloads.hierarchy(20_000, horn=True),
    "anatomy": lambda: workloads.anatomy(1_500),
    "modal-clauses": lambda: workloads.modal_clauses(430),
    "pigeons": lambda: workloads.pigeons(8),
    "molecules": lambda: workloads.molecules(60),
    "committees": lambda: workloads.committees(8),
    "automaton": lambda: workloads.automaton(40, 12),
    "catalogue": lambda: workloads.catalogue(1_500),
    "coverings": lambda: workloads.coverings(300),
    "genealogy": workloads.genealogy,
}
#: MOMS only decides where Jeroslow-Wang is off, so it is measured from there.
ALSO_OFF = {"moms": ["jeroslow-wang"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="ontologies to use beside the generated ones")
    parser.add_argument("--timeout", type=float, default=3)
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()
    listing = subprocess.run([options.absorb, "optimisations"], capture_output=True, text=True, check=True).stdout
    optimisations = [line.split()[0] for line in listing.splitlines()]

    with tempfile.TemporaryDirectory() as scratch:
        files = [workloads.write(Path(scratch, f"{name}.ofn"), make()) for name, make in WORKLOADS.items()] + options.files

        def times(off: list[str]) -> list[Run]:
            flags = ["--threads", 1, "-o", f"{scratch}/output.ofn", *(["--disable", ",".join(off)] if off else [])]
            return [fastest([options.absorb, "classify", file, *flags], options.timeout, repeats=5) for file in files]

        all_on = times([])
        print("Seconds with everything on:", ", ".join(f"{file.stem} {run.seconds:.3f}" for file, run in zip(files, all_on)))
        print("\n| switched off | greatest slowdown | on | geometric mean |\n| --- | --: | --- | --: |")
        for name in optimisations:
            baseline = times(ALSO_OFF[name]) if name in ALSO_OFF else all_on
            runs = times([name, *ALSO_OFF.get(name, [])])
            ratios = [run.seconds / base.seconds for run, base in zip(runs, baseline)]
            worst = ratios.index(max(ratios))
            bound = "" if runs[worst].answered else "> "
            print(f"| `{name}` | {bound}{ratios[worst]:.1f} | {files[worst].stem} | {geometric_mean(ratios):.2f} |", flush=True)


if __name__ == "__main__":
    main()
