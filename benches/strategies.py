#!/usr/bin/env python3
"""Measures absorb's strategies, cost model and profiles on folders of ontologies, and prints Markdown.

A folder's cases.tsv (columns name, task, input, argument) says what to run; without one, every ontology
in the folder is classified.

  table   CPU time of `planned` beside `greedy` and the best fixed strategy or weight
  credit  how much of the gain over `greedy` is owed to priced Horn clauses, the incumbents, A* and measuring
  blame   the steps before and after leaving out the axioms that `profile` blames most
  fit     searches for the weights under which `planned` does the least work, on every other case
  rank    how well predicted cost orders the strategies by measured work, on the cases that `fit` leaves out
"""

import argparse
import csv
import itertools
import json
import math
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ONTOLOGIES = {".ofn", ".owx", ".owl", ".rdf", ".xml", ".ttl", ".nt", ".omn", ".obo"}
FIXED = [
    *("none", "unfold", "concept-positive", "concept-negative", "binary", "conjunctive", "inverse-direct"),
    *("inverse-marker", "guarded-marker", "domain", "range", "data", "nominal", "fresh-name", "partial"),
    *("cardinality", "equivalence", "enhanced", "extended"),
]
FIXED_WEIGHTS = ["--weight=equivalence=0", "--weight=equivalence=10000"]
#: From `greedy` to `planned`, one part of the planner at a time.
STAGES = {
    "greedy": ["--strategy=greedy"],
    "+ incumbents": ["--budget=0", "--disable=horn-pricing,replanning"],
    "+ A*": ["--disable=horn-pricing,replanning"],
    "+ Horn pricing": ["--disable=replanning"],
    "+ measuring": [],
}
FITTED = {"match": 0.25, "marker": 1, "core": 30, "branch": 5, "critical": 20, "candidate": 10, "unmarked": 80, "general": 8}
BLAMED = 10

Json = dict[str, Any]


@dataclass(frozen=True)
class Case:
    name: str
    task: str
    file: Path
    #: The class of the task `sat`.
    arguments: tuple[str, ...]


def read_cases(folders: list[Path], only: str) -> Iterator[Case]:
    for folder in folders:
        if (folder / "cases.tsv").exists():
            with open(folder / "cases.tsv", newline="") as lines:
                rows = list(csv.DictReader(lines, delimiter="\t"))
        else:
            files = sorted(file for file in folder.iterdir() if file.suffix in ONTOLOGIES)
            rows = [{"name": file.stem, "task": "classify", "input": file.name} for file in files]
        for row in rows:
            if re.search(only, row["name"]) and row["task"] in ("classify", "realize", "consistent", "sat"):
                arguments = (row["argument"],) if row["task"] == "sat" else ()
                yield Case(row["name"], row["task"], folder / row["input"], arguments)


def cpu_seconds(options: argparse.Namespace, case: Case, flags: list[str], limit: float) -> float:
    """The user and system time of one run, or infinity if it has no answer within `limit` seconds of them."""
    output = ["--format=functional"] if case.task in ("classify", "realize") else []
    command = [options.absorb, case.task, case.file, *case.arguments, *output, *flags]
    with subprocess.Popen(
        [*command, "--threads=1", "--quiet", "--memory-limit=3G"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (math.ceil(limit),) * 2)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3, -9):
            sys.exit(f"{case.name} with {flags}: {process.communicate()[1].decode()}")
    return usage.ru_utime + usage.ru_stime if process.returncode in (0, 1) else math.inf


def least_seconds(options: argparse.Namespace, case: Case, flags: list[str]) -> float:
    """The least of several runs. One without an answer counts as the limit."""
    runs = [cpu_seconds(options, case, flags, options.limit)]
    while len(runs) < options.runs and runs[0] < math.inf:
        runs.append(cpu_seconds(options, case, flags, options.limit))
    return min(*runs, float(options.limit))


