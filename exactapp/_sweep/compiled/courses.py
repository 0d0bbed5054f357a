"""The compiled running totals of the excess, with their least and greatest values."""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from ..layout import INT64, LANES, Layout
from .jit import kernel
from .lanes import advance
from .moments import add_excess, total_excess
from .walk import TIES, Array, Walk, start, table


def courses(
    layout: Layout, sizes: range, bits: int, seat: int, edges: Sequence[tuple[int, int]]
) -> list[tuple[mpq, int, int]]:
    """For each party: Σ Y, and two extremes of the partial sums of 2^bits Y less an edge.

    They are the least for the lower edge, and the greatest for the upper one.
    """
    walk, m = start(layout, sizes), layout.cycle.m
    sums, running = table(layout, sizes, m), np.array([[0, 0, INT64, -INT64]] * m, np.int64)
    _follow(walk, max(bits, 0), max(-bits, 0), seat, np.array(edges, np.int64), sums, running)
    return [(y, *ends) for y, ends in zip(total_excess(walk, sums), running[:, 2:].tolist())]


@kernel
def _follow(
    walk: Walk, up: int, down: int, seat: int, edges: Array, sums: Array, running: Array
) -> None:
    block = walk.block
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        add_excess(block, live, sums)
        for i in range(len(edges)):
            row, lower, upper, lane = block.excess[i], edges[i, 0], edges[i, 1], 0
            under, over, low, high = running[i, 0], running[i, 1], running[i, 2], running[i, 3]
            for n in range(block.counts[TIES] + 1):  # the lanes before each tie, and then the rest
                stop = np.int64(block.ties[n]) if n < block.counts[TIES] else live
                for k in range(np.uint64(lane), np.uint64(stop)):
                    y = np.int64(row[k]) << up >> down
                    under, over = under + y - lower, over + y - upper
                    low, high = min(low, under), max(high, over)
                lane = stop
                if stop < live and block.tied[stop, i]:
                    lot = seat * block.extra[stop] // block.size[stop]
                    under, over = under + lot, over + lot
            running[i, 0], running[i, 1], running[i, 2], running[i, 3] = under, over, low, high
