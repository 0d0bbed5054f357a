"""A table of votes by district in."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from .._errors import InputError, listed, shown
from .._input.aliases import SeatBounds
from .._input.notices import warn
from .._input.parties import Blur, Names, describe, read_vector, read_weights, unpack
from .._input.scalars import as_count, is_sympy, sum_in_halves
from .keys import (
    District,
    PerDistrict,
    describe_district,
    is_scalar,
    is_zero,
    keyed_pairs,
    read_key,
    read_sizes,
    refuse_repeats,
)
from .rows import MOST_CELLS, DistrictVotes, check_size, district_rows

DistrictBounds: TypeAlias = SeatBounds | Mapping[Any, SeatBounds | None]
"""Bounds on the seats as ``apportion`` takes them, for every district or by district."""

Count: TypeAlias = int | mpq
Row: TypeAlias = dict[int, Count]
"""Values by the party's position. A party that is left out has 0."""

Noise: TypeAlias = dict[tuple[int, int], tuple[mpq, mpq]]
"""For each cell that is a noisy float: its value in binary, and how far it may be off."""

_PLAIN = {int}
_HOUSES = range(30, 3001)  # sizes that few districts have, and most parliaments


class _Listed(NamedTuple):
    """A district's parties, by name or by position, and their votes."""

    keys: Sequence[object]
    counts: Sequence[Count]
    blur: Blur | None = None


def _read_row(given: Any, district: District) -> _Listed:
    where = describe_district(district)
    if is_scalar(given):
        raise InputError(
            f"{where} has {shown(given)} for its votes; give a mapping from party to votes, or "
            "use apportion for a single district"
        )
    if type(given) in (dict, list, tuple):  # plain counts skip the general reader
        counts = list(given.values() if type(given) is dict else given)
        if {*map(type, counts)} == _PLAIN and min(counts) >= 0:
            return _Listed(list(given) if type(given) is dict else range(len(counts)), counts)
    try:
        entries = unpack(given, "the votes")[0]
        keys = [key for key, _ in keyed_pairs(given) or enumerate(entries)]
        if all(map(is_zero, entries)):
            return _Listed(keys, [])
        weights = read_weights(given, threshold=0)  # the district call gives any notice of one
    except InputError as error:
        raise InputError(f"in {where}: {error}") from None
    if any(map(is_sympy, weights.values)):
        raise InputError(f"{where} has irrational votes; give counts or fractions")
    return _Listed(keys, list(map(as_count, weights.values)), weights.blur)


@dataclass(frozen=True)
class Ballot:
    """The districts, their sizes, and the positive votes in each, in the district's own order.

    A district with no seats takes no part, so none of its votes are kept.
    """

    districts: tuple[District, ...]
    sizes: tuple[int, ...]
    names: Names
    parties: int
    rows: tuple[Row, ...]
    noise: Noise

    @classmethod
    def read(cls, votes: DistrictVotes | Ballot, seats: PerDistrict) -> Ballot:
        if isinstance(votes, Ballot):  # a comparison reads once for all its methods
            return votes
        given = district_rows(votes)
        if not given:
            raise InputError("the votes are empty; give at least one district")
        districts = tuple(read_key(key) for key, _ in given)
        refuse_repeats(districts, "district")
        read, cells = [], 0
        for district, (_, row) in zip(districts, given):
            read.append(own := _read_row(row, district))
            cells += len(own.counts) - own.counts.count(0)
            check_size(cells, MOST_CELLS, "cells that are not 0")
        _refuse_ragged(districts, [row for _, row in given], [len(own.keys) for own in read])
        sizes = read_sizes(seats, districts)
        read = [own if size else _Listed(own.keys, []) for own, size in zip(read, sizes)]
        if empty := [d for d, n, own in zip(districts, sizes, read) if n and not any(own.counts)]:
            raise InputError(
                f"there are no votes in {listed(map(describe_district, empty))}; give each "
                "district its votes, or give it no seats"
            )
        _notice_shares(districts, read)
        ballot = cls(districts, sizes, *_by_position(districts, read))
        if is_scalar(seats):
            _notice_whole_house(votes, sizes[0], ballot.rows)
        return ballot

    def in_words(self) -> str:
        seats, districts = sum(self.sizes), len(self.sizes)
        return (
            f"{shown(seats)} seat{'s' * (seats != 1)} in {districts} "
            f"district{'s' * (districts != 1)}"
        )

    def party(self, j: int) -> str:
        """A party as messages name it."""
        return describe(self.names, j)

    def by_party(self, given: Any, what: str) -> list[Any]:
        """An option's value for each party, or None. A named result goes by its names."""
        named = keyed_pairs(given) if hasattr(given, "names") else None
        return read_vector(dict(named) if named else given, self.names, self.parties, what)

    def sums(self, rows: Iterable[Mapping[int, Count]]) -> list[Count]:
        return party_sums(rows, self.parties)


