"""One election of whole counts, in integers: its thresholds, its quota, its seats and its tie.

The votes and seats come as doubles, which hold them exactly. docs/theory/many-proofs.md proves
that no value overflows.
"""

# Numba takes a NumPy number wherever Python has an int or a float.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

import numpy as np

from ..elections import (
    FIRST,
    HILL,
    LARGER,
    LINEAR,
    LOTTERY,
    QUOTA,
    UNDECIDED,
    Array,
    Parties,
    Plan,
    Signposts,
)
from .jit import compare_products, inlined, step

_HOLDS, _WAITS = 2, 1  # marks of a tied party that has the seat for now, and of one that has not


@step
def whole_total(cast: Array, whole_below: float, most_whole: int) -> int:
    """The sum of valid votes if they are counts that the integers can take, and else 0."""
    total, whole = 0.0, True
    for x in cast:
        total += x
        whole &= (x == np.floor(x)) & (x < whole_below)
    return np.int64(total) if whole and total <= most_whole else 0


@step
def qualify(parties: Parties, cast: Array, base: int, votes: Array) -> None:
    """Set the votes, with 0 for each party below its threshold."""
    for i in range(len(cast)):
        top, bottom = parties.hurdle_top[i], parties.hurdle_bottom[i]
        lead = compare_products(np.int64(cast[i]), bottom, top, base if parties.is_share[i] else 1)
        votes[i] = cast[i] * (lead >= 0)


@inlined
def quota(rule: Signposts, V: int, N: int) -> tuple[int, int]:
    """The quota V/(N + γ) as a fraction, rounded if the rules say so."""
    top, bottom = rule.stride * V, rule.stride * N + rule.offset
    if rule.halves < 0:
        return top, bottom
    return (2 * top + rule.halves * bottom - rule.less) // (2 * bottom), 1


@inlined
def _order(rule: Signposts, price: tuple[int, int], n: int, v: int, k: int, w: int) -> int:
    """The sign of the time of the n-th claim of v votes, less that of the k-th claim of w votes."""
    if rule.kind == LINEAR:
        own = rule.whole_first if n == 1 else rule.stride * n + rule.offset
        rival = rule.whole_first if k == 1 else rule.stride * k + rule.offset
        return compare_products(own, w, rival, v)
    if rule.kind == QUOTA:
        return compare_products(n - k, price[0], v - w, price[1])
    if rule.kind == HILL:
        return compare_products(n * w, (n - 1) * w, k * v, (k - 1) * v)
    return compare_products(n * (n - 1), (2 * k - 1) * w, k * (k - 1), (2 * n - 1) * v)


@step
def prove(plan: Plan, N: int, V: int, votes: Array, held: Array, last: int, tied: Array) -> int:
    """Check that no claim served is later than that of ``last``, and none that waits is earlier.

    Returns the seats that a tie leaves open, or UNDECIDED if the floats had the claims in the
    wrong order.
    """
    rule, parties = plan.signposts, plan.parties
    price = quota(rule, V, N) if rule.kind == QUOTA else (0, 0)
    k, w = np.int64(held[last]), np.int64(votes[last])
    for i in range(len(tied)):
        s, v = np.int64(held[i]), np.int64(votes[i])
        served = _order(rule, price, s, v, k, w) if v and s > parties.low[i] else -1
        waiting = _order(rule, price, s + 1, v, k, w) if v and s < parties.high[i] else 1
        if served > 0 or waiting < 0:
            return UNDECIDED
        tied[i] = _HOLDS * (served == 0) + _WAITS * (waiting == 0)
    return _open_tie(plan.ties, votes, held, tied)


@inlined
def _open_tie(ties: int, votes: Array, held: Array, tied: Array) -> int:
    """Take back the tied seats, and give out those that need no lot. Returns the rest."""
    extra = 0
    for i in range(len(tied)):
        held[i] -= tied[i] == _HOLDS
        extra += tied[i] == _HOLDS
        tied[i] = tied[i] != 0
    while extra:
        first, peers = np.inf, 0
        for i in range(len(tied)):
            rank = _rank(ties, votes, i)
            if tied[i] and rank <= first:
                first, peers = rank, peers + 1 if rank == first else 1
        for i in range(len(tied)):
            is_peer = tied[i] != 0 and _rank(ties, votes, i) == first
            if peers > extra:
                tied[i] = is_peer
            elif is_peer:
                held[i], tied[i] = held[i] + 1, 0
        if peers > extra:
            break
        extra -= peers
    return extra


@inlined
def _rank(ties: int, votes: Array, i: int) -> float:
    """Tied parties of lower rank are served first."""
    if ties == LOTTERY:
        return 0.0
    return float(i) if ties == FIRST else -votes[i] if ties == LARGER else votes[i]
