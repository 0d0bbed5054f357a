"""What the reader returns: votes by party, or by district and party."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from .._errors import UnknownKeyError, listed, nearest, shown
from .._input.parties import position
from .._input.scalars import Exact
from .._results.table import Result, Table

EXPORT_HEADINGS = ["district", "party", "votes", "district seats"]
_WIDEST = 12  # parties that are shown as columns


def _summary(counts: str, total: Exact, left_out: tuple[str, ...]) -> list[str]:
    notes = [f"{counts}, total {shown(total)}."]
    return [*notes, f"Left out: {listed(left_out, 12)}."] if left_out else notes


def _count(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"


class Votes(Result, Mapping[str, Exact]):
    """A mapping from name to exact votes.

    ``notices`` holds the reader's warnings, and ``left_out`` names what it did not count.
    """

    left_out: tuple[str, ...] = ()  # pickles of 0.1.0 do not hold it

    def __init__(
        self, votes: Mapping[str, Exact], notices: Iterable[str] = (), left_out: Iterable[str] = ()
    ) -> None:
        self._votes = {name: int(v) if v.denominator == 1 else v for name, v in votes.items()}
        self.notices = tuple(notices)
        self.left_out = tuple(left_out)

    def __getitem__(self, name: str) -> Exact:
        if name not in self._votes:
            position(tuple(self._votes), len(self), str(name))  # raises, with a suggestion
        return self._votes[name]

    def __contains__(self, name: object) -> bool:
        return name in self._votes

    def __iter__(self) -> Iterator[str]:
        return iter(self._votes)

    def __len__(self) -> int:
        return len(self._votes)

    def to_table(self) -> Table:
        return Table(["party", "votes"], self._votes.items())

    def _shown_table(self) -> Table:
        notes = _summary(_count(len(self), "row", "rows"), sum(self._votes.values()), self.left_out)
        return Table(["party", "votes"], self._votes.items(), notes=notes)


class VotesByDistrict(Result, Mapping[str, Votes]):
    """A mapping from each district to its votes.

    ``totals`` has each party's votes over all districts. ``seats`` has each district's size, if
    it was read. ``notices`` and ``left_out`` are as in ``Votes``.
    """

    def __init__(
        self,
        votes: Mapping[str, Mapping[str, Exact]],
        seats: Mapping[str, int] | None = None,
        notices: Iterable[str] = (),
        left_out: Iterable[str] = (),
    ) -> None:
        self._votes = {district: Votes(counts) for district, counts in votes.items()}
        self.seats = None if seats is None else dict(seats)
        self.notices = tuple(notices)
        self.left_out = tuple(left_out)

    @property
    def totals(self) -> Votes:
        totals: dict[str, Exact] = {}
        for counts in self._votes.values():
            for party, votes in counts.items():
                totals[party] = totals.get(party, 0) + votes
        return Votes(totals)

    def __getitem__(self, district: str) -> Votes:
        if district not in self._votes:
            raise UnknownKeyError(
                f"no district is named {shown(district)}.{nearest(str(district), self._votes)} "
                f"The districts are {listed(map(shown, self._votes))}"
            )
        return self._votes[district]

    def __contains__(self, district: object) -> bool:
        return district in self._votes

    def __iter__(self) -> Iterator[str]:
        return iter(self._votes)

    def __len__(self) -> int:
        return len(self._votes)

    def _long_table(self, notes: Iterable[str] = ()) -> Table:
        """A row for each district and party, with the district's size if it is known."""
        rows = [
            (name, *pair, *([self.seats[name]] if self.seats else []))
            for name, counts in self._votes.items()
            for pair in counts.items()
        ]
        return Table(EXPORT_HEADINGS[: 4 if self.seats else 3], rows, notes=notes)

    def to_table(self) -> Table:
        return self._long_table()

    def _shown_table(self) -> Table:
        totals = self.totals
        counts = _count(len(self), "district", "districts"), _count(len(totals), "party", "parties")
        notes = _summary(", ".join(counts), sum(totals.values()), self.left_out)
        if len(totals) > _WIDEST:
            return self._long_table(notes)
        rows = [
            [name, *([self.seats[name]] if self.seats else [])]
            + [votes.get(party, "") for party in totals]
            for name, votes in self._votes.items()
        ]
        return Table(["district", *["seats"] * bool(self.seats), *totals], rows, notes=notes)
