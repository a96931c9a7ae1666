"""Showing in a terminal how far long work is."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mecajoints import progress
from mecajoints.cli.output import one_line
from mecajoints.language import Text

PATIENCE = 1.0  # s of work before anything is shown
_PAUSE = 0.1  # s between two showings of one step


class _Line:
    """Written over, in place. It uses no escape sequence, which an old Windows console would print."""

    def __init__(self) -> None:
        self._start = time.monotonic() + PATIENCE
        self._next, self._width = self._start, 0
        self._title: Text | None = None

    def show(self, title: Text, share: float) -> None:
        now = time.monotonic()
        if now >= (self._next if title == self._title else self._start):
            self._next, self._title = now + _PAUSE, title
            self._write(one_line(f"{title} {int(100 * share)} %" if share else title))

    def clear(self) -> None:
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        # The cursor goes back, so that any other message writes over the line.
        print(f"\r{text.ljust(self._width)}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


@contextmanager
def progress_shown() -> Iterator[None]:
    """On standard error, where that is a terminal."""
    if not getattr(sys.stderr, "isatty", lambda: False)():
        yield
        return
    line = _Line()
    try:
        with progress.watched(line.show):
            yield
    finally:
        line.clear()
