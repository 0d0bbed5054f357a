"""The partitions of a whole number, for the calls that go through them all."""

from __future__ import annotations

from collections.abc import Iterator


def partitions(total: int, parts: int) -> Iterator[tuple[int, ...]]:
    """Every way to write ``total`` as so many decreasing parts, each 0 or more."""

    def with_largest(rest: int, places: int, largest: int) -> Iterator[tuple[int, ...]]:
        if rest == 0:
            yield (0,) * places
            return
        for first in range(-(-rest // places), min(largest, rest) + 1):
            yield from ((first, *tail) for tail in with_largest(rest - first, places - 1, first))

    return with_largest(total, parts, total)
