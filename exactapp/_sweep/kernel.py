"""The compiled sweep for quota methods. Its overflow bounds are proved in docs/sweep.md.

Party i has the key K_i = c R_i + rank_i in [0, M), M = c L, where R_i is the whole part of its
remainder. It gets w_i in {0, 1, 2} seats beyond a base that is known exactly outside. The
lanes of each array are consecutive house sizes, so that every inner loop is vectorised.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np

LANES = 256


def _compiled(function: Callable[..., Any]) -> Any:
    try:
        return numba.njit(nogil=True, cache=True, error_model="numpy")(function)
    except RuntimeError:  # no writable folder for the cache
        return numba.njit(nogil=True, error_model="numpy")(function)


@cache
def sorting_network(m: int) -> Any:
    """The comparators of Batcher's merge exchange sort for m inputs."""
    pairs = []
    top = 1 << (m - 1).bit_length() >> 1
    p = top
    while p:
        q, r, d = top, 0, p
        while d:
            pairs += [(i, i + d) for i in range(m - d) if i & p == r]
            q, r, d = q >> 1, p, q - p
        p >>= 1
    return np.array(pairs, np.int64).reshape(-1, 2)


@_compiled
def _add_tie(
    keys: Any, wins: Any, lane: int, cut: int, due: int, M: int, pairs: Any, probes: Any, sums: Any
) -> None:
    """Add the lottery's share at one tied house size. Row t of sums is in units of 1/(t(t-1))."""
    m, t, seats = keys.shape[0], 0, np.int64(due)
    for i in range(m):
        t += keys[i, lane] == cut
        seats -= keys[i, lane] > cut
    one, two = seats * (t - 1), seats * (seats - 1)
    for i in range(m):
        if keys[i, lane] == cut:
            sums[t, i] += one
    for n in range(len(pairs)):
        i, j = pairs[n, 0], pairs[n, 1]
        if keys[j, lane] == cut:
            sums[t, m + n] += one * (M * wins[i, lane] - keys[i, lane])
        if keys[i, lane] == cut:
            sums[t, m + n] += one * (M * wins[j, lane] - keys[j, lane])
            if keys[j, lane] == cut:
                sums[t, m + n] += (one if i == j else two) * M
    for n in range(len(probes)):
        i = probes[n, 0]
        if keys[i, lane] == cut and 0 <= cut - M * wins[i, lane] - probes[n, 1] < M:
            sums[t, m + len(pairs) + n] -= one


@_compiled
def sweep(
    first: Any,
    steps: Any,
    leaps: Any,
    first_due: int,
    leap_due: int,
    M: int,
    count: int,
    network: Any,
    pairs: Any,
    probes: Any,
    sums: Any,
) -> None:
    """Add up, over ``count`` house sizes: w_i for each party; M w_i w_j - K_i w_j - K_j w_i for
    each pair; and [K_i - M w_i >= threshold] for each probe. Row 1 of sums ignores the lottery.

    ``first`` holds the keys at the first size, and its type sets the width of the lanes. The
    keys advance by ``steps`` per size and by ``leaps`` per LANES sizes. ``due`` is Σ w_i.
    """
    m, word = len(first), first.dtype.type
    modulus, parties, zero, one = word(M), word(m), word(0), word(1)
    keys, order, wins = (
        np.empty((m, LANES), first.dtype),
        np.empty((m, LANES), first.dtype),
        np.empty((m, LANES), first.dtype),
    )
    due, left = np.empty(LANES, first.dtype), np.empty(LANES, first.dtype)
    cut, above = np.empty(LANES, first.dtype), np.empty(LANES, first.dtype)
    due[0] = first_due
    for i in range(m):
        keys[i, 0] = first[i]
    for lane in range(1, LANES):
        due[lane] = due[lane - 1] + 1
        for i in range(m):
            key = keys[i, lane - 1] + steps[i]
            due[lane] -= key >= M
            keys[i, lane] = key - M if key >= M else key

    for done in range(0, count, LANES):
        live = min(LANES, count - done)
        for i in range(m):
            for lane in range(LANES):
                order[i, lane] = keys[i, lane]
        for n in range(len(network)):
            upper, lower = order[network[n, 0]], order[network[n, 1]]
            for lane in range(LANES):
                a, b = upper[lane], lower[lane]
                upper[lane], lower[lane] = max(a, b), min(a, b)

        for lane in range(LANES):
            left[lane] = word(due[lane] - parties) if due[lane] >= parties else due[lane]
            cut[lane], above[lane] = order[0, lane], modulus
        for i in range(1, m):
            rank, upper, lower = word(i), order[i - 1], order[i]
            for lane in range(LANES):
                chosen = word(-word(left[lane] >= rank))  # all ones or all zeros
                cut[lane] ^= (cut[lane] ^ lower[lane]) & chosen
                above[lane] ^= (above[lane] ^ upper[lane]) & chosen

        for i in range(m):
            total = zero
            for lane in range(live):
                w = word(word(keys[i, lane] > cut[lane]) + word(due[lane] >= parties))
                wins[i, lane] = w
                total = word(total + w)
            sums[1, i] += total
        for n in range(len(pairs)):
            ki, kj = keys[pairs[n, 0]], keys[pairs[n, 1]]
            wi, wj = wins[pairs[n, 0]], wins[pairs[n, 1]]
            both, cross = zero, 0
            for lane in range(live):
                both = word(both + word(wi[lane] * wj[lane]))
                cross += word(ki[lane] * wj[lane]) + word(kj[lane] * wi[lane])
            sums[1, m + n] += M * both - cross
        for n in range(len(probes)):
            ki, wi, threshold = keys[probes[n, 0]], wins[probes[n, 0]], word(probes[n, 1])
            total = zero
            for lane in range(live):
                total = word(total + word(word(ki[lane] - word(modulus * wi[lane])) >= threshold))
            sums[1, m + len(pairs) + n] += total

        ties = zero
        for lane in range(live):
            ties = word(ties + word(above[lane] == cut[lane]))
        if ties:
            for lane in range(live):
                if above[lane] == cut[lane]:
                    _add_tie(keys, wins, lane, cut[lane], left[lane], M, pairs, probes, sums)

        for lane in range(LANES):
            due[lane] += word(leap_due)
        for i in range(m):
            leap = leaps[i]
            for lane in range(LANES):
                key = word(keys[i, lane] + leap)
                due[lane] -= one if key >= modulus else zero
                keys[i, lane] = word(key - modulus) if key >= modulus else key
