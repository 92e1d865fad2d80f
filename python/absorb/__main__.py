"""The `absorb` command."""

import signal
import sys

from ._native import run_command


def main() -> None:
    """Runs the command line, which ends the process."""
    # Python's handler only sets a flag, which nothing would look at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    run_command(["absorb", *sys.argv[1:]])


if __name__ == "__main__":
    main()
