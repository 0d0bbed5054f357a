"""The seats of one national district, against which district magnitude is measured."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import mpq

from .._allocation.calls import apportion
from .._input.aliases import TieRule
from ..methods._base import Method
from ..methods._divisor import Divisor
from .ballot import Count, Row, party_sums


def ideal_seats(votes: Row, seats: int) -> Row:
    """N p_i for each party, with the shares p of these votes."""
    total = sum(votes.values())
    return {j: mpq(seats * v) / (total or 1) for j, v in votes.items()}


def sum_of_ideals(rows: Iterable[Row], sizes: Iterable[int], parties: int) -> list[Count]:
    """Σ N_d p_d for each party."""
    return party_sums(map(ideal_seats, rows, sizes), parties)


class OneHouse(NamedTuple):
    """The rules for a national district. Its weights are long, so it is held only on demand."""

    method: Method
    ties: TieRule

    def seats(self, weights: Sequence[Count], house: int) -> tuple[mpq, ...]:
        """The mean seats for the weights Σ N_d q_d."""
        if not house:
            return (mpq(0),) * len(weights)
        return tuple(apportion(weights, house, self.method, ties=self.ties).expected)

    def storable(
        self, rows: Sequence[Row], sizes: Sequence[int], parties: int
    ) -> OneHouse | tuple[mpq, ...] | None:
        """What a result keeps. A user's d(n) cannot be saved, so its seats are found at once."""
        if not isinstance(self.method, Divisor):
            return self
        try:
            return self.seats(sum_of_ideals(rows, sizes, parties), sum(sizes))
        except Exception:  # d(n) may fail in any way past the districts' sizes, as a list does
            return None
