import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from documents import BIKES, DRAFT, endless

import absorb

COMMAND = Path(sysconfig.get_path("scripts")) / "absorb"


def run(*arguments, **options):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False, **options)


def test_the_command_prints_what_the_package_renders():
    assert run("classify", BIKES).stdout == absorb.Reasoner(BIKES).classify().render()
    assert run("--version").stdout == f"absorb {absorb.__version__}\n"


def test_the_command_has_its_statuses():
    assert run("sat", DRAFT, "Racer").returncode == 0
    assert run("sat", DRAFT, "ERacer").returncode == 1
    assert run("frobnicate").returncode == 2
    assert run("classify", "-", "--timeout", "0.2", input=endless()).returncode == 3


def test_the_module_is_the_command():
    usage = subprocess.run([sys.executable, "-m", "absorb", "--help"], capture_output=True, text=True, check=True)
    assert "Usage: absorb " in usage.stdout


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_ctrl_c_ends_the_command(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.ofn")
    # Opening the pipe waits until the command reads it.
    with subprocess.Popen([COMMAND, "classify", pipe]) as command, pipe.open("w"):
        command.send_signal(signal.SIGINT)
        assert command.wait() == -signal.SIGINT
