"""The compiled count of the seats that are lost as the house grows."""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._allocation.loss import Risk
from ..layout import LANES, Layout
from .jit import kernel, step
from .lanes import advance
from .tally import tally
from .walk import TIES, Array, Block, Walk, start

_CERTAIN = Risk(-1, 0, 0, 0, 0, 0, 0, 0)


def risks(layout: Layout, sizes: range, parties: Sequence[int]) -> Counter[tuple[int, Risk]]:
    """How often each of these parties runs each risk."""
    later = range(sizes.start + 1, sizes.stop + 1, sizes.step)
    v, certain = np.array(layout.cycle.v, np.int64), np.zeros(layout.cycle.m, np.int64)
    records = np.empty((len(sizes) * len(parties), 1 + len(Risk._fields)), np.int16)
    walks = start(layout, sizes), start(layout, later)
    count = _find_losses(*walks, v, np.array(parties, np.int64), certain, records)
    found = Counter({(i, _CERTAIN): int(certain[i]) for i in parties})
    for (i, *risk), times in tally(*records[:count].T):
        found[i, Risk(*risk)] += times
    return found


@kernel
def _find_losses(
    now: Walk, later: Walk, v: Array, parties: Array, certain: Array, records: Array
) -> int:
    """A party's sure seats rise by (Y' - Y + v) / L. Where a tie is involved, note its shape."""
    a, b, count = now.block, later.block, np.int64(0)
    for _ in range(0, now.length, LANES):
        live = advance(now)
        advance(later)
        for i in parties:
            losses = 0
            for lane in range(live):
                untied = (a.size[lane] == 1) & (b.size[lane] == 1)
                losses += untied & (b.excess[i, lane] + v[i] < a.excess[i, lane])
            certain[i] += losses
        if a.counts[TIES] or b.counts[TIES]:
            count = _note_risks(a, b, live, now.L, v, parties, records, count)
    return count


@step
def _note_risks(
    a: Block, b: Block, live: int, L: int, v: Array, parties: Array, records: Array, count: int
) -> int:
    """A record is a party and the fields of its ``Risk``."""
    for lane in range(live):
        first, second = np.int64(a.size[lane] > 1), np.int64(b.size[lane] > 1)
        if not first and not second:
            continue
        common = 0
        for i in range(len(v) * first * second):
            common += a.tied[lane, i] & b.tied[lane, i]
        for i in parties:
            change = b.excess[i, lane] + v[i] - a.excess[i, lane]
            if change < L * first * a.tied[lane, i]:
                record = records[count]
                record[0], record[1], record[2] = i, change // L, common
                record[3], record[6] = first * a.tied[lane, i], second * b.tied[lane, i]
                record[4], record[7] = first * a.size[lane], second * b.size[lane]
                record[5], record[8] = first * a.extra[lane], second * b.extra[lane]
                count += 1
    return count
