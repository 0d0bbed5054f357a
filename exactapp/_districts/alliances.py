"""Alliances by district."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from .._allocation.nesting import Nest, read_nests
from .._errors import InputError
from .._input.aliases import Alliance
from .._input.parties import labels
from .ballot import Ballot, Row
from .keys import District, by_district, describe_district

DistrictAlliances: TypeAlias = Iterable[Alliance] | Mapping[Any, Iterable[Alliance] | None]
"""Alliances as ``apportion_alliances`` takes them, for every district or by district."""


def _present(members: Iterable[Nest], row: Row, names: Sequence[str]) -> list[Any]:
    """The members that take part, by name. An alliance that is left with one is that member."""
    kept: list[Any] = []
    for member in members:
        if isinstance(member, int):
            kept += [names[member]] * (member in row)
        else:
            inner = _present(member, row, names)
            kept += [inner] if len(inner) > 1 else inner
    return kept


def alliances_by_district(
    given: DistrictAlliances | None, ballot: Ballot, rows: Sequence[Row]
) -> list[list[Any]]:
    """For each district, the alliances among the parties that take part there."""
    if given is None:
        return [[]] * len(rows)

    def read(own: object, district: District) -> Iterable[Nest]:
        try:
            return [] if own is None else read_nests(own, ballot.names, ballot.parties)
        except InputError as error:
            raise InputError(f"in {describe_district(district)}: {error}") from None

    if hasattr(given, "items"):
        listed = by_district(given, ballot.districts, "alliances")
        trees = list(map(read, listed, ballot.districts))
    else:
        trees = [read_nests(given, ballot.names, ballot.parties)] * len(rows)
    names = labels(ballot.names, ballot.parties)
    return [
        [member for member in _present(tree, row, names) if isinstance(member, list)]
        for tree, row in zip(trees, rows)
    ]
