"""Shows the tool's status while it works."""

import shutil
import sys
import time
from collections.abc import Callable

Progress = bool | Callable[[str], object]

# A log cannot redraw a line, so it gets few.
FIRST_LOG_SECONDS = 1.0
LOG_PERIOD_SECONDS = 10.0


class StatusLine:
    """One line on standard error, redrawn in a terminal or a notebook."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._shown = 0
        self._next_log = time.monotonic() + FIRST_LOG_SECONDS

    def show(self, status: str) -> None:
        if callable(self._progress):
            self._progress(status.strip())
        elif not self._progress or sys.stderr is None:
            return
        elif sys.stderr.isatty() or "ipykernel" in sys.modules:
            status = status[: shutil.get_terminal_size((120, 24)).columns - 1]
            print(f"\r{status:<{self._shown}}", end="", file=sys.stderr, flush=True)
            self._shown = len(status)
        elif time.monotonic() >= self._next_log:
            print(status, file=sys.stderr, flush=True)
            self._next_log = time.monotonic() + LOG_PERIOD_SECONDS

    def clear(self) -> None:
        if self._shown:
            print(f"\r{' ' * self._shown}\r", end="", file=sys.stderr, flush=True)
