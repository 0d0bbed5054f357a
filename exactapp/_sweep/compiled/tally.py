"""Counts the shapes of ties, whose weights are then found in exact fractions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .walk import Array


def tally(*rows: Array) -> Iterator[tuple[list[int], int]]:
    """The distinct columns of these rows of small integers, each with how often it occurs."""
    if not len(rows[0]):
        return
    codes: Array = np.zeros(len(rows[0]), np.int64)
    for row in rows:
        least = int(row.min())
        span = int(row.max()) - least + 1
        if int(codes.max()) >= 2**62 // span:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * span + row - least
    _, where, counts = np.unique(codes, return_index=True, return_counts=True)
    yield from zip(np.array([row[where] for row in rows]).T.tolist(), counts.tolist())