def party_sums(rows: Iterable[Mapping[int, Count]], parties: int) -> list[Count]:
    """Each party's sum over the districts."""
    columns: list[list[Count]] = [[] for _ in range(parties)]
    for row in rows:
        for j, x in row.items():
            columns[j].append(x)
    return list(map(sum_in_halves, columns))


def _notice_whole_house(votes: object, each: int, rows: Sequence[Row]) -> None:
    """One number of seats goes to each district, which is a slip if it is the house's size.

    That is evident if the votes bring their own sizes and it is at least their sum; or if it is
    as large as a parliament, and some district has twice the votes of another.
    """
    own, turnouts = getattr(votes, "seats", None), [sum(row.values()) for row in rows]
    if len(rows) < 2 or each < len(rows):
        return
    is_own_house = isinstance(own, dict) and 0 < sum(own.values()) <= each
    if is_own_house or (each in _HOUSES and max(turnouts) >= 2 * min(turnouts)):
        sizes = (
            "these votes have theirs in .seats"
            if isinstance(own, dict)
            else "in a mapping or a list"
        )
        warn(
            f"one number of seats goes to each district, so the {len(rows):,} districts get "
            f"{shown(each * len(rows))} seats in all. If {shown(each)} is the whole house, give "
            f"each district's size ({sizes}); if it is meant for each, "
            f"seats={{...: {shown(each)}}} says so"
        )


def _notice_shares(districts: Sequence[District], read: list[_Listed]) -> None:
    """Shares or percentages settle a district, but do not say how much it weighs in the country."""
    as_shares = [
        district
        for district, own in zip(districts, read)
        if any(v.denominator != 1 for v in own.counts)
        and any(abs(sum(own.counts) - whole) * 1000 <= whole for whole in (1, 100))
    ]
    if as_shares and len(districts) > 1:
        warn(
            f"the votes of {listed(map(describe_district, as_shares))} look like shares, but "
            "national totals, thresholds and excesses add them up as votes; give vote counts"
        )


def _refuse_ragged(districts: Sequence[District], rows: list[Any], lengths: list[int]) -> None:
    """Votes without names line up only by position, so all the districts need as many."""
    named = [hasattr(row, "items") or bool(getattr(row, "names", None)) for row in rows]
    first = next((i for i, length in enumerate(lengths) if length and not named[i]), None)
    if first is None:
        return
    for district, has_names, length in zip(districts, named, lengths):
        if length and (has_names or length != lengths[first]):
            raise InputError(
                f"{describe_district(districts[first])} has {lengths[first]} votes without names, "
                f"which do not line up with those of {describe_district(district)}; name the "
                "parties everywhere, or give every district one number for each party"
            )


def _by_position(
    districts: Sequence[District], read: list[_Listed]
) -> tuple[Names, int, tuple[Row, ...], Noise]:
    """Number the parties in the order of their first appearance, unless they are 0, 1, 2, ..."""
    positions: dict[str, int] = {}
    if not any(isinstance(own.keys[0], str) for own in read if own.keys):
        distinct = {key for own in read for key in own.keys}
        if distinct == set(range(len(distinct))):
            positions = {str(j): j for j in range(len(distinct))}
    unnamed, rows, noise = len(positions), list[Row](), Noise()
    for district, (keys, counts, blur) in zip(districts, read):
        places = [positions.setdefault(str(key), len(positions)) for key in keys]
        if len(set(places)) < len(places):
            refuse_repeats(keys, f"party of {describe_district(district)} named")
        for j, binary, radius in zip(places, *blur) if blur else ():
            if radius:
                noise[len(rows), j] = binary, radius
        rows.append({j: v for j, v in zip(places, counts) if v})
    if not positions:
        raise InputError("the votes name no party; give at least one")
    names = None if unnamed == len(positions) else tuple(positions)
    _notice_spellings(names or ())
    return names, len(positions), tuple(rows), noise


def _notice_spellings(names: Sequence[str]) -> None:
    """Names that differ only in case or spacing would split one party in two."""
    first: dict[str, str] = {}
    for name in names:
        if (other := first.setdefault(" ".join(name.casefold().split()), name)) != name:
            warn(
                f"{shown(other)} and {shown(name)} count as two parties; if they are one, spell "
                "it the same in every district"
            )
