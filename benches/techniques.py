#!/usr/bin/env python3
"""Switches each optimisation off on a workload that calls for it, and prints a Markdown table of the slowdowns.

A workload shows what its technique can gain, not what it gains on a typical ontology. For that, give files: each
technique is then measured on each of them. All runs use one thread. `>` marks a run that reached the limit.

The status is 1 if switching a technique off changes an answer, or if a technique has no workload.
"""

import argparse
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import patterns
import puzzles
import records
import terminologies
import workloads
from measure import RELEASE_BINARY

#: A run is repeated so many times, or until the repeats have taken so long, and the fastest counts.
REPEATS, REPEAT_SECONDS = 5, 0.5
ANSWERED, LIMIT_REACHED = (0, 1), 3


@dataclass(frozen=True)
class Pairing:
    generator: Callable[..., workloads.Axioms]
    sizes: tuple[int, ...]
    #: The ontology goes after the first word, and {copy} stands for a copy of it.
    command: str = "classify"
    #: The techniques that would cover for this one, and are off in both runs.
    also_off: tuple[str, ...] = ()

    def describe(self) -> str:
        workload = f"{self.generator.__name__}({', '.join(map(str, self.sizes))})"
        return f"`{workload}`, {self.command.format(copy='itself')}"


PAIRINGS = {
    "synonyms": Pairing(terminologies.renamed_vocabulary, (200,), also_off=("told-cycles",)),
    "told-cycles": Pairing(terminologies.aligned_vocabularies, (200,)),
    "horn-pricing": Pairing(terminologies.worn_parts, (1_000,)),
    "replanning": Pairing(workloads.automaton, (40, 12)),
    "modules": Pairing(workloads.hierarchy, (5_000, True), "explain C4999 C0"),
    "told-entailments": Pairing(patterns.parts_and_wholes, (1_000,), "entails {copy}"),
    "saturation": Pairing(terminologies.lineage, (5_000, 500)),
    "shared-labels": Pairing(terminologies.lineage, (5_000, 500)),
    "core-reduction": Pairing(terminologies.diets, (1_000, 150)),
    "lazy-markers": Pairing(terminologies.spare_parts, (400,)),
    "domains-first": Pairing(records.misfiled_place, (2_000,), "consistent"),
    "individual-merging": Pairing(records.duplicate_orders, (3_000, 40), "realize"),
    "shared-witnesses": Pairing(terminologies.car_models, (1_500, 40)),
    "guessing": Pairing(terminologies.releases, (1_000,)),
    "tests-first": Pairing(terminologies.one_size, (2_000, 60)),
    "saturation-transfer": Pairing(terminologies.exhibits, (2_000, 1_000)),
    "patching": Pairing(terminologies.product_lines, (5_000,)),
    "model-merging": Pairing(workloads.coverings, (300,)),
    "backjumping": Pairing(workloads.pigeons, (8,)),
    "semantic-branching": Pairing(puzzles.random_3sat, (80, 5)),
    "unit-propagation": Pairing(puzzles.latin_square, (17,), "consistent"),
    "moms": Pairing(puzzles.season_tickets, (1_000, 30), "consistent", also_off=("jeroslow-wang",)),
    "jeroslow-wang": Pairing(puzzles.season_tickets, (1_000, 30), "consistent", also_off=("moms",)),
    "unsatisfiability-caching": Pairing(workloads.pigeons, (8,)),
    "precise-caching": Pairing(workloads.pigeons, (8,)),
    "satisfiability-caching": Pairing(terminologies.linked_sites, (400, 5)),
    "node-sharing": Pairing(terminologies.linked_sites, (300, 20), "sat Site0"),
    "weak-blocking": Pairing(workloads.genealogy, ()),
    "rule-order": Pairing(puzzles.hinted_3sat, (250,), "sat Puzzle"),
    "pool-merging": Pairing(puzzles.oversized_squad, (800,), "consistent"),
    "arithmetic": Pairing(workloads.molecules, (60,)),
    "listed-unions": Pairing(records.hazardous_cargo, (5_000,), "realize"),
    "value-search": Pairing(patterns.minimum_scores, (200,)),
    "ground-nogoods": Pairing(puzzles.map_colouring, (120,), "consistent"),
    "restarts": Pairing(puzzles.queens, (14,), "consistent"),
    "finite-domains": Pairing(puzzles.latin_square, (17,), "consistent"),
    "phase-saving": Pairing(records.weight_bands, (1_000, 60), "consistent"),
    "batched-realisation": Pairing(records.alternating_seats, (2_000,), "realize"),
    "dormant-individuals": Pairing(terminologies.franchises, (1_000,)),
    "shared-markers": Pairing(records.whereabouts, (150,), "realize --values"),
    "rule-chaining": Pairing(records.contagion, (2_000,), "realize"),
    "certain-bodies": Pairing(records.contagion, (2_000,), "realize"),
    "rule-free-classes": Pairing(records.coverings_with_rule, (150, 2_000)),
}


