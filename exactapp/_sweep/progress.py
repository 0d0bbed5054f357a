"""Shows that long work is going on: in a notebook or a terminal, and never in a pipe."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import Protocol, TypeVar

T = TypeVar("T")

SHOW_AFTER = 2.0  # seconds
_REFRESH = 0.5  # seconds
_BAR = 30  # characters
_inside_another: ContextVar[bool] = ContextVar("inside_another", default=False)


class _Display(Protocol):
    def show(self, done: float | None, words: str) -> None: ...

    def clear(self) -> None: ...


class _Terminal:
    """One line on standard error, written over and over."""

    def __init__(self) -> None:
        self._stream, self._width = sys.stderr, 0

    def show(self, done: float | None, words: str) -> None:
        bar = "" if done is None else f"|{'#' * int(done * _BAR):<{_BAR}}| "
        line = f"exactapp {bar}{words}"
        self._width = max(self._width, len(line))
        self._write(line.ljust(self._width))

    def clear(self) -> None:
        if self._width:
            self._write(" " * self._width + "\r")

    def _write(self, text: str) -> None:
        try:
            self._stream.write("\r" + text)
            self._stream.flush()
        except (OSError, ValueError):  # the terminal has gone, which is no reason to lose the work
            pass


class _Notebook:
    """An output that is updated in place. Standard error would leave a red band in Jupyter."""

    def __init__(self) -> None:
        self._handle = sys.modules["IPython"].display.DisplayHandle()
        self._shown = False

    def show(self, done: float | None, words: str) -> None:
        value = "" if done is None else f' value="{done:.3f}"'
        bundle = {"text/html": f"<progress{value}></progress> {words}", "text/plain": words}
        (self._handle.update if self._shown else self._handle.display)(bundle, raw=True)
        self._shown = True

    def clear(self) -> None:
        if self._shown:
            self._handle.update({"text/html": "", "text/plain": ""}, raw=True)


def _display() -> _Display | None:
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return _Notebook()
    try:
        return _Terminal() if sys.stderr.isatty() else None
    except (AttributeError, ValueError):  # standard error is None, or closed
        return None


class Progress:
    """A context for work of ``total`` steps, or of an unknown number. Call ``advance`` on each.

    A clock drives the display, so that it appears even during one long step. Only the outermost
    context shows anything.
    """

    def __init__(self, total: int | None = None) -> None:
        self._total, self._done = total, 0
        self._clock: threading.Thread | None = None

    def advance(self, steps: int = 1) -> None:
        self._done += steps

    def __enter__(self) -> Progress:
        if not _inside_another.get() and (display := _display()):
            self._finished = threading.Event()
            self._clock = threading.Thread(target=self._watch, args=(display,), daemon=True)
            self._clock.start()
            _inside_another.set(True)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._clock is not None:
            _inside_another.set(False)
            self._finished.set()
            self._clock.join()

    def _watch(self, display: _Display) -> None:
        started, wait = time.monotonic(), SHOW_AFTER
        while not self._finished.wait(wait):
            spent, wait = time.monotonic() - started, _REFRESH
            done = min(self._done / self._total, 1) if self._total else 0
            if done:
                display.show(done, f"{done:.0%}, about {spent * (1 - done) / done:,.0f} s left")
            else:
                display.show(None, f"working for {spent:,.0f} s")
        display.clear()


def tracked(steps: Iterable[T], total: int | None) -> Iterator[T]:
    """These steps, one at a time, with progress."""
    with Progress(total) as progress:
        for step in steps:
            yield step
            progress.advance()
