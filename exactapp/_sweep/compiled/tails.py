"""The compiled count of the house sizes at which an excess lies below a point."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from ..layout import LANES, Layout
from .jit import kernel
from .lanes import advance
from .walk import TIES, Array, Walk, lottery, start, table


def count_below(layout: Layout, sizes: range, tops: Sequence[tuple[int, int]]) -> list[mpq]:
    """For each (i, top), the house sizes with L Δ_i <= top."""
    walk, span = start(layout, sizes), layout.span
    bars = [min(max(top - layout.base[i], -span - 1), span) for i, top in tops]
    sums = table(layout, sizes, len(tops))
    parties = np.array([i for i, _ in tops], np.int64)
    _count_below(walk, parties, np.array(bars, walk.block.excess.dtype), sums)
    return [sure - lots for sure, lots in zip(sums[0].tolist(), lottery(walk, sums))]


@kernel
def _count_below(walk: Walk, parties: Array, bars: Array, sums: Array) -> None:
    """Row 0 counts Y <= bar. The other rows take off the lots that lift Y above the bar."""
    block = walk.block
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        for n in range(len(bars)):
            row, bar, count = block.excess[parties[n]], bars[n], np.int32(0)
            for lane in range(live):
                count = np.int32(count + np.int32(row[lane] <= bar))
            sums[0, n] += count
        for tie in block.ties[: block.counts[TIES]]:
            for n in range(len(bars)):
                y = block.excess[parties[n], tie]
                if block.tied[tie, parties[n]] and y <= bars[n] < y + walk.L:
                    sums[block.row[tie], n] += block.extra[tie]
