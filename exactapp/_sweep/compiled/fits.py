"""The compiled sums of the measures of fit. Here X = L Δ = Y + base."""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="return-value"

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..formulas import ABSOLUTE, LARGEST, Formula
from ..layout import LANES, Layout
from .jit import kernel, step
from .lanes import advance
from .walk import DONE, TIES, Array, Block, Walk, room, start


class _Terms(NamedTuple):
    """A ``Formula`` in arrays, with room for its values."""

    kind: int
    party: Array
    factor: Array
    weight: Array
    base: Array  # by party
    dropped_bits: int
    value: Array  # [lane]
    owner: Array  # [lane]: the term that is largest, by whose weight the value is to be divided
    divisor: Array  # [lane]: that weight


def total(layout: Layout, sizes: range, formula: Formula) -> tuple[mpq, list[int]]:
    """The sum of the formula, and the house sizes left out because their ties are too large."""
    walk, cycle = start(layout, sizes), layout.cycle
    party, factor, weight = (np.array(column, np.int64) for column in zip(*formula.terms))
    base, (value, owner, divisor) = np.array(layout.base, np.int64), room(3, np.int64)
    terms = _Terms(
        formula.kind, party, factor, weight, base, formula.dropped_bits, value, owner, divisor
    )
    outcomes = room(cycle.m, walk.block.excess.dtype.type)
    sums, vast = np.zeros((LANES + 1, len(party)), np.int64), np.zeros(len(sizes), bool)
    picks = np.empty((2, cycle.m), np.int64)
    _add_values(walk, terms, np.array(cycle.v, np.int64), outcomes, picks, sums, vast)
    parts = (mpq(int(sums[k, n]), int(k) * int(weight[n])) for k, n in zip(*sums.nonzero()))
    return sum(parts, mpq(0)), [sizes[n] for n in np.flatnonzero(vast).tolist()]


@kernel
def _add_values(
    walk: Walk, terms: _Terms, v: Array, outcomes: Array, picks: Array, sums: Array, vast: Array
) -> None:
    """Row k of the sums is for the house sizes with k equally likely outcomes."""
    block = walk.block
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        _evaluate(block.excess, live, terms)
        for lane in range(live):
            sums[1, terms.owner[lane]] += terms.value[lane] if block.size[lane] == 1 else 0
        for tie in block.ties[: block.counts[TIES]]:
            ways = _list_outcomes(block, tie, walk.L, v, picks, outcomes)
            vast[block.counts[DONE] + tie] = not ways
            _evaluate(outcomes, ways, terms)
            for lane in range(ways):
                sums[ways, terms.owner[lane]] += terms.value[lane]


@step
def _evaluate(excess: Array, count: int, terms: _Terms) -> None:
    """The formula in each of the first ``count`` lanes."""
    value, owner, divisor = terms.value, terms.owner, terms.divisor
    for lane in range(count):
        value[lane] = 0
    for n in range(len(terms.party)):
        row, base = excess[terms.party[n]], terms.base[terms.party[n]]
        factor, weight = terms.factor[n], terms.weight[n]
        if terms.kind == ABSOLUTE:
            for lane in range(count):
                value[lane] += abs(row[lane] + base)
        elif terms.kind == LARGEST:
            for lane in range(count):
                x = (row[lane] + base) * factor
                larger = (x * divisor[lane] > value[lane] * weight) | (n == 0)
                chosen = -np.int64(larger)  # all ones or all zeros
                value[lane] ^= (value[lane] ^ x) & chosen
                divisor[lane] ^= (divisor[lane] ^ weight) & chosen
                owner[lane] ^= (owner[lane] ^ n) & chosen
        else:
            for lane in range(count):
                z = (row[lane] + base) * factor >> terms.dropped_bits
                value[lane] += z * z
    if terms.kind != ABSOLUTE and terms.kind != LARGEST:
        for lane in range(count):
            value[lane] = integer_root(value[lane] >> 1)


@step
def integer_root(x: int) -> int:
    """floor(sqrt(x)) for 0 <= x < 2^62. The float is a guess, which the integers put right."""
    root = np.int64(np.sqrt(np.float64(x)))
    while root * root > x:
        root -= 1
    while (root + 1) * (root + 1) <= x:
        root += 1
    return root


@step
def _list_outcomes(block: Block, tie: int, L: int, v: Array, picks: Array, outcomes: Array) -> int:
    """Put each outcome of a tie in a lane. Returns their number, or 0 if they do not fit.

    Among equal parties one outcome stands for all, as a measure of fit is symmetric.
    """
    tied, winners, t, k, alike = picks[0], picks[1], 0, np.int64(block.extra[tie]), True
    for i in range(len(v)):
        if block.tied[tie, i]:
            tied[t], winners[t] = i, t
            alike &= v[i] == v[tied[0]]
            t += 1
    ways = 1
    for n in range(0 if alike else min(k, t - k)):
        ways = ways * (t - n) // (n + 1)
        if ways > LANES:
            return 0
    for lane in range(ways):
        for i in range(len(v)):
            outcomes[i, lane] = block.excess[i, tie]
        for n in range(k):
            outcomes[tied[winners[n]], lane] += L
        last = k - 1  # step to the next combination
        while last > 0 and winners[last] == t - k + last:
            last -= 1
        winners[last] += 1
        for n in range(last + 1, k):
            winners[n] = winners[n - 1] + 1
    return ways
