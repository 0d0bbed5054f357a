"""One election in many districts under several methods: their seats and indices side by side."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._allocation.indices import OF_VOTES_ALONE, TITLES
from .._allocation.tally import SeatLaw
from .._errors import InputError
from .._input.parties import labels
from .._input.scalars import as_count
from .._progress import tracked
from .._results.table import Table
from ..methods._base import Method
from .ballot import Ballot, Count
from .biproportional import apportion_biproportional
from .outcomes import DistrictResult
from .separate import apportion_districts
from .split_table import FEW_PARTIES
from .values import notes_on_left_out


class DistrictComparison(Table):
    """A column for each method, with a row for each party's seats and then one for each index.

    ``compare`` makes it from votes by district. Its cells are exact, and are shown as decimals.

    >>> zurich = ea.load_election("ch-zurich-city-2018")
    >>> table = ea.compare(zurich, ["dhondt"], **zurich.rules)
    >>> table.columns, table[0]
    (('party', 'Sainte-Laguë', "D'Hondt"), ('SP', 43, 44))
    """

    _default_places = 4

    def _is_consistent(self) -> bool:
        """The rows end with the indices, and all seats are rational."""
        seats = (x for row in self.rows[: -len(TITLES)] for x in row[1:])
        return len(self) > len(TITLES) and all(isinstance(x, Count) for x in seats)

    def _shown_table(self) -> Table:
        """Of many parties, the largest come first, and those that never get a seat are left out."""
        parties, notes = list(range(len(self) - len(TITLES))), list(self.notes)
        rows = list(range(len(parties), len(self)))
        if len(parties) > FEW_PARTIES:
            seated = [r for r in parties if any(self[r][1:])]
            notes += notes_on_left_out(len(parties) - len(seated))
            parties = sorted(seated, key=lambda r: self[r][1:], reverse=True)
        place = {r: k for k, r in enumerate(parties + rows)}
        ties = [(place[r], c) for r, c in self.ties if r in place]
        return Table(self.columns, map(self.__getitem__, place), self.caption, notes, ties)


def _mean_and_open(law: SeatLaw) -> tuple[list[Count], set[int]]:
    """Each party's mean total, and the parties whose totals a lot decides."""
    terms = ([chance * x for x in award.expected()] for chance, award in law)
    open_ = {j for j, sure in enumerate(zip(*(x.sure for _, x in law))) if len({*sure}) > 1}
    return list(map(sum, zip(*terms))), open_.union(*(award.tied for _, award in law))


def compare_in_districts(
    ballot: Ballot, methods: Sequence[Method], biproportional: bool, rules: Mapping[str, Any]
) -> DistrictComparison:
    """``rules`` are the keywords for the call that holds each election."""
    call: Callable[..., DistrictResult] = (
        apportion_biproportional if biproportional else apportion_districts
    )

    columns, ties = [], list[tuple[int, int]]()
    for c, method in enumerate(tracked(methods, len(methods)), 1):
        try:
            result = call(ballot, ballot.sizes, method, **rules)
        except InputError as error:
            raise InputError(f"under {method.label}: {error}") from None
        seats, open_ = _mean_and_open(result.indices._law)
        columns.append([*map(as_count, seats), *(result.indices[key] for key in TITLES)])
        if open_:
            means = (r for r, key in enumerate(TITLES, len(seats)) if key not in OF_VOTES_ALONE)
            ties += [(r, c) for r in (*open_, *means)]
    return DistrictComparison(
        ["party", *(method.label for method in methods)],
        zip([*labels(ballot.names, ballot.parties), *TITLES.values()], *columns),
        f"{ballot.in_words()} by method{', biproportional' * biproportional}",
        ["The indices count every listed party. None of them is given as a percentage."],
        ties,
    )
