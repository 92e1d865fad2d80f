"""The work in these tests never ends by itself, so none of them depends on the speed of the machine."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from documents import BIKES, endless

import absorb


@pytest.fixture(scope="module")
def loft():
    return absorb.parse(endless())


def test_a_time_limit_is_no_answer_and_the_reasoner_goes_on(loft):
    reasoner = absorb.Reasoner(loft)
    for _ in range(2):
        with pytest.raises(TimeoutError, match="time limit of 0.2 s") as caught:
            reasoner.is_satisfiable("Loft", timeout=0.2)
        assert isinstance(caught.value, absorb.LimitError)
    assert reasoner.is_subclass("Dove", "Bird")


@pytest.mark.parametrize(
    "task",
    [
        lambda text: absorb.Reasoner(text, timeout=0.3).classify(),
        lambda text: absorb.compare(text, limit=1e6, timeout=0.3),
        lambda text: absorb.reason(text, timeout=0.3),
    ],
)
def test_every_task_has_a_time_limit(task):
    with pytest.raises(absorb.TimeLimitError):
        task(endless().encode())


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_a_read_that_blocks_has_a_time_limit(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.ofn")
    with pytest.raises(absorb.TimeLimitError, match="reading"):
        absorb.load(pipe, timeout=0.1)
    pipe.write_bytes(b"")


def test_a_profile_has_the_work_until_the_time_limit(loft):
    for timeout in (0.5, 4, 32):
        try:
            profile = absorb.profile(loft, timeout=timeout)
        except absorb.TimeLimitError:
            continue  # The reasoning had not begun.
        if profile.axioms:
            break
    assert profile.interruption and profile.axioms[0].steps > 0


def test_ctrl_c_from_a_thread_that_needs_the_gil(loft):
    is_working = threading.Event()
    reasoner = absorb.Reasoner(loft, progress=lambda it: it.phase == "classifying" and is_working.set())
    presser = threading.Thread(target=lambda: is_working.wait() and signal.raise_signal(signal.SIGINT), daemon=True)
    presser.start()
    with pytest.raises(KeyboardInterrupt):
        reasoner.classify()
    assert reasoner.is_subclass("Dove", "Bird")


def test_waiting_does_not_hold_the_gil(loft):
    """The wait is longer than any test run, so it ends only if another thread gets to cancel the work."""
    monitor = absorb._native.Monitor()
    preparation = absorb._native.prepare(monitor, loft._native, absorb._native.Settings())
    assert preparation.wait(1e6)
    job = preparation.result().classify(False)
    threading.Timer(0.2, monitor.cancel).start()
    assert job.wait(1e6)


def test_stopped_work_ends(loft):
    monitor, jobs = absorb._native.Monitor(), []

    def start(monitor):
        jobs.append(absorb._native.compare(monitor, loft._native, absorb._native.Settings(), None, 1e6))
        return jobs[0]

    with pytest.raises(absorb.TimeLimitError):
        absorb._call.Call(timeout=0.2).run(start, monitor)
    assert jobs[0].wait(1e6)


def test_the_time_limit_of_one_thread_does_not_end_the_question_of_another(loft):
    class Enough(Exception):
        pass

    is_working, has_timed_out, later_looks = threading.Event(), threading.Event(), []

    def watch(progress):
        if threading.current_thread() is not threading.main_thread():
            is_working.set()
            later_looks.extend([progress] if has_timed_out.is_set() else [])
            if len(later_looks) == 10:
                raise Enough

    reasoner = absorb.Reasoner(loft, progress=watch)
    with ThreadPoolExecutor() as pool:
        patient = pool.submit(reasoner.classify)
        is_working.wait()
        with pytest.raises(absorb.TimeLimitError):
            reasoner.is_satisfiable("Loft", timeout=0.1)
        has_timed_out.set()
        assert isinstance(patient.exception(), Enough)


def test_one_reasoner_answers_many_threads():
    reasoner = absorb.Reasoner(BIKES)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda name: reasoner.is_subclass(name, "Bicycle"), ["Racer", "Wheel"] * 10))
    assert answers == [True, False] * 10


def test_the_progress_line_is_drawn_and_taken_away(loft, capsys):
    with pytest.raises(absorb.TimeLimitError):
        absorb.Reasoner(loft, progress=True).is_satisfiable("Loft", timeout=30 * absorb._call.TICK)
    *lines, blank, rest = capsys.readouterr().err.split("\r")
    assert lines[-1].rstrip().endswith(" s") and blank.isspace() and not rest
