"""The law of the parties' totals, when several districts draw lots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from gmpy2 import mpq

from .._allocation.award import Award
from .._allocation.tally import SeatLaw
from .._errors import TooLargeError
from .._progress import tracked

Lot: TypeAlias = tuple[Sequence[int], SeatLaw]
"""The positions of a tied district's parties, and the law of their seats there."""

_MOST_STEPS = 10**7  # totals that are written down, times the number of parties
_MOST_TOTALS = 10**4  # each is then a term of every index


def _added(totals: Sequence[int], parties: Iterable[int], seats: Iterable[int]) -> tuple[int, ...]:
    sums = list(totals)
    for j, x in zip(parties, seats):
        sums[j] += x
    return tuple(sums)


def _ways(lot: Lot) -> int:
    return sum(award.ways for _, award in lot[1])


def _check(count: int, most: int) -> None:
    if count > most:
        raise TooLargeError(
            "the ties leave the parties' totals open in too many ways to average over; settle "
            'them with ties="first", or give the totals of one draw to observed'
        )


def law_of_totals(settled: Sequence[int], lots: Iterable[Lot]) -> SeatLaw:
    """The convolution of independent lots. The largest is kept whole, as a measure can take it."""
    by_size = sorted(lots, key=_ways)
    if not by_size:
        return ((mpq(1), Award(tuple(settled))),)
    law, steps = {tuple(settled): mpq(1)}, 0
    for parties, own in tracked(by_size[:-1], len(by_size) - 1):
        steps += len(law) * _ways((parties, own)) * len(settled)
        _check(steps, _MOST_STEPS)
        before, law = law, defaultdict(mpq)
        for chance, award in own:
            for share, seats in award.law():
                for totals, so_far in before.items():
                    law[_added(totals, parties, seats)] += so_far * chance * share
                _check(len(law), _MOST_TOTALS)
    parties, own = by_size[-1]
    _check(len(law) * len(own), _MOST_TOTALS)
    return tuple(
        (so_far * chance, Award(_added(totals, parties, sure), [parties[k] for k in tied], extra))
        for totals, so_far in law.items()
        for chance, (sure, tied, extra) in own
    )
