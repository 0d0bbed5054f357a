"""Votes and seats, as every kind of allocation hands them to a measure of fit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeAlias, runtime_checkable

from gmpy2 import mpq

from .._errors import TooLargeError
from .._input.parties import normalised
from .._input.scalars import Exact
from .award import Award

MOST_BRANCHES = 10**6  # the outcomes of a tie of several lots, which are visited one by one

SeatLaw: TypeAlias = tuple[tuple[mpq, Award], ...]
"""Awards over all the listed parties, each after its chance."""


class Tally(NamedTuple):
    """The votes of all listed parties, and the law of their seats."""

    cast: Sequence[Exact]
    counted: Sequence[Exact]  # with 0 for the parties that the result's excess leaves out
    law: SeatLaw

    @classmethod
    def of(cls, votes: Sequence[Exact], law: Iterable[tuple[Exact, Sequence[Exact]]]) -> Tally:
        """From each outcome after its chance, where all the votes count."""
        exact = tuple(mpq(v) if isinstance(v, int) else v for v in votes)
        return cls(exact, exact, tuple((mpq(chance), Award(tuple(s))) for chance, s in law))


@runtime_checkable
class Tallied(Protocol):
    """Any kind of allocation. The functionals accept whatever has this method."""

    def _tally(self) -> Tally: ...


def check_branches(count: int) -> None:
    if count > MOST_BRANCHES:
        raise TooLargeError(
            f"this tie of several lots has over {MOST_BRANCHES:,} outcomes, too many to average "
            'over; settle ties with ties="first", or give one draw to observed'
        )


class Excesses(NamedTuple):
    """One award of a ``SeatLaw``, as a measure takes it."""

    chance: mpq
    house: Exact
    state: Award  # of excesses
    p: Sequence[Exact]


def excesses(votes: Sequence[Exact], law: SeatLaw, *, all_seats: bool) -> Iterator[Excesses]:
    """The excesses of the parties with votes. ``all_seats`` adds any other party with seats."""
    shares = normalised(votes)
    for chance, (sure, tied, extra) in law:
        kept = [i for i, v in enumerate(votes) if v != 0 or (all_seats and sure[i])]
        place = {i: k for k, i in enumerate(kept)}
        house = sum(sure[i] for i in kept) + extra
        state = Award([sure[i] - house * shares[i] for i in kept], [place[i] for i in tied], extra)
        yield Excesses(chance, house, state, [shares[i] for i in kept])
