"""The seat excess over many house sizes, and its bounds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from .._errors import InputError, TooLargeError
from .._input.parties import labels, read_shares
from .._input.scalars import add, read_int, tidy
from .._results.table import Result, Table
from .._results.values import PartyValues, party_table, per_party, title
from ..methods._base import Quota, excess_range
from ..methods._divisor import Linear
from ..methods._names import resolve, resolve_rational
from .contest import Contest
from .result import Allocation

MAX_CELLS = 10**6


def read_house_sizes(seats: Any, parties: int) -> list[int]:
    """Distinct house sizes, few enough for a table."""
    most = MAX_CELLS // parties
    several = isinstance(seats, Iterable) and not isinstance(seats, str)
    sizes = list(islice(seats, most + 1)) if several else [seats]
    if len(sizes) > most:
        raise TooLargeError(
            f"a table of {parties} parties is limited to {most:,} house sizes; take them in "
            "parts, or use running_mean or the period_ calls"
        )
    if not sizes:
        raise InputError("there are no house sizes; give some, as in seats=range(1, 11)")
    return list(dict.fromkeys(read_int(size, "seats") for size in sizes))


class ExcessTable(Result, Mapping[int, PartyValues]):
    """A mapping from house size to the mean excess. ``ties`` maps sizes to the tied positions."""

    def __init__(
        self, rows: dict[int, PartyValues], ties: dict[int, tuple[int, ...]], method: str
    ) -> None:
        self._rows, self.ties, self._method = rows, ties, method
        self._names = next(iter(rows.values())).names

    def __getitem__(self, seats: int) -> PartyValues:
        return self._rows[seats]

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    @cached_property
    def mean(self) -> PartyValues:
        """The mean over the house sizes in the table."""
        means = [tidy(add(column) / len(self)) for column in zip(*self.values())]
        return PartyValues(means, self._names, "mean excess", self._method)

    def to_table(self) -> Table:
        rows = [(seats, *excess) for seats, excess in self.items()]
        ties = [(r, i + 1) for r, seats in enumerate(self) for i in self.ties.get(seats, ())]
        columns = ["N", *labels(self._names, len(rows[0]) - 1)]
        return Table(columns, rows, title("seat excess", self._method), ties=ties)


def excess_table(
    votes: Any,
    seats: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    threshold: Any = None,
    min_seats: Any = None,
    max_seats: Any = None,
    ties: str = "lottery",
) -> ExcessTable:
    """The seat excess s_i - N p_i at each house size in ``seats``, averaged over any tie.

    The other arguments are those of ``apportion``. The result maps N to the excesses, and has
    ``.mean`` and ``.ties``. It is limited to a million cells.

    >>> table = ea.excess_table((2, 2, 1), seats=range(1, 6), gamma=1)  # Example 11.4
    >>> table
    Seat excess, γ = 1
    N  party 0   party 1   party 2
    1     1/10*     1/10*     -1/5
    2      1/5       1/5      -2/5
    3     -1/5      -1/5       2/5
    4     1/15*     1/15*    -2/15*
    5        0         0         0
    * Tied: the mean over the lottery.
    >>> table[3], table.mean
    ((-1/5, -1/5, 2/5), (1/30, 1/30, -1/15))
    """
    rule = resolve_rational(method, beta, gamma)
    contest = Contest.read(votes, rule, ties, threshold, min_seats, max_seats)
    rows, tied = {}, {}
    for size in read_house_sizes(seats, len(contest.cast)):
        held = Allocation(contest.cast, contest.names, size, rule, contest.award(size), contest)
        rows[size] = held.excess
        if held.tie:
            tied[size] = held.tie
    return ExcessTable(rows, tied, rule.label)


@dataclass(frozen=True, repr=False)
class ExcessBounds(Result):
    """The ``lower`` and ``upper`` bound of each party's excess. It unpacks as that pair."""

    lower: PartyValues
    upper: PartyValues
    _method: str

    def __iter__(self) -> Iterator[PartyValues]:
        return iter((self.lower, self.upper))

    def to_table(self) -> Table:
        columns = {"lower": self.lower, "upper": self.upper}
        return party_table(self.lower.names, columns, title("bounds of the excess", self._method))


def excess_bounds(
    p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> ExcessBounds:
    """The bounds of Theorems 3.3 and 3.10 on each party's seat excess.

    They hold at every house size if β <= 1 or γ <= 1. For larger β or γ they hold once the
    house is so large that the rounding formula gives no party negative seats (Remark A.6).

    >>> bounds = ea.excess_bounds((3, 1, 1), method="dhondt")
    >>> bounds.lower, bounds.upper
    ((-2/5, -4/5, -4/5), (6/5, 2/5, 2/5))
    """
    rule = resolve(method, beta, gamma)
    family = rule._family()
    if not isinstance(rule, Linear | Quota):
        raise InputError(
            f"Theorems 3.3 and 3.10 do not cover {rule.label}, whose d(n) is not linear; its "
            "bounds approach those of 'sainte-lague' as the house grows"
        )
    shares = read_shares(p)
    lower, upper = zip(*(excess_range(family, shares.m, share) for share in shares.p))
    return ExcessBounds(
        per_party(shares, lower, "least excess", rule.label),
        per_party(shares, upper, "greatest excess", rule.label),
        rule.label,
    )
