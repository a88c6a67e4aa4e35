"""Progress on sys.stderr: a live line on a terminal or in a notebook, and a line now and then in a log."""

from __future__ import annotations

import shutil
import sys
import time

_LOG_INTERVAL = 10.0  # seconds


class ProgressLine:
    """Shows the progress of one call."""

    def __init__(self) -> None:
        self._width = 0  # of the live line
        self._next_log = 0.0

    def show(self, line: str) -> None:
        """Show the latest report."""
        if sys.stderr is None:
            return
        if sys.stderr.isatty():
            self._redraw(line[:shutil.get_terminal_size().columns - 1])  # a wrapped line could not be redrawn
        elif "ipykernel" in sys.modules:
            self._redraw(line)
        elif time.monotonic() >= self._next_log:
            self._next_log = time.monotonic() + _LOG_INTERVAL
            print(line, file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Remove the live line."""
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0

    def _redraw(self, line: str) -> None:
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(line)
