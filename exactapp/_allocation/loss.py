"""The Alabama paradox: a party loses a seat when the house grows by one.

Under ties, one random order of the parties settles both house sizes. Two independent lots would
show a loss even under divisor methods, which are free of the paradox.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from gmpy2 import comb, mpq

from .award import Award


class Risk(NamedTuple):
    """All that decides whether a party has fewer seats at N + 1 than at N."""

    rise: int  # the change in its sure seats
    common: int  # parties that are in both ties
    in_first: int  # 1 if it is tied at N
    first: int  # parties that are tied at N
    first_seats: int  # and the seats that they tie for
    in_second: int  # the same at N + 1
    second: int
    second_seats: int


def risks(now: Award, later: Award, parties: Iterable[int]) -> Iterator[tuple[int, Risk]]:
    """Those of the parties that may lose a seat, each with its risk."""
    first, second = set(now.tied), set(later.tied)
    common = len(first & second)
    for i in parties:
        if (rise := later.sure[i] - now.sure[i]) < (i in first):
            ties = (i in first, len(first), now.extra, i in second, len(second), later.extra)
            yield i, Risk(int(rise), common, *ties)


@lru_cache(maxsize=4096)
def chance_of_loss(risk: Risk) -> mpq:
    """By the four cases of the party's two lots."""
    wins = mpq(risk.in_first * risk.first_seats, risk.first or 1)
    wins_later = mpq(risk.in_second * risk.second_seats, risk.second or 1)
    both = _wins_both(risk) if risk.in_first and risk.in_second else mpq(0)
    falls, rises = wins - both, wins_later - both
    chances = {-1: falls, 0: 1 - falls - rises, 1: rises}
    return mpq(sum(chance for change, chance in chances.items() if risk.rise + change < 0))


def _wins_both(risk: Risk) -> mpq:
    """Sum over the party's place in the first tie, which is uniform.

    Given that place, the number of common rivals before it is hypergeometric. Independently,
    the rivals of the second tie alone fall into the gaps of the first tie's order.
    """
    common, only_first = risk.common - 1, risk.first - risk.common
    only_second, chance = risk.second - risk.common, mpq(0)
    for before in range(risk.first_seats):
        after = risk.first - 1 - before
        at_most = list(
            accumulate(
                comb(before + n, n) * comb(after + only_second - n, after)
                for n in range(min(only_second + 1, risk.second_seats))
            )
        )
        ways = sum(
            comb(common, n)
            * comb(only_first, before - n)
            * at_most[min(risk.second_seats - 1 - n, only_second)]
            for n in range(
                max(0, before - only_first), min(common, before, risk.second_seats - 1) + 1
            )
        )
        chance += mpq(ways, comb(risk.first - 1, before))
    return chance / (risk.first * comb(risk.first + only_second, only_second))
