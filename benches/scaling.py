#!/usr/bin/env python3
"""Reasons over generated ontologies of two sizes, and prints a Markdown table of how time and memory grow."""

import argparse
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import patterns
import workloads
from measure import RELEASE_BINARY, Run, fastest

#: The name, the task, the generator and its smaller size.
FAMILIES: list[tuple[str, str, Callable[[int], workloads.Axioms], int]] = [
    ("EL hierarchy", "classify", partial(workloads.hierarchy, horn=False), 50_000),
    ("Horn hierarchy", "classify", partial(workloads.hierarchy, horn=True), 50_000),
    ("parts and wholes", "classify", patterns.parts_and_wholes, 2_000),
    ("genotypes", "classify", patterns.genotypes, 50),
    ("price brackets", "realize", patterns.price_brackets, 1_000),
    ("minimum scores", "classify", patterns.minimum_scores, 200),
    ("postcodes", "realize", patterns.postcodes, 5_000),
    ("keywords", "realize", patterns.keywords, 2_000),
    ("defined datatypes", "classify", patterns.defined_datatypes, 5_000),
    ("property tree", "classify", patterns.property_tree, 10_000),
    ("property ladder", "classify", patterns.property_ladder, 10_000),
    ("disjoint properties", "realize", patterns.disjoint_properties, 10_000),
    ("synonyms", "classify", patterns.synonyms, 10_000),
    ("partition", "classify", patterns.partition, 5_000),
    ("enumeration", "realize", patterns.enumeration, 500),
    ("aliases", "realize", patterns.aliases, 10_000),
    ("twin lineages", "realize", patterns.twin_lineages, 10_000),
    ("shared mailbox", "realize", patterns.shared_mailbox, 10_000),
    ("duplicate records", "realize", patterns.duplicate_records, 10_000),
]


def row(name: str, size: int, small: Run, large: Run) -> str:
    figures = [f"{run.seconds:.2f} s, {run.megabytes:.0f} MB" if run.answered else "no answer" for run in (small, large)]
    growth = f"{large.seconds / small.seconds:.1f} | {large.megabytes / small.megabytes:.1f}" if large.answered else "|"
    return f"| {name} | {size:,} | {' | '.join(figures)} | {growth} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="a regular expression for the families to run")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()

    print("| family | size | at that size | at ten times the size | × time | × memory |")
    print("| --- | --: | --: | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as scratch:
        for name, task, generate, usual in FAMILIES:
            if re.search(options.only, name):
                size, runs = round(usual * options.scale), []
                for count in (size, 10 * size):
                    file = workloads.write(Path(scratch, "input.ofn"), generate(count))
                    runs.append(fastest([options.absorb, task, file, "-o", f"{scratch}/output.ofn"], options.limit))
                print(row(name, size, *runs), flush=True)


if __name__ == "__main__":
    main()