def print_head(*columns: str) -> None:
    print(f"| {' | '.join(columns)} |\n| --- |{' ---: |' * (len(columns) - 1)}")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def milliseconds(options: argparse.Namespace, seconds: float) -> str:
    return f"{'> ' * (seconds >= options.limit)}{1000 * seconds:.0f}"


def table(options: argparse.Namespace, cases: list[Case]) -> None:
    print_head("case", "planned, ms", "greedy, ms", "best fixed", "its ms", "planned / best")
    speedups, worst = [], (0.0, "")
    for case in cases:
        planned, greedy = least_seconds(options, case, []), least_seconds(options, case, STAGES["greedy"])
        best = (greedy, "greedy")
        rivals = [f"--strategy={name}" for name in options.strategies] + FIXED_WEIGHTS
        for flag in rivals if planned > options.above else []:
            # Only a rival that beats the best so far matters, so the others are cut short.
            limit = min(best[0], planned / options.margin)
            best = min(best, (cpu_seconds(options, case, [flag], limit), flag.partition("=")[2]))
        speedups.append(greedy / planned)
        worst = max(worst, (planned / best[0] * (planned > options.above), case.name))
        times = [milliseconds(options, seconds) for seconds in (planned, greedy, best[0])]
        print_row(case.name, *times[:2], best[1], times[2], f"{planned / best[0]:.2f}")
    print(f"\ngreedy / planned, geometric mean of {len(cases)}: {statistics.geometric_mean(speedups):.2f}")
    print(f"Largest planned / best over {options.above} s: {worst[0]:.2f} ({worst[1]})")


def credit(options: argparse.Namespace, cases: list[Case]) -> None:
    print_head("case, ms", *STAGES)
    rows = []
    for case in cases:
        rows.append([least_seconds(options, case, flags) for flags in STAGES.values()])
        print_row(case.name, *(milliseconds(options, seconds) for seconds in rows[-1]))
    means = [statistics.geometric_mean(column) for column in zip(*rows, strict=True)]
    print_row("speed-up of each part", "", *(f"{before / after:.2f}" for before, after in itertools.pairwise(means)))
    print(f"\nAll together: {means[0] / means[-1]:.2f}")


def report(options: argparse.Namespace, command: str, case: Case, *flags: str) -> Json:
    line = [options.absorb, command, case.file, "--task", case.task, *case.arguments, "--format=json", "--threads=1"]
    result = subprocess.run([*line, "--quiet", *flags], capture_output=True, text=True, check=False)
    if result.returncode not in (0, 3) or not result.stdout:
        sys.exit(f"{case.name}: {result.stderr}")
    parsed: Json = json.loads(result.stdout)
    return parsed


def without_axioms(text: str, starts: set[int]) -> str:
    """Leaves out the axioms that start on these lines: each with the lines indented below it and its closing line."""
    kept, depth = [], None
    for number, line in enumerate(text.splitlines(), 1):
        indent = len(line) - len(line.lstrip())
        if depth is not None and (indent > depth or (indent == depth and line.lstrip().startswith("</"))):
            continue
        depth = indent if number in starts else None
        if depth is None:
            kept.append(line)
    return "\n".join(kept)


def blame(options: argparse.Namespace, cases: list[Case]) -> None:
    print_head("case", "steps", f"without the {BLAMED} most blamed axioms", "ratio")
    for case in cases:
        before = report(options, "profile", case, f"--timeout={options.limit}")
        with tempfile.NamedTemporaryFile("w", suffix=case.file.suffix) as reduced:
            reduced.write(without_axioms(case.file.read_text(), {axiom["line"] for axiom in before["axioms"][:BLAMED]}))
            reduced.flush()
            after = report(options, "profile", replace(case, file=Path(reduced.name)), f"--timeout={options.limit}")
        steps = [f"{'' if run['finished'] else '> '}{run['steps']}" for run in (before, after)]
        print_row(case.name, *steps, f"{before['steps'] / after['steps']:.1f}" if after["finished"] else "-")


