"""The table that says why each party got more or less than its share."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partialmethod
from typing import NamedTuple

from .._input.parties import labels
from .._results.cells import Style
from .._results.formats import html, text
from .._results.latex import tables
from .._results.printing import notebook_style, text_style
from .._results.table import Result, Table
from .._results.values import PartyValues
from .ballot import Count, plain
from .prediction import Prediction, deviation

_OBSERVED = ("seats", "excess", "sizes", "thresholds", "rounding")
_PREDICTED = ("predicted", "sd", "poor")
_MEANS_UNDER_A_TIE = ("seats", "excess", "rounding")
_GROUPS = (*[None] * 3, *["excess from"] * 3, *["limit theorem"] * 3)
_FEW_PARTIES = 12
_PLACES = 2
_DOUBTS = {  # by the start of the reason
    "small in": ("a", "the list is too small for a seat in most of its districts"),
    "small lists": ("b", "lists below one seat shift it by more than one sd"),
    "seat bounds": ("c", "bounds on the seats changed the outcome"),
}


def _rather_decimals(style: Style) -> Style:
    """The user's choice of decimals, if any, and else two places."""
    return style if style.name in ("decimal", "both") else Style("decimal", _PLACES)


class ShownInDecimals(Result):
    """A sum over districts is a fraction of hundreds of digits, so decimals are the default."""

    to_text = partialmethod(Result.to_text, style="decimal", digits=_PLACES)  # type: ignore[assignment]
    to_markdown = partialmethod(Result.to_markdown, style="decimal", digits=_PLACES)  # type: ignore[assignment]
    to_latex = partialmethod(Result.to_latex, style="decimal", digits=_PLACES)  # type: ignore[assignment]

    def _repr_html_(self) -> str | None:
        return html.to_html(self._shown_table(), _rather_decimals(notebook_style()))

    def _repr_latex_(self) -> str | None:
        return tables.for_nbconvert(self._shown_table(), _rather_decimals(notebook_style()))

    def __repr__(self) -> str:
        return text.to_text(self._shown_table(), _rather_decimals(text_style()), whole=False)


class Split(NamedTuple):
    """The columns of the table."""

    caption: str
    votes: PartyValues
    seats: Sequence[Count]
    parts: Sequence[Sequence[Count]]  # the excess, and the three parts that sum to it
    prediction: Prediction | None
    by_quota: bool
    tied: Collection[int]

    def _observed(self, members: Sequence[int]) -> list[Count]:
        seats, *parts = (sum(column[j] for j in members) for column in (self.seats, *self.parts))
        return [plain(seats), *parts]

    def _ties(self, parties: Sequence[int], columns: Sequence[str]) -> list[tuple[int, int]]:
        means = list(map(columns.index, _MEANS_UNDER_A_TIE))
        return [(r, c) for r, j in enumerate(parties) if j in self.tied for c in means]

    def _notes(self) -> list[str]:
        theorem = "3.11" if self.by_quota else "3.4"
        return [
            "Excess: the seats less the party's share of all the votes, in seats.",
            f"Predicted: the rounding by Theorem {theorem}; sd: for independent districts."
            if self.prediction
            else "Theorems 3.4 and 3.11 do not cover this method.",
        ]

    def in_full(self) -> Table:
        """Every party, in the order of the input, with its votes."""
        rows = []
        for j, name in enumerate(labels(self.votes.names, len(self.votes))):
            row: list[object] = [name, plain(self.votes[j]), *self._observed([j])]
            if self.prediction:
                mean, variance, doubts = self.prediction
                row += [mean[j], deviation(variance[j]), doubts[j]]
            rows.append(row)
        columns = ("party", "votes", *_OBSERVED, *(_PREDICTED if self.prediction else ()))
        ties = self._ties(range(len(rows)), columns)
        return Table(columns, rows, self.caption, self._notes(), ties)

    def _brief_row(self, name: str, members: Sequence[int]) -> list[object]:
        """One party, or the sum of several, which has no standard deviation."""
        if self.prediction is None:
            return [name, *self._observed(members)]
        mean, variance, doubts = self.prediction
        # As text, because an error bound beside a standard deviation would be misread.
        sd = f"{deviation(variance[members[0]]):.{_PLACES}f}" if len(members) == 1 else None
        marks = [
            mark
            for start, (mark, _) in _DOUBTS.items()
            if any(doubts[j].startswith(start) for j in members)
        ]
        return [name, *self._observed(members), sum(mean[j] for j in members), sd, "".join(marks)]

    def _major_and_minor(self) -> tuple[list[int], list[int]]:
        """Of many parties the largest come first, and those with no claim to a seat go apart."""
        parties = list(range(len(self.votes)))
        if len(parties) <= _FEW_PARTIES:
            return parties, []
        parties.sort(key=lambda j: -self.votes[j])
        minor = {j for j in parties if not self.seats[j] and self.parts[0][j] > -1}
        if len(minor) < 2:
            return parties, []
        return [j for j in parties if j not in minor], sorted(minor)

    def for_reading(self) -> Table:
        """Narrow enough for a page, so that the prediction stays beside the rounding."""
        names, (major, minor) = labels(self.votes.names, len(self.votes)), self._major_and_minor()
        rows, notes = [self._brief_row(names[j], [j]) for j in major], self._notes()
        if minor:
            rows.append(self._brief_row(f"{len(minor)} others", minor))
            notes.append("Others: lists with no seat, and with votes for less than one.")
        columns = ["party", *_OBSERVED]
        if self.prediction:
            columns += _PREDICTED
            used = {mark for row in rows for mark in str(row[-1])}
            notes += [f"Poor, {mark}: {why}." for mark, why in _DOUBTS.values() if mark in used]
        ties = self._ties(major, columns)
        return Table(columns, rows, self.caption, notes, ties, groups=_GROUPS[: len(columns)])
