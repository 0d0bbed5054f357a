"""The seat excess over many house sizes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any

from .._allocation.contest import Contest
from .._allocation.result import Allocation
from .._errors import InputError, TooLargeError
from .._input.parties import labels
from .._input.scalars import add, read_int, tidy
from .._results.table import Result, Table
from .._results.values import PartyValues, title
from ..methods._names import resolve_rational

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
