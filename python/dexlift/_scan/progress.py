"""The progress bar."""

import datetime
import os
import sys
import time

_INTERVAL_ON_TERMINAL = 0.1
_INTERVAL_IN_LOG = 10
_BAR_WIDTH = 20
_CLEAR_LINE = "\r\x1b[K"


class Progress:
    """A line on standard error: drawn over on a terminal, and repeated now and then elsewhere."""

    def __init__(self, is_wanted: bool | None, totals: dict[str, int], files: int) -> None:
        self._is_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._is_wanted = self._is_terminal if is_wanted is None else is_wanted
        self._totals = totals
        self._files = files
        self._resumed = sum(totals.values())
        self._start = time.monotonic()
        self._due = self._start

    def draw(self) -> None:
        """Shows the totals as they now are, unless it has just done so."""
        now = time.monotonic()
        if not self._is_wanted or now < self._due:
            return
        if self._is_terminal:
            self._due = now + _INTERVAL_ON_TERMINAL
            # A line that wraps cannot be drawn over.
            text = _CLEAR_LINE + self._text()[: _columns() - 1]
        else:
            self._due = now + _INTERVAL_IN_LOG
            text = self._text() + "\n"
        print(text, end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        """Makes way for other text on the terminal."""
        if self._is_wanted and self._is_terminal:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        """Shows the totals once more, to stay."""
        self._due = 0
        self.draw()
        if self._is_wanted and self._is_terminal:
            print(file=sys.stderr, flush=True)

    def _text(self) -> str:
        done = sum(self._totals.values())
        filled = _BAR_WIDTH * done // self._files if self._files else _BAR_WIDTH
        bar = "#" * filled + "-" * (_BAR_WIDTH - filled)
        elapsed = time.monotonic() - self._start
        text = (
            f"[{bar}] {done}/{self._files}, {done - self._totals['ok']} failed, {_clock(elapsed)}"
        )
        if self._resumed < done < self._files:
            left = elapsed / (done - self._resumed) * (self._files - done)
            text += f", {_clock(left)} left"
        return text


def _clock(seconds: float) -> str:
    return str(datetime.timedelta(seconds=round(seconds)))


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80
