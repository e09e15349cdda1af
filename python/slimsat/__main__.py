"""Runs the slimsat command."""

import os
import signal
import subprocess
import sys

from ._helper import BINARY


def main() -> None:
    command = [BINARY, *sys.argv[1:]]
    if sys.platform == "win32":  # its exec does not wait
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(BINARY, command)


if __name__ == "__main__":
    main()
