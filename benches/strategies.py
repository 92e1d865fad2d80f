#!/usr/bin/env python3
"""Measures absorb's strategies and cost model on folders of ontologies, and prints Markdown.

A folder's cases.tsv (columns name, task, input, argument) says what to run; without one, every ontology
in the folder is classified.

  table   whole-run CPU time of each strategy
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
import statistics
import subprocess
import sys
import time
from pathlib import Path

ONTOLOGIES = {".ofn", ".owx", ".owl", ".rdf", ".xml", ".ttl", ".nt", ".omn", ".obo"}
STRATEGIES = """planned greedy none unfold concept-positive concept-negative binary conjunctive inverse-direct
    inverse-marker domain range nominal fresh-name partial equivalence enhanced extended""".split()
FITTED = {"match": 0.25, "marker": 1, "branch": 5, "critical": 20, "candidate": 10, "unmarked": 80, "general": 8}


def read_cases(folders, only):
    """Yields (name, task, file, further arguments)."""
    for folder in folders:
        if (folder / "cases.tsv").exists():
            with open(folder / "cases.tsv", newline="") as lines:
                rows = list(csv.DictReader(lines, delimiter="\t"))
        else:
            files = sorted(file for file in folder.iterdir() if file.suffix in ONTOLOGIES)
            rows = [{"name": file.stem, "task": "classify", "input": file.name} for file in files]
        for row in rows:
            if re.search(only, row["name"]) and row["task"] in ("classify", "realize", "consistent", "sat"):
                yield row["name"], row["task"], folder / row["input"], [row["argument"]] if row["task"] == "sat" else []


def cpu_seconds(options, case, strategy, limit):
    """The user and system time of one run, or None if it has no answer within `limit` seconds of them."""
    _, task, file, arguments = case
    output = ["--format", "functional"] if task in ("classify", "realize") else []
    command = [options.absorb, task, file, *arguments, *output, "--strategy", strategy, "--threads", "1", "--quiet"]
    process = subprocess.Popen(command + ["--memory-limit", "3G"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    ticks = os.sysconf("SC_CLK_TCK")
    while True:
        pid, status, usage = os.wait4(process.pid, os.WNOHANG)
        if pid:
            break
        fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
        if (int(fields[11]) + int(fields[12])) / ticks > limit:
            os.kill(process.pid, 9)
        time.sleep(0.005)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1, 3, -9):
        sys.exit(f"{case[0]} with {strategy}: {process.stderr.read().decode()}")
    return usage.ru_utime + usage.ru_stime if process.returncode in (0, 1) else None


def least_seconds(options, case, strategy, limit):
    first = cpu_seconds(options, case, strategy, limit)
    if first is None:
        return None
    return min([first, *filter(None, (cpu_seconds(options, case, strategy, limit) for _ in range(options.runs - 1)))])


def table(options, cases):
    def shown(seconds):
        return f"{1000 * seconds:.0f}" if seconds else f"> {1000 * options.limit:.0f}"

    print("| case | planned, ms | greedy, ms | best fixed strategy | its ms | planned / best |")
    print("| --- | ---: | ---: | --- | ---: | ---: |")
    against_greedy, against_best = [], []
    for case in cases:
        planned, greedy = (least_seconds(options, case, strategy, options.limit) for strategy in STRATEGIES[:2])
        best, name = greedy, "greedy"
        for strategy in options.strategies:
            # Only a strategy that beats the best so far matters, so the others are cut short.
            seconds = cpu_seconds(options, case, strategy, min(best or options.limit, 2 * (planned or options.limit)))
            if seconds and (not best or seconds < best):
                best, name = min(seconds, least_seconds(options, case, strategy, options.limit) or seconds), strategy
        against_greedy.append((planned or options.limit) / (greedy or options.limit))
        against_best.append(((planned or options.limit) / (best or options.limit), case[0]))
        cells = [case[0], shown(planned), shown(greedy), name if best else "-", shown(best) if best else "-"]
        print(f"| {' | '.join(cells)} | {f'{against_best[-1][0]:.2f}' if best else '-'} |", flush=True)
    print(f"\nplanned / greedy, geometric mean of {len(cases)}: {statistics.geometric_mean(against_greedy):.2f}")
    print("(a run without an answer counts as the limit)")
    over = [f"{name} ({ratio:.2f})" for ratio, name in against_best if ratio > 1.5]
    print(f"Over 1.5 times the best fixed strategy: {', '.join(over) or 'no case'}")


def absorb_json(options, command, case, weights, *flags):
    _, task, file, arguments = case
    task = "classify" if task == "realize" else task
    assignments = [f"--weight={name}={value}" for name, value in weights.items()]
    line = [options.absorb, command, file, "--task", task, *arguments, "--format", "json", "--threads", "1", "--quiet"]
    result = subprocess.run([*line, *assignments, *flags], capture_output=True, text=True)
    if result.returncode not in (0, 3):
        sys.exit(f"{case[0]}: {result.stderr}")
    return json.loads(result.stdout)


def compare(options, case, strategies, weights):
    flags = ["--strategies", ",".join(strategies), "--limit", str(options.limit)]
    return absorb_json(options, "compare", case, weights, *flags)["strategies"]


def work(run):
    """Counted work, which does not vary from run to run. A run without an answer has done too much."""
    return 1 + run["facts"] + 10 * (run["nodes"] + run["branches"] + run["tests"]) if run["finished"] else math.inf


def fit(options, cases):
    start = {case[0]: work(compare(options, case, ["planned"], FITTED)[0]) for case in cases[::2]}
    cases = [case for case in cases[::2] if start[case[0]] < math.inf]

    def relative_work(weights):
        ratios = (work(compare(options, case, ["planned"], weights)[0]) / start[case[0]] for case in cases)
        return statistics.geometric_mean(min(ratio, 1000) for ratio in ratios)

    print(f"Fitting on {len(cases)} cases.\n\n| weight | value | work against the start |\n| --- | ---: | ---: |")
    weights, least = dict(FITTED), 1.0
    for name in FITTED:
        for factor in (4, 0.25):
            while True:
                trial = {**weights, name: weights[name] * factor}
                ratio = relative_work(trial)
                print(f"| {name} | {trial[name]:g} | {ratio:.3f} |", flush=True)
                if ratio > 0.995 * least:
                    break
                weights, least = trial, ratio
            if weights[name] != FITTED[name]:
                break
    print("\n```toml", *(f"{name} = {value:g}" for name, value in weights.items()), "```", sep="\n")


def rank(options, cases):
    print("| case | pairs of strategies | ordered rightly | work of `planned` / least work |\n| --- | ---: | ---: | ---: |")
    pairs = right = 0
    for case in cases[1::2]:
        runs = [run for run in compare(options, case, STRATEGIES[:2] + options.strategies, {}) if run["cost"] is not None]
        # Two strategies count as a pair where one takes over 1.5 times the work of the other.
        clear = [(a, b) for a, b in itertools.permutations(runs, 2) if 1.5 * work(a) < work(b)]
        if clear:
            ordered = sum(a["cost"] < b["cost"] for a, b in clear)
            pairs, right = pairs + len(clear), right + ordered
            print(f"| {case[0]} | {len(clear)} | {ordered} | {work(runs[0]) / min(map(work, runs)):.2f} |", flush=True)
    print(f"\nCost orders {right} of {pairs} pairs rightly.")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("mode", choices=["table", "fit", "rank"])
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--absorb", default="target/release/absorb", help="the program (default: %(default)s)")
    parser.add_argument("--only", default="", metavar="REGEX", help="the cases to run")
    parser.add_argument("--limit", type=float, default=5, metavar="SECONDS", help="for each run (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=3, help="`table` takes the least of this many (default: %(default)s)")
    parser.add_argument("--strategies", type=lambda names: names.split(","), default=STRATEGIES[2:], metavar="A,B",
                        help="those to run beside planned and greedy (default: all)")
    options = parser.parse_args()
    cases = list(read_cases(options.folders, options.only))
    if not cases:
        sys.exit("no case found")
    {"table": table, "fit": fit, "rank": rank}[options.mode](options, cases)


if __name__ == "__main__":
    main()
