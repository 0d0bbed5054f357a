"""Shows that long work is going on: in a notebook or a terminal, and never in a pipe."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from functools import wraps
from typing import ParamSpec, Protocol, TypeVar

T = TypeVar("T")
Arguments = ParamSpec("Arguments")

SHOW_AFTER = 2.0  # seconds
_REFRESH = 0.25  # seconds
_BAR = 30  # characters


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

    A clock drives the display, so that it appears even during one long step. Contexts nest, and
    share one display: it follows the outermost that knows its total.
    """

    def __init__(self, total: int | None = None) -> None:
        self.total, self.done, self.started = total, 0, 0.0

    def advance(self, steps: int = 1) -> None:
        self.done += steps

    def __enter__(self) -> Progress:
        self.started = time.monotonic()
        _clock.begin(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _clock.end(self)


def _state(works: list[Progress], now: float) -> tuple[float | None, str]:
    """The share that is done, if that is known, and the words to show."""
    for work in works:
        spent = now - work.started
        if work.total and work.done and spent >= SHOW_AFTER / 2:
            done = min(work.done / work.total, 1)
            return done, f"{done:.0%}, about {spent * (1 - done) / max(done, 1e-9):,.0f} s left"
    return None, f"working for {now - works[0].started:,.0f} s"


class _Clock:
    """One thread for all the work, so that a quick call costs no new one. It ends when idle."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._works: list[Progress] = []
        self._thread: threading.Thread | None = None
        self._shown: _Display | None = None
        self._caller = copy_context()  # a notebook finds the running cell through this

    def begin(self, work: Progress) -> None:
        with self._lock:
            self._works.append(work)
            if len(self._works) == 1:
                self._caller = copy_context()
                if self._thread is None and _display():
                    self._thread = threading.Thread(target=self._run, daemon=True)
                    self._thread.start()

    def end(self, work: Progress) -> None:
        """This also ends the work within it, which an error may have left suspended."""
        with self._lock:
            if work in self._works:
                del self._works[self._works.index(work) :]
            if self._shown and not self._works:
                shown, self._shown = self._shown, None
                shown.clear()

    def _run(self) -> None:
        while True:
            time.sleep(_REFRESH)
            with self._lock:
                if not self._works:
                    self._thread = None
                    return
                if time.monotonic() - self._works[0].started >= SHOW_AFTER:
                    self._caller.run(self._show)

    def _show(self) -> None:
        self._shown = self._shown or _display()
        if self._shown:
            self._shown.show(*_state(self._works, time.monotonic()))

    def after_fork(self) -> None:
        """A worker process shows nothing: to it, the parent's work is still going on."""
        self._lock, self._thread, self._shown = threading.RLock(), None, None


_clock = _Clock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_clock.after_fork)


def tracked(steps: Iterable[T], total: int | None) -> Iterator[T]:
    """These steps, one at a time, with progress."""
    with Progress(total) as progress:
        for step in steps:
            yield step
            progress.advance()


def with_progress(function: Callable[Arguments, T]) -> Callable[Arguments, T]:
    """Makes a call show that it is working, once it has taken long."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> T:
        with Progress():
            return function(*arguments, **keywords)

    return call
