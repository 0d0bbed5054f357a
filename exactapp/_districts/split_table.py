"""The table that says why each party got more or less than its share."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .._input.parties import labels
from .._input.scalars import as_count
from .._results.figures import Figure
from .._results.table import Table
from .._results.values import PartyValues
from .ballot import Count
from .prediction import Prediction, deviation, rounded_root

PLACES = 2
FEW_PARTIES = 12

_PARTS = ("excess", "sizes", "thresholds", "rounding")  # as the data exports name them
_IN_THE_FIELD = ("excess", "malapportionment", "thresholds", "rounding")
_PREDICTED = ("predicted", "sd", "poor")
_MEANS_UNDER_A_TIE = ("seats", "excess", "rounding")
_GROUPS = {
    **dict.fromkeys(_IN_THE_FIELD[1:], "excess from"),
    "magnitude": "of which",
    **dict.fromkeys(_PREDICTED, "limit theorem"),
}
_EXPLAINED = [
    "The excess is a party's seats less its share of all the votes, in seats.",
    "Malapportionment means that districts have more or fewer seats than their votes warrant.",
]
_MAGNITUDE = "District magnitude is the part of the rounding that one national district removes."
_DOUBTS = {  # by the start of the reason
    "small in": ("a", "the list is too small for a seat in most of its districts"),
    "small lists": ("b", "lists too small for a seat shift it by over a standard deviation"),
    "seat bounds": ("c", "bounds on the seats changed the outcome"),
    "alliances": ("d", "it leaves out the alliances"),
}


def _marks(doubts: Collection[str]) -> str:
    return "".join(
        mark for start, (mark, _) in _DOUBTS.items() if any(x.startswith(start) for x in doubts)
    )


class Split(NamedTuple):
    """The columns of the table."""

    caption: str
    votes: PartyValues
    seats: Sequence[Count]
    parts: Sequence[Sequence[Count]]  # the excess, and the three parts that sum to it
    prediction: Prediction | None
    by_quota: bool
    tied: Collection[int]

    def _ties(self, parties: Sequence[int], columns: Sequence[str]) -> list[tuple[int, int]]:
        means = list(map(columns.index, _MEANS_UNDER_A_TIE))
        return [(r, c) for r, j in enumerate(parties) if j in self.tied for c in means]

    def _on_the_theorem(self) -> list[str]:
        if not self.prediction:
            return ["Theorems 3.4 and 3.11 do not cover this method, so nothing is predicted."]
        return [
            f"Theorem {'3.11' if self.by_quota else '3.4'} predicts the rounding. Its standard "
            "deviation (sd) takes the districts as independent."
        ]

    def in_full(self) -> Table:
        """Every party, in the order of the input, with its votes."""
        rows = []
        for j, name in enumerate(labels(self.votes.names, len(self.votes))):
            row: list[object] = [name, as_count(self.votes[j]), as_count(self.seats[j])]
            row += [part[j] for part in self.parts]
            if self.prediction:
                mean, variance, doubts = self.prediction
                row += [mean[j], deviation(variance[j]), doubts[j]]
            rows.append(row)
        columns = ("party", "votes", "seats", *_PARTS, *(_PREDICTED if self.prediction else ()))
        notes = [_EXPLAINED[0], 'The column "sizes" is malapportionment.', *self._on_the_theorem()]
        return Table(columns, rows, self.caption, notes, self._ties(range(len(rows)), columns))

    def _predicted(self, members: Sequence[int]) -> list[object]:
        """For one party, or the sum of several, which has no standard deviation."""
        if self.prediction is None:
            return []
        mean, variance, doubts = self.prediction
        # Without its error bound, which would be misread beside a standard deviation.
        sd = Figure(rounded_root(variance[members[0]]), PLACES, exact=False)
        marks = _marks([doubts[j] for j in members])
        return [sum(mean[j] for j in members), sd if len(members) == 1 else None, marks]

    def _major_and_minor(self) -> tuple[list[int], list[int]]:
        """Of many parties the largest come first, and those with no claim to a seat go apart."""
        parties = list(range(len(self.votes)))
        if len(parties) <= FEW_PARTIES:
            return parties, []
        parties.sort(key=lambda j: -self.votes[j])
        minor = {j for j in parties if not self.seats[j] and self.parts[0][j] > -1}
        if len(minor) < 2:
            return parties, []
        return [j for j in parties if j not in minor], sorted(minor)

    def for_reading(self, magnitude: Sequence[Count] | None, first_notes: Sequence[str]) -> Table:
        """In the field's words, and narrow enough to keep the prediction beside the rounding."""
        names, (major, minor) = labels(self.votes.names, len(self.votes)), self._major_and_minor()
        parts, notes = dict(zip(_IN_THE_FIELD, self.parts)), [*first_notes, *_EXPLAINED]
        if magnitude is not None:
            parts["magnitude"] = magnitude
            notes.append(_MAGNITUDE)
        notes += self._on_the_theorem()
        lines = [(names[j], [j]) for j in major]
        if minor:
            lines.append((f"{len(minor)} others", minor))
            notes.append("The others are the lists with no seat, and with votes for less than one.")
        rows = [
            [
                name,
                as_count(sum(self.seats[j] for j in members)),
                *(sum(part[j] for j in members) for part in parts.values()),
                *self._predicted(members),
            ]
            for name, members in lines
        ]
        columns = ["party", "seats", *parts]
        if self.prediction:
            columns += _PREDICTED
            used = _marks(self.prediction.doubts)
            notes += [
                f"A prediction marked {mark} is poor, as {why}."
                for mark, why in _DOUBTS.values()
                if mark in used
            ]
        ties = self._ties(major, columns)
        return Table(columns, rows, self.caption, notes, ties, groups=map(_GROUPS.get, columns))
