"""What the results of both calls share: their seats, and the way they report ties."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from gmpy2 import mpq

from .._allocation.indices import Indices
from .._allocation.tally import SeatLaw, Tally
from .._errors import TieError, UnavailableError, listed, shown
from .._input.aliases import Party
from .._input.notices import notice_omitted_lists
from .._results.table import Result
from .._results.values import PartyValues
from .ballot import Ballot, Count, Row
from .keys import District, describe_district
from .values import DistrictValues

T = TypeVar("T")


def combinations_of(choices: Sequence[Callable[[], Iterator[T]]]) -> Iterator[list[T]]:
    """One item from each stream, in every way. Unlike ``itertools.product`` it lists none."""
    streams = [start() for start in choices]
    current = list(map(next, streams))
    while True:
        yield list(current)
        for k in reversed(range(len(streams))):
            if (following := next(streams[k], None)) is not None:
                current[k] = following
                break
            streams[k] = choices[k]()
            current[k] = next(streams[k])
        else:
            return


@dataclass(frozen=True, repr=False)
class DistrictResult(Result):
    """Every valid outcome of an election in many districts, held without listing them."""

    _ballot: Ballot
    _method: str

    def __hash__(self) -> int:
        return hash((self._ballot.districts, self._ballot.sizes, self._method))

    def _tied_cells(self) -> list[tuple[int, int]]:
        """The positions of the district and the party, for each cell that is not certain."""
        raise NotImplementedError

    def outcomes(self) -> Iterator[DistrictValues]:
        raise NotImplementedError

    def _tally(self) -> Tally:
        """The parties' national votes and the law of their totals, as the functionals take them."""
        raise NotImplementedError

    def _turnouts(self) -> list[Count]:
        """Each district's part of the votes in the tally."""
        return [sum(row.values()) for row in self._ballot.rows]

    def _counts_only_votes_cast(self, counted: Iterable[Row]) -> bool:
        """Whether a district with seats counts some votes, and only those of its own parties."""
        rows = zip(counted, self._ballot.rows, self._ballot.sizes)
        return all((row or not size) and row.keys() <= cast.keys() for row, cast, size in rows)

    def _national(self, votes: Iterable[Count], law: SeatLaw) -> Tally:
        exact = tuple(map(mpq, votes))
        if not any(exact):
            raise UnavailableError("no district has a seat, so there is no fit to measure")
        return Tally(exact, exact, law)

    def _matrix(
        self, rows: Iterable[Row], quantity: str = "seats", tied: Iterable[tuple[int, int]] = ()
    ) -> DistrictValues:
        b = self._ballot
        return DistrictValues(
            b.districts, b.names, b.parties, tuple(rows), quantity, self._method, tuple(tied)
        )

    def _means(self, rows: Iterable[Row]) -> DistrictValues:
        exact = [{j: mpq(x) for j, x in row.items()} for row in rows]
        return self._matrix(exact, "expected seats", self._tied_cells())

    def _caption(self) -> str:
        return f"{self._ballot.in_words()} by {self._method}"

    def _notes_on_sizes(self) -> list[str]:
        ballot = self._ballot
        if idle := [
            describe_district(d) for d, row in zip(ballot.districts, ballot.rows) if not row
        ]:
            return [f"There are no seats in {listed(idle, 4)}, so no votes from there are counted."]
        if len(ballot.sizes) > 1 and len(set(ballot.sizes)) == 1:
            size = ballot.sizes[0]
            return [f"Each district has {shown(size)} seat{'s' * (size != 1)}."]
        return []

    def _by_party(self, values: Iterable[object], quantity: str) -> PartyValues:
        return PartyValues(values, self._ballot.names, quantity, self._method)

    def _tie_error(self, what: str) -> TieError:
        ballot, tied = self._ballot, dict[int, list[int]]()
        for i, j in self._tied_cells():
            tied.setdefault(i, []).append(j)
        places = [
            f"{describe_district(ballot.districts[i])} ({listed(map(ballot.party, parties), 4)})"
            for i, parties in tied.items()
        ]
        return TieError(
            f"a tie leaves {what} open, in {listed(places, 4)}. Use .expected for the mean seats "
            "and .expected.totals for their sums, .outcomes() for every outcome, .draw(seed) for a "
            'fair lot, or a priority rule: ties="larger", "smaller" or "first" (only "first" '
            "separates equal parties)"
        )

    @property
    def tie(self) -> tuple[tuple[District, Party], ...]:
        """The district and the party of each cell in an open tie; empty, and so false, if none.

        >>> votes = {"North": {"A": 5, "B": 5}, "South": {"A": 7, "B": 2}}
        >>> ea.apportion_districts(votes, 3, "dhondt").tie
        (('North', 'A'), ('North', 'B'))
        """
        districts, names = self._ballot.districts, self._ballot.names
        return tuple((districts[i], names[j] if names else j) for i, j in self._tied_cells())

    @cached_property
    def indices(self) -> Indices:
        """The indices of the parties' totals against their national votes, and one more.

        ``malapportionment`` is half the sum of the gaps between the districts' shares of the seats
        and of the listed votes. With ``weighted=True`` all of them use the weighted votes. With an
        open tie each is its mean; over 10,000 possible totals raise ``TooLargeError``.

        >>> indices = ea.apportion_districts([[7, 3], [4, 6]], [4, 2], "dhondt").indices
        >>> print(indices["loosemore_hanby"], indices["malapportionment"])
        7/60 1/6
        """
        notice_omitted_lists(self.provenance.inputs.get("votes"))
        tally, turnouts, sizes = self._tally(), self._turnouts(), self._ballot.sizes
        votes, seats = sum(turnouts), sum(sizes)
        gaps = sum(abs(n * votes - v * seats) for n, v in zip(sizes, turnouts))
        return Indices.of(tally, malapportionment=mpq(gaps) / (2 * votes * seats or 1))

    @property
    def seats(self) -> DistrictValues:
        """The seats, as ``seats[district][party]``. With an open tie this raises ``TieError``.

        >>> ea.apportion_districts({"North": {"A": 7, "B": 3}}, 4, "dhondt").seats["North"]
        (A: 3, B: 1)
        """
        if self._tied_cells():
            raise self._tie_error("the seats")
        return next(self.outcomes())
