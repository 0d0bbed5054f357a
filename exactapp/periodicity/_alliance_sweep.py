"""One chunk of the sweep behind ``period_alliance``."""

from __future__ import annotations

from collections import defaultdict
from math import comb
from typing import Any

import numpy as np
from gmpy2 import mpq

from .._sweep.blocks import Block, block, tally
from .._sweep.cycle import Cycle


def _total_seats(held: Block, times: Any = None) -> list[mpq]:
    """Each party's mean seats, added over the columns, each taken so many ``times``."""
    times = np.ones_like(held.extra) if times is None else times
    if int(abs(held.sure).max()) * int(abs(times).sum()) >= 2**63:
        times = times.astype(object)
    totals, extra = list(map(mpq, (held.sure * times).sum(axis=1).tolist())), held.extra * times
    open_ = np.flatnonzero(extra)
    for size in np.unique(held.size[open_]).tolist():
        columns = open_[held.size[open_] == size]
        shares = (held.tied[:, columns] * extra[columns]).sum(axis=1).tolist()
        totals = [total + mpq(x, size) for total, x in zip(totals, shares)]
    return totals


def _inner_seats(inner: Cycle, joint: Block, g: int) -> list[mpq]:
    """The members' mean seats, from how often the alliance has each number of seats."""
    sure = joint.sure[g]
    least = int(sure.min())
    steps = (sure - least).astype(np.int64)
    count = int(steps.max()) + 2
    periods, start = divmod(least, inner.L)
    held = block(inner, start, start + count)
    totals = _total_seats(held, np.bincount(steps, minlength=count))
    totals = [total + periods * v * len(sure) for total, v in zip(totals, inner.v)]
    for size in np.unique(joint.size[joint.tied[g]]).tolist():
        columns = np.flatnonzero(joint.tied[g] & (joint.size == size))
        moved = np.zeros(count, np.int64)  # size times the chance that moves from n to n + 1 seats
        np.add.at(moved, steps[columns] + 1, joint.extra[columns])
        np.subtract.at(moved, steps[columns], joint.extra[columns])
        totals = [total + x / size for total, x in zip(totals, _total_seats(held, moved))]
    return totals


def chunk(
    cycle: Cycle, merged: Cycle, inner: Cycle, top: list[list[int]], g: int, start: int, stop: int
) -> dict[tuple[str, int], mpq]:
    """Sums of each party's mean gain, and of the chance of each gain of the alliance ``top[g]``."""
    apart, joint, members = block(cycle, start, stop), block(merged, start, stop), top[g]
    allied = dict(zip((group[0] for group in top), _total_seats(joint)))
    allied.update(zip(members, _inner_seats(inner, joint, g)))
    sums: dict[tuple[str, int], mpq] = defaultdict(mpq)
    for i, alone in enumerate(_total_seats(apart)):
        sums["party", i] = allied[i] - alone

    differences = joint.sure[g] - apart.sure[members].sum(axis=0)
    base = int(differences[0])
    for (gain, ours, size, extra, tied, places, spare), count in tally(
        differences - base,
        apart.tied[members].sum(axis=0),
        apart.size,
        apart.extra,
        joint.tied[g],
        joint.size,
        joint.extra,
    ):
        chance = mpq(tied * spare, places)
        for k in range(min(ours, extra) + 1):  # the members win k of the tied seats on their own
            weight = count * mpq(comb(ours, k) * comb(size - ours, extra - k), comb(size, extra))
            sums["gain", base + gain - k] += weight * (1 - chance)
            sums["gain", base + gain - k + 1] += weight * chance
    return sums