def compare(options: argparse.Namespace, case: Case, strategies: list[str], weights: dict[str, float]) -> list[Json]:
    flags = [f"--weight={name}={value}" for name, value in weights.items()]
    flags += [f"--strategies={','.join(strategies)}", f"--limit={options.limit}", "--disable=replanning"]
    runs: list[Json] = report(options, "compare", case, *flags)["strategies"]
    return runs


def work(run: Json) -> float:
    """Counted work, which does not vary from run to run. A run without an answer has done too much."""
    return 1 + run["facts"] + 10 * (run["nodes"] + run["branches"] + run["tests"]) if run["finished"] else math.inf


def fit(options: argparse.Namespace, cases: list[Case]) -> None:
    start = {case: work(compare(options, case, ["planned"], FITTED)[0]) for case in cases[::2]}
    cases = [case for case in start if start[case] < math.inf]

    def relative_work(weights: dict[str, float]) -> float:
        ratios = (work(compare(options, case, ["planned"], weights)[0]) / start[case] for case in cases)
        return statistics.geometric_mean(min(ratio, 1000) for ratio in ratios)

    print(f"Fitting on {len(cases)} cases.\n")
    print_head("weight", "value", "work against the start")
    weights, least = dict(FITTED), 1.0
    for name, default in FITTED.items():
        for factor in (4, 0.25):
            while True:
                trial = {**weights, name: weights[name] * factor}
                ratio = relative_work(trial)
                print_row(name, f"{trial[name]:g}", f"{ratio:.3f}")
                if ratio > 0.995 * least:
                    break
                weights, least = trial, ratio
            if weights[name] != default:
                break
    print("\n```toml", *(f"{name} = {value:g}" for name, value in weights.items()), "```", sep="\n")


def rank(options: argparse.Namespace, cases: list[Case]) -> None:
    print_head("case", "pairs of strategies", "ordered rightly", "work of `planned` / least work")
    pairs = right = 0
    for case in cases[1::2]:
        runs = compare(options, case, ["planned", "greedy", *options.strategies], {})
        runs = [run for run in runs if run["cost"] is not None]
        # Two strategies count as a pair where one takes over 1.5 times the work of the other.
        clear = [(a, b) for a, b in itertools.permutations(runs, 2) if 1.5 * work(a) < work(b)]
        if clear:
            ordered = sum(a["cost"] < b["cost"] for a, b in clear)
            pairs, right = pairs + len(clear), right + ordered
            print_row(case.name, len(clear), ordered, f"{work(runs[0]) / min(map(work, runs)):.2f}")
    print(f"\nCost orders {right} of {pairs} pairs rightly.")


def main() -> None:
    modes = {"table": table, "credit": credit, "blame": blame, "fit": fit, "rank": rank}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", choices=modes)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--absorb", default="target/release/absorb", help="the program (default: %(default)s)")
    parser.add_argument("--only", default="", metavar="REGEX", help="the cases to run")
    parser.add_argument("--limit", type=float, default=5, metavar="SECONDS", help="for each run (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=3, help="a time is the least of this many (default: %(default)s)")
    parser.add_argument(
        "--above", type=float, default=0.2, metavar="SECONDS", help="`table` runs no rival on a faster case (default: %(default)s)"
    )
    parser.add_argument(
        "--margin", type=float, default=1, help="`table` stops a rival that is not so many times as fast (default: %(default)s)"
    )
    parser.add_argument(
        "--strategies",
        type=lambda names: names.split(","),
        default=FIXED,
        metavar="A,B",
        help="those to run beside planned and greedy (default: all)",
    )
    options = parser.parse_args()
    cases = list(read_cases(options.folders, options.only))
    if not cases:
        sys.exit("no case found")
    modes[options.mode](options, cases)


if __name__ == "__main__":
    main()
