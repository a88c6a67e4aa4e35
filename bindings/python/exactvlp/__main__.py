"""The command that comes with the package, as `exactvlp` or `python -m exactvlp`."""

import os
import signal
import subprocess
import sys

from ._child import executable


def main() -> int:
    """Hand over to the command."""
    args = [executable(), *sys.argv[1:]]
    if os.name == "posix":
        os.execvp(args[0], args)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec; the command minds Ctrl-C
    return subprocess.call(args)


if __name__ == "__main__":
    sys.exit(main())
