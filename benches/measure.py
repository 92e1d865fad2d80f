"""Runs a command and measures its whole process."""

import math
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "absorb"


@dataclass
class Run:
    seconds: float
    megabytes: float
    #: False if the command was stopped, or ended with neither a yes nor a no.
    answered: bool


def run_once(command: Sequence[object], limit: float) -> Run:
    # A child of this interpreter would start with the interpreter's peak memory; one of GNU time does not.
    with tempfile.NamedTemporaryFile("r") as peak:
        timed = ["/usr/bin/time", "--quiet", "--format=%M", f"--output={peak.name}", *map(str, command)]
        start = time.perf_counter()
        child = subprocess.Popen(timed, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
        stopper = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
        stopper.start()
        status = child.wait()
        seconds = time.perf_counter() - start
        stopper.cancel()
        return Run(seconds, int(peak.read().strip() or 0) / 1024, status in (0, 1))


def fastest(command: Sequence[object], limit: float, repeats: int = 3) -> Run:
    """The fastest of several runs. A run of more than a second is not repeated."""
    runs = [run_once(command, limit)]
    while len(runs) < repeats and runs[0].answered and runs[0].seconds < 1:
        runs.append(run_once(command, limit))
    return min(runs, key=lambda run: run.seconds)


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(sum(map(math.log, values)) / len(values))
