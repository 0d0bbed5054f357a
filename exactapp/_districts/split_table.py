"""The table that says why each party got more or less than its share."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .._input.parties import labels
from .._results.table import Table
from .._results.values import PartyValues
from .ballot import Count
from .prediction import Prediction, deviation
from .values import plain

_OBSERVED = ("party", "votes", "seats", "excess", "sizes", "thresholds", "rounding")
_PREDICTED = ("predicted", "sd", "poor")
_TIED_COLUMNS = (2, 3, 6)
_SD = len(_OBSERVED) + _PREDICTED.index("sd")
_FEW_PARTIES = 20
_DOUBTS = {
    "small in": '"small in k of n": the list is too small for a seat in k of its n districts',
    "small lists": '"small lists": lists below one seat shift it by more than one sd',
    "seat bounds": '"seat bounds": min_seats or max_seats changed the seats',
}


class Split(NamedTuple):
    """The columns of the table."""

    caption: str
    votes: PartyValues
    seats: Sequence[Count]
    parts: Sequence[Sequence[Count]]  # the excess, and the three parts that sum to it
    prediction: Prediction | None
    by_quota: bool
    tied: Collection[int]

    def _row(self, name: str, members: Sequence[int]) -> list[object]:
        """One party, or the sum of several, which has no standard deviation."""

        def total(column: Sequence[Count]) -> Count:
            return sum(column[j] for j in members)

        row = [name, plain(total(self.votes)), plain(total(self.seats)), *map(total, self.parts)]
        if self.prediction is None:
            return row
        mean, variance, doubts = self.prediction
        if len(members) > 1:
            return [*row, total(mean), None, "small" * any(doubts[j] for j in members)]
        return [*row, total(mean), deviation(total(variance)), doubts[members[0]]]

    def _rows(self, parties: Sequence[int]) -> list[list[object]]:
        names = labels(self.votes.names, len(self.votes))
        return [self._row(names[j], [j]) for j in parties]

    def _ties(self, parties: Sequence[int]) -> list[tuple[int, int]]:
        return [(r, c) for r, j in enumerate(parties) if j in self.tied for c in _TIED_COLUMNS]

    def _notes(self) -> list[str]:
        notes = ["The excess is the seats less the party's share of all the votes, in seats."]
        if self.prediction is None:
            return [*notes, "Theorems 3.4 and 3.11 do not cover this method."]
        theorem = "3.11" if self.by_quota else "3.4"
        notes.append(
            f"Predicted: the limit of Theorem {theorem} summed over the districts; sd: as if they "
            "were independent."
        )
        for start, words in _DOUBTS.items():
            if any(doubt.startswith(start) for doubt in self.prediction.doubts):
                notes.append(f"Poor, {words}.")
        return notes

    def _columns(self) -> tuple[str, ...]:
        return _OBSERVED + (_PREDICTED if self.prediction else ())

    def in_full(self) -> Table:
        """Every party, in the order of the votes."""
        parties = range(len(self.votes))
        rows, ties = self._rows(parties), self._ties(parties)
        return Table(self._columns(), rows, self.caption, self._notes(), ties)

    def for_reading(self) -> Table:
        """Of many parties, the largest come first, and the minor ones share a row."""
        parties, minor, notes = list(range(len(self.votes))), [], self._notes()
        if len(parties) > _FEW_PARTIES:
            parties.sort(key=lambda j: -self.votes[j])
            minor = [j for j in parties if not self.seats[j] and self.parts[0][j] > -1]
            minor = minor if len(minor) > 1 else []
            merged = set(minor)
            parties = [j for j in parties if j not in merged]
        rows = self._rows(parties)
        if self.prediction:  # an error bound beside a standard deviation would be misread
            for row in rows:
                row[_SD] = format(row[_SD], ".2f")
        if minor:
            rows.append(self._row(f"{len(minor)} others", minor))
            notes.append("The others have no seat and votes for less than one; to_table() has all.")
        groups = [None] * 4 + ["excess from"] * 3 + ["rounding in the limit"] * 3
        columns = self._columns()
        return Table(
            columns, rows, self.caption, notes, self._ties(parties), groups=groups[: len(columns)]
        )
