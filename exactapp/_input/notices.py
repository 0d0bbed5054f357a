"""Warnings, issued at the user's own line."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from .._errors import as_message, is_users

_held: ContextVar[list[str] | None] = ContextVar("held_warnings", default=None)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect our warnings in place of issuing them. This affects the running thread only."""
    messages: list[str] = []
    token = _held.set(messages)
    try:
        yield messages
    finally:
        _held.reset(token)


def warn(message: str) -> None:
    """Issue a ``UserWarning`` at the nearest line outside the package."""
    if (held := _held.get()) is not None:
        held.append(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and not is_users(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(as_message(message), stacklevel=level)


def notice_threshold(votes: object, threshold: object = None) -> None:
    """Warn if these are the votes of an election that had a threshold, and none is given.

    ``read_weights`` does this. A call that copies the votes, to read them more than once, does
    it itself before it copies them.
    """
    notice = getattr(votes, "_threshold_notice", None) if threshold is None else None
    if isinstance(notice, str) and notice:
        warn(notice)


def notice_omitted_lists(votes: object) -> None:
    """Warn if these are the votes of a shipped election that is stored without its small lists."""
    if getattr(votes, "_omits_lists", None) is True:
        warn(
            "this election is stored without its small lists, so the shares are those among the "
            "listed parties, and indices such as Gallagher's tend to come out too low. To measure "
            "the whole election, add the missing votes"
        )
