"""Waiting for native jobs: time limits, Ctrl-C, progress and warnings."""

import inspect
import math
import sys
import time
import warnings
from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from ._errors import BugError, Cancelled, OntologyWarning, SettingError, TimeLimitError
from ._native import Job, Monitor
from ._options import ProgressOption
from ._values import Progress

T = TypeVar("T")

#: Seconds between two looks at signals, the clock and the progress.
TICK = 0.1
#: The progress line appears after this many seconds.
PATIENCE = 0.5


class Call:
    """One call by the user, which may run several jobs within one time limit."""

    def __init__(
        self, timeout: float | None = None, progress: ProgressOption = False, muted_kinds: Collection[str] = ()
    ) -> None:
        if timeout is not None and not timeout > 0:
            raise SettingError(f"timeout must be a positive number of seconds, not {timeout}")
        self._start = time.monotonic()
        self._timeout = math.inf if timeout is None else timeout
        self._progress = progress
        self._muted_kinds = muted_kinds
        self._line_length = 0
        #: The text of the warnings that the user has had.
        self.told: set[str] = set()

    def run(self, start: Callable[[Monitor], Job[T]], monitor: Monitor | None = None, winds_down: bool = False) -> T:
        """Starts a job and waits for its result. One that `winds_down` has a result even after the time limit."""
        monitor = monitor or Monitor()
        job = start(monitor)
        try:
            phase = self._wait(job, monitor, winds_down)
        except BaseException:
            # The job ends by itself soon after, so there is no need to keep the user waiting.
            monitor.cancel()
            raise
        finally:
            self._draw("")
        self.warn(monitor.take_warnings())
        try:
            return job.result()
        except Cancelled:
            if phase is None:
                raise
            raise self._time_is_up(phase) from None
        except BugError:
            # What the job has left behind is not to be trusted.
            monitor.cancel()
            raise

    def warn(self, found: Iterable[OntologyWarning]) -> None:
        """Issues the warnings that are new, as coming from the user's line."""
        for warning in found:
            if warning.kind not in self._muted_kinds and str(warning) not in self.told:
                self.told.add(str(warning))
                warnings.warn(warning, stacklevel=_frames_inside())

    def _wait(self, job: Job[T], monitor: Monitor, winds_down: bool) -> str | None:
        """Waits until the job has ended. If the time limit ended it, gives the phase that it was in."""
        stopped_in = None
        while not job.wait(TICK if stopped_in else min(TICK, self._timeout - self._seconds())):
            progress = Progress(*monitor.progress(), self._seconds())
            if progress.seconds >= self._timeout and not stopped_in:
                if not winds_down:
                    raise self._time_is_up(progress.phase)
                stopped_in = progress.phase
                monitor.cancel()
            self._show(progress)
        return stopped_in

    def _seconds(self) -> float:
        return time.monotonic() - self._start

    def _time_is_up(self, phase: str) -> TimeLimitError:
        return TimeLimitError(f"no answer: the time limit of {self._timeout:g} s was reached (phase: {phase})")

    def _show(self, progress: Progress) -> None:
        if callable(self._progress):
            self._progress(progress)
        elif self._progress and progress.seconds >= PATIENCE:
            self._draw(str(progress))

    def _draw(self, line: str) -> None:
        if line or self._line_length:
            print(f"\r{line:{self._line_length}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._line_length = len(line)


def finish(job: Job[T]) -> T:
    """The result of a job that only converts what is already known."""
    return Call().run(lambda _: job)


def _frames_inside() -> int:
    """The `stacklevel` at which a warning of the caller leaves this package."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level
