"""The engine's step for quota methods. Each loop over the lanes becomes vector instructions.

The remainders are sorted by their leading 15 bits, and a close call is then settled exactly.
docs/theory/sweep.md proves the bound on each value.
"""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

import numpy as np

from ..layout import LANES
from .jit import shift_right, step
from .walk import DONE, FEW, Array, Block, Remainders, note_tie

_CUT, _ABOVE, _LEFT, _FOR_ALL = range(4)  # the rows of ``Remainders.cuts``


@step
def largest_remainders(block: Block, state: Remainders, L: int, live: int) -> None:
    """Find w: the D mod m largest remainders win a seat, and if D >= m all win one more."""
    if not block.counts[DONE]:
        _spread(state, L)
    _leap(state, L)
    if len(state.wins) == FEW:
        _find_cuts_of_few(state.wins, state.cuts)
    else:
        _find_cuts(state.wins, state.order, state.network, state.cuts)
    if _give_seats(state.wins, len(state.rest), state.cuts):
        _settle_close_calls(block, state, live)


@step
def excess_of_wins(excess: Array, state: Remainders, L: int) -> None:
    """Y = L w - R."""
    modulus = excess.dtype.type(L)
    for i in range(len(excess)):
        row, wins, rest = excess[i], state.wins[i], state.rest[i]
        for lane in range(LANES):
            row[lane] = modulus * wins[lane] - rest[lane]


@step
def _spread(state: Remainders, L: int) -> None:
    """From the first lane, set the others."""
    rest, due = state.rest, state.due
    for lane in range(1, LANES):
        seats = due[lane - 1] + state.step_due
        for i in range(len(rest)):
            x = rest[i, lane - 1] + state.steps[i]
            seats -= x >= L
            rest[i, lane] = x - L if x >= L else x
        due[lane] = seats


@step
def _leap(state: Remainders, L: int) -> None:
    """Move every lane on by one block, and put the coarse remainders in ``wins``."""
    word, due, cuts = state.rest.dtype.type, state.due, state.cuts
    modulus, shift = word(L), word(state.shift)
    for i in range(len(state.rest)):
        rest, coarse, leap = state.rest[i], state.wins[i], state.leaps[i]
        for lane in range(LANES):
            x = word(rest[lane] + leap)
            due[lane] -= np.int16(x >= modulus)
            rest[lane] = x = word(x - modulus) if x >= modulus else x
            coarse[lane] = shift_right(x, shift)
    gain, parties = np.int16(state.leap_due), np.int16(len(state.rest))
    for lane in range(LANES):
        due[lane] = seats = np.int16(due[lane] + gain)
        cuts[_FOR_ALL, lane] = seats >= parties
        cuts[_LEFT, lane] = np.int16(seats - parties) if seats >= parties else seats


@step
def _find_cuts(coarse: Array, order: Array, network: Array, cuts: Array) -> None:
    """The coarse remainders of the first loser and of the last winner, or -1 if nobody wins."""
    for i in range(len(coarse)):
        for lane in range(LANES):
            order[i, lane] = coarse[i, lane]
    for n in range(len(network)):
        upper, lower = order[network[n, 0]], order[network[n, 1]]
        for lane in range(LANES):
            a, b = upper[lane], lower[lane]
            upper[lane], lower[lane] = max(a, b), min(a, b)
    cut, above, left = cuts[_CUT], cuts[_ABOVE], cuts[_LEFT]
    for lane in range(LANES):
        cut[lane], above[lane] = order[0, lane], -1
    for i in range(1, len(order)):
        rank, upper, lower = np.int16(i), order[i - 1], order[i]
        for lane in range(LANES):
            chosen = np.int16(-np.int16(left[lane] == rank))  # all ones or all zeros
            cut[lane] ^= (cut[lane] ^ lower[lane]) & chosen
            above[lane] ^= (above[lane] ^ upper[lane]) & chosen


@step
def _ordered(a: int, b: int, c: int, d: int) -> tuple[int, int, int, int]:
    """Two comparators."""
    return max(a, b), min(a, b), max(c, d), min(c, d)


@step
def _find_cuts_of_few(coarse: Array, cuts: Array) -> None:
    """The same for eight rows, padded with zeros. They are sorted without leaving the registers."""
    for n in range(LANES):
        a, b, c, d = _ordered(coarse[0, n], coarse[1, n], coarse[2, n], coarse[3, n])
        e, f, g, h = _ordered(coarse[4, n], coarse[5, n], coarse[6, n], coarse[7, n])
        a, c, b, d = _ordered(a, c, b, d)
        e, g, f, h = _ordered(e, g, f, h)
        b, c, f, g = _ordered(b, c, f, g)
        a, e, b, f = _ordered(a, e, b, f)
        c, g, d, h = _ordered(c, g, d, h)
        c, e, d, f = _ordered(c, e, d, f)
        b, c, d, e = _ordered(b, c, d, e)
        f, g = max(f, g), min(f, g)
        left, above, cut = cuts[_LEFT, n], np.int16(-1), a
        for rank, pair in enumerate(((a, b), (b, c), (c, d), (d, e), (e, f), (f, g), (g, h))):
            above = pair[0] if left > rank else above
            cut = pair[1] if left > rank else cut
        cuts[_CUT, n], cuts[_ABOVE, n] = cut, above


@step
def _give_seats(wins: Array, m: int, cuts: Array) -> int:
    """Turn the coarse remainders into w. Returns the number of close calls, which lack seats."""
    cut, above, for_all = cuts[_CUT], cuts[_ABOVE], cuts[_FOR_ALL]
    for i in range(m):
        row = wins[i]
        for lane in range(LANES):
            row[lane] = for_all[lane] + (row[lane] > cut[lane])
    close = np.int16(0)
    for lane in range(LANES):
        close = np.int16(close + np.int16(cut[lane] == above[lane]))
    return np.int64(close)


@step
def _settle_close_calls(block: Block, state: Remainders, live: int) -> None:
    """Serve the parties at the coarse cut by their exact remainders, equal ones together."""
    rest, precedence, cuts, waiting = state.rest, state.precedence, state.cuts, state.waiting
    for lane in range(live):
        if cuts[_CUT, lane] != cuts[_ABOVE, lane]:
            continue
        left, count = np.int64(cuts[_LEFT, lane]), 0
        for i in range(len(rest)):
            coarse = rest[i, lane] >> state.shift
            left -= coarse > cuts[_CUT, lane]
            waiting[count] = i
            count += coarse == cuts[_CUT, lane]
            block.tied[lane, i] = 0
        while left:
            # Move the first group to the end of those waiting, from the place ``group`` on.
            group, largest, first = count, -1, -1
            for n in range(count - 1, -1, -1):
                i = waiting[n]
                x = np.int64(rest[i, lane])
                if x > largest or (x == largest and precedence[i] > first):
                    group, largest, first = count, x, precedence[i]
                if x == largest and precedence[i] == first:
                    group -= 1
                    waiting[n], waiting[group] = waiting[group], i
            if count - group > left:
                for n in range(group, count):
                    block.tied[lane, waiting[n]] = 1
                note_tie(block, lane, count - group, left)
                break
            for n in range(group, count):
                state.wins[waiting[n], lane] += 1
            left, count = left - (count - group), group