@dataclass(frozen=True)
class Outcome:
    seconds: float
    #: The status and the lines of the output; None if a limit was reached.
    answer: tuple[int, list[bytes]] | None


def run_once(command: Sequence[str]) -> Outcome:
    start = time.perf_counter()
    child = subprocess.run(command, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if child.returncode not in (*ANSWERED, LIMIT_REACHED):
        raise SystemExit(f"{shlex.join(command)}: status {child.returncode}\n{child.stderr.decode()}")
    lines = child.stdout.splitlines()
    if command[1] == "explain":
        # The order of the axioms comes from the search, and is no part of the answer.
        lines.sort()
    return Outcome(seconds, (child.returncode, lines) if child.returncode in ANSWERED else None)


@cache
def fastest(command: tuple[str, ...], off: tuple[str, ...]) -> Outcome:
    command += ("--disable", ",".join(off)) if off else ()
    runs = [run_once(command)]
    while runs[0].answer and len(runs) < REPEATS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
        runs.append(run_once(command))
    return min(runs, key=lambda run: run.seconds)


def command_line(options: argparse.Namespace, command: str, file: Path, copy: Path | None = None) -> tuple[str, ...]:
    name, *arguments = (str(copy) if word == "{copy}" else word for word in shlex.split(command))
    if name == "classify":
        # The tree is indented by depth, so printing a deep one can outweigh the reasoning.
        arguments += ["--format", "functional"]
    return (str(options.absorb), name, str(file), *arguments, "--threads", "1", "--timeout", str(options.timeout))


def slowdown(technique: str, command: tuple[str, ...], limit: float) -> str:
    also_off = PAIRINGS[technique].also_off
    on = fastest(command, also_off)
    if on.answer is None:
        return "no answer with it on"
    off = fastest(command, (*also_off, technique))
    if off.answer is None:
        return f"> {limit / on.seconds:.1f}" if off.seconds >= limit else "gives up"
    if off.answer != on.answer:
        raise SystemExit(f"{shlex.join(command)}: the answer changes without {technique}")
    return f"{off.seconds / on.seconds:.1f}"


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def quoted(techniques: Sequence[str]) -> str:
    return ", ".join(f"`{technique}`" for technique in techniques)


def measure_workloads(options: argparse.Namespace, techniques: list[str]) -> None:
    print_row("technique", "workload", "also off", "slowdown")
    print_row("---", "---", "---", "--:")
    with tempfile.TemporaryDirectory() as scratch:
        for technique in techniques:
            pairing = PAIRINGS[technique]
            file = workloads.write(Path(scratch, f"{technique}.ofn"), pairing.generator(*pairing.sizes))
            # Given the same path as premise and conclusion, absorb has nothing to prove.
            copy = Path(shutil.copy(file, Path(scratch, "copy.ofn")))
            factor = slowdown(technique, command_line(options, pairing.command, file, copy), options.timeout)
            print_row(quoted([technique]), pairing.describe(), quoted(pairing.also_off), factor)


def measure_files(options: argparse.Namespace, techniques: list[str]) -> None:
    print_row("technique", "also off", *(file.stem for file in options.files))
    print_row("---", "---", *("--:" for _ in options.files))
    commands = [command_line(options, options.command, file) for file in options.files]
    for technique in techniques:
        factors = (slowdown(technique, command, options.timeout) for command in commands)
        print_row(quoted([technique]), quoted(PAIRINGS[technique].also_off), *factors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, help="ontologies to use instead of the generated ones")
    parser.add_argument("--command", default="classify", help="what to run on the files (default: %(default)s)")
    parser.add_argument("--only", default="", metavar="REGEX", help="measure the techniques whose names match")
    parser.add_argument("--timeout", type=float, default=1, help="seconds for one run (default: %(default)s)")
    parser.add_argument("--absorb", default=RELEASE_BINARY)
    options = parser.parse_args()

    listing = subprocess.run([options.absorb, "optimisations"], capture_output=True, text=True, check=True).stdout
    listed = [line.split()[0] for line in listing.splitlines()]
    if unpaired := [technique for technique in listed if technique not in PAIRINGS]:
        raise SystemExit(f"no workload for {', '.join(unpaired)}")
    techniques = [technique for technique in listed if re.search(options.only, technique)]
    if not techniques:
        raise SystemExit(f"no technique matches {options.only}")
    (measure_files if options.files else measure_workloads)(options, techniques)


if __name__ == "__main__":
    main()
