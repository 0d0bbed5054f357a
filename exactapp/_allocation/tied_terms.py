"""The sum or the maximum of one term for each party, over the outcomes of a tie.

``fixed`` holds the terms of the untied parties, and ``extra`` of the tied parties win a seat.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import accumulate, groupby
from math import comb
from typing import TypeAlias

from gmpy2 import mpq

from .._input.parties import coprime
from .._input.reals import by_value, sign
from .._input.scalars import Exact, add, is_sympy, tidy

Pairs: TypeAlias = Counter[tuple[Exact, Exact]]
"""The terms of a tied party if it loses and if it wins, with the number of such parties."""


def _steps(pairs: Pairs) -> Counter[Exact]:
    """What a won seat adds to the sum, with the number of tied parties for which it does."""
    steps: Counter[Exact] = Counter()
    for (lost, won), n in pairs.items():
        steps[tidy(won - lost)] += n
    return steps


def most_sums(pairs: Pairs, extra: int) -> int:
    """A bound on the different sums.

    There are no more than the ways to choose how many of each kind to take, and no more than
    the points of the steps' lattice between the least sum and the greatest.
    """
    steps = _steps(pairs)
    choices = [1] + [0] * extra  # by the number of steps taken
    for n in steps.values():
        totals = [0, *accumulate(choices)]
        choices = [totals[k + 1] - totals[max(0, k - n)] for k in range(extra + 1)]
    if len(steps) < 2 or any(map(is_sympy, steps)):
        return choices[extra]
    ordered = sorted(steps.elements())
    units = coprime([step - ordered[0] for step in ordered])
    return min(choices[extra], sum(units[-extra:]) - sum(units[:extra]) + 1)


def count_sums(fixed: list[Exact], pairs: Pairs, extra: int) -> dict[Exact, int]:
    """How many outcomes give each sum. Parties that add the same amount are taken together."""
    steps = _steps(pairs)
    ways = {(extra, add([*fixed, *(n * lost for (lost, _), n in pairs.items())])): 1}
    others = steps.total()
    for step, n in steps.items():
        others -= n
        before, ways = ways, defaultdict(int)
        for (left, total), count in before.items():
            for k in range(max(0, left - others), min(n, left) + 1):
                ways[left - k, tidy(total + k * step)] += count * comb(n, k)
    return {total: count for (_, total), count in ways.items()}


def spread_of_sums(fixed: list[Exact], pairs: Pairs, extra: int) -> tuple[Exact, Exact]:
    """The mean and the variance of the sum: k of t steps are drawn without replacement."""
    steps, t = _steps(pairs), pairs.total()
    step = add(n * x for x, n in steps.items()) / t
    spread = add(n * (x - step) ** 2 for x, n in steps.items()) / t
    losing = add([*fixed, *(n * lost for (lost, _), n in pairs.items())])
    return losing + extra * step, spread * mpq(extra * (t - extra), t - 1)


def count_maxima(fixed: list[Exact], pairs: Pairs, extra: int) -> dict[Exact, int]:
    """How many outcomes give each maximum, from how many keep it at most x, as x rises.

    A tied party bars every outcome until x reaches the lower of its two terms. From there it
    must win, or must lose, and from the higher term on it is free.
    """
    least = [max(fixed, key=by_value)] if fixed else []
    if not pairs:
        return {least[0]: 1}
    events = [(x, -1, 0, 0) for x in least]  # x, and the changes in the barring, winning and free
    for (lost, won), n in pairs.items():
        wins = sign(won - lost) < 0
        lower, higher = (won, lost) if wins else (lost, won)
        events += [(lower, -n, n * wins, 0), (higher, 0, -n * wins, n)]
    barring, winning, free = len(least) + pairs.total(), 0, 0
    counts, below = {}, 0
    for _, same in groupby(sorted(events, key=_by_first), key=_by_first):
        for x, bars, must_win, freed in same:  # noqa: B007
            barring, winning, free = barring + bars, winning + must_win, free + freed
        if not barring and winning <= extra:
            ways = comb(free, extra - winning)
            counts[x], below = ways - below, ways
    return counts


def _by_first(event: tuple[Exact, int, int, int]) -> Exact:
    return by_value(event[0])
