"""A table of votes by district in, with the options that go by district."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, TypeAlias

from gmpy2 import mpq

from .._errors import InputError, listed, nearest, shown
from .._input.aliases import Number, PerParty, SeatBounds
from .._input.parties import Names, describe, read_vector, read_weights, unpack
from .._input.scalars import is_sympy, read_int

District: TypeAlias = str | int
"""A district's name or number. Districts that were given as a sequence are numbered from 0."""

DistrictVotes: TypeAlias = Mapping[Any, PerParty] | Iterable[PerParty]
"""Each district's votes: a mapping by district, a DataFrame with a row for each, or rows."""

PerDistrict: TypeAlias = Number | Mapping[Any, Number] | Iterable[Number]
"""One number for every district, or one for each: a mapping, a Series or a sequence."""

DistrictBounds: TypeAlias = SeatBounds | Mapping[Any, SeatBounds | None]
"""Bounds on the seats as ``apportion`` takes them, for every district or by district."""

Count: TypeAlias = int | mpq
Row: TypeAlias = dict[int, Count]
"""Values by the party's position. A party that is left out has 0."""

_PLAIN = {int}


def describe_district(district: District) -> str:
    """A district as messages name it."""
    return f"district {shown(district)}"


def district_label(district: District) -> str:
    """A district as tables name it."""
    return district if isinstance(district, str) else describe_district(district)


def _key(key: object) -> District:
    if isinstance(key, numbers.Integral) and not isinstance(key, bool):
        return int(key)
    return str(key)


def is_scalar(given: object) -> bool:
    return isinstance(given, str) or not isinstance(given, Iterable)


def _refuse_repeats(keys: Iterable[object], kind: str) -> None:
    if repeated := [name for name, count in Counter(map(str, keys)).items() if count > 1]:
        raise InputError(f"the {kind} {shown(repeated[0])} is repeated; give each its own name")


def keyed_pairs(given: Any) -> list[tuple[object, Any]] | None:
    """The keys and values of a mapping, a Series or a named result; None for a sequence."""
    if hasattr(given, "items"):
        return list(given.items())
    names = getattr(given, "names", None)
    return list(zip(names, given)) if names else None


def _frame_rows(frame: Any) -> list[tuple[object, Any]]:
    """The rows of a DataFrame. Reading by columns keeps each column's own type of number."""
    _refuse_repeats(frame.columns, "party")
    columns = [column.to_numpy() for _, column in frame.items()]
    if missing := list(zip(*frame.isna().to_numpy().nonzero())):
        i, j = missing[0]
        raise InputError(
            f"the votes of {shown(frame.columns[j])} in {describe_district(_key(frame.index[i]))} "
            "are missing; if an empty cell means that a party did not stand, pass votes.fillna(0)"
        )
    cells = [column.tolist() if column.dtype.kind in "iu" else column for column in columns]
    return [(key, dict(zip(frame.columns, row))) for key, row in zip(frame.index, zip(*cells))]


def _district_rows(votes: Any) -> list[tuple[object, Any]]:
    if is_scalar(votes) or isinstance(votes, bytes | Set):
        raise InputError(
            "the votes must map each district to its votes, or be a DataFrame with a row for each "
            f"district, not {shown(votes)}; read_districts reads a file"
        )
    if hasattr(votes, "columns") and hasattr(votes, "isna"):
        return _frame_rows(votes)
    return keyed_pairs(votes) or list(enumerate(votes))


def _read_row(given: Any, district: District) -> tuple[Sequence[object], Sequence[Count]]:
    """A district's parties, by name or by position, and their votes."""
    where = describe_district(district)
    if is_scalar(given):
        raise InputError(
            f"{where} has {shown(given)} for its votes; give a mapping from party to votes, or "
            "use apportion for a single district"
        )
    if type(given) in (dict, list, tuple):  # plain counts skip the general reader
        counts = list(given.values() if type(given) is dict else given)
        if {*map(type, counts)} == _PLAIN and min(counts) >= 0:
            return list(given if type(given) is dict else range(len(counts))), counts
    try:
        entries, names = unpack(given, "the votes")
        keys = [key for key, _ in keyed_pairs(given) or enumerate(entries)]
        blank = all(isinstance(x, numbers.Real) and x == 0 for x in entries)
        named = dict(zip(names, entries)) if names else entries
        counts = [] if blank else read_weights(named).values
    except InputError as error:
        raise InputError(f"in {where}: {error}") from None
    if any(map(is_sympy, counts)):
        raise InputError(f"{where} has irrational votes; give counts or fractions")
    counts = [int(v) if v.denominator == 1 else v for v in counts]
    return keys, counts


@dataclass(frozen=True)
class Ballot:
    """The districts, their sizes, and the positive votes in each, in the district's own order."""

    districts: tuple[District, ...]
    sizes: tuple[int, ...]
    names: Names
    parties: int
    rows: tuple[Row, ...]

    @classmethod
    def read(cls, votes: DistrictVotes, seats: PerDistrict) -> Ballot:
        given = _district_rows(votes)
        if not given:
            raise InputError("the votes are empty; give at least one district")
        districts = tuple(_key(key) for key, _ in given)
        _refuse_repeats(districts, "district")
        read = [_read_row(row, district) for district, (_, row) in zip(districts, given)]
        if empty := [d for d, (_, counts) in zip(districts, read) if not any(counts)]:
            raise InputError(
                f"there are no votes in {listed(map(describe_district, empty))}; give each "
                "district its votes, or leave it out of both votes and seats"
            )
        _refuse_ragged(districts, [row for _, row in given], [len(keys) for keys, _ in read])
        names, parties, rows = _by_position(districts, read)
        return cls(districts, _read_sizes(seats, districts), names, parties, rows)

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
    """Each party's sum over the districts. Adding in pairs keeps the fractions short for long."""
    columns: list[list[Count]] = [[] for _ in range(parties)]
    for row in rows:
        for j, x in row.items():
            columns[j].append(x)
    for column in columns:
        while len(column) > 64:
            column[:] = [sum(column[k : k + 2]) for k in range(0, len(column), 2)]
    return list(map(sum, columns))


def _refuse_ragged(districts: Sequence[District], rows: list[Any], lengths: list[int]) -> None:
    """Votes without names line up only by position, so all the districts need as many."""
    named = [hasattr(row, "items") or bool(getattr(row, "names", None)) for row in rows]
    if all(named):
        return
    first = named.index(False)
    for district, has_names, length in zip(districts, named, lengths):
        if has_names or length != lengths[first]:
            raise InputError(
                f"{describe_district(districts[first])} has {lengths[first]} votes without names, "
                f"which do not line up with those of {describe_district(district)}; name the "
                "parties everywhere, or give every district one number for each party"
            )


def _by_position(
    districts: Sequence[District], read: list[tuple[Sequence[object], Sequence[Count]]]
) -> tuple[Names, int, tuple[Row, ...]]:
    """Number the parties in the order of their first appearance, unless they are 0, 1, 2, ..."""
    positions: dict[str, int] = {}
    if not any(isinstance(keys[0], str) for keys, _ in read):
        distinct = {key for keys, _ in read for key in keys}
        if distinct == set(range(len(distinct))):
            positions = {str(j): j for j in range(len(distinct))}
    unnamed, rows = len(positions), []
    for district, (keys, counts) in zip(districts, read):
        places = [positions.setdefault(str(key), len(positions)) for key in keys]
        if len(set(places)) < len(places):
            _refuse_repeats(keys, f"party of {describe_district(district)} named")
        rows.append({j: v for j, v in zip(places, counts) if v})
    return None if unnamed == len(positions) else tuple(positions), len(positions), tuple(rows)


def by_district(given: Any, districts: Sequence[District], what: str) -> list[Any]:
    """An option's value in each district, or None. In a mapping, ``...`` stands for the rest."""
    if is_scalar(given):
        return [given] * len(districts)
    pairs = keyed_pairs(given)
    if pairs is None:
        values = [] if isinstance(given, Set) else list(given)
        if len(values) != len(districts):
            raise InputError(
                f"{what} must map districts to values, or list one for each of the "
                f"{len(districts)} districts in order"
            )
        return values
    _refuse_repeats((key for key, _ in pairs), f"district in {what}")
    rest = next((value for key, value in pairs if key is ...), None)
    named = {str(key): value for key, value in pairs if key is not ...}
    values = [named.pop(str(district), rest) for district in districts]
    if named:
        left_out = [d for d, value in zip(districts, values) if value is None]
        without = f", and leaves out {listed(map(shown, left_out))}" if left_out else ""
        raise InputError(
            f"{what} names {listed(map(shown, named))}, for which there are no votes{without}."
            f"{nearest(next(iter(named)), map(str, left_out or districts))} Use the same districts "
            "in both; a DataFrame of votes needs a row for each district"
        )
    return values


def _read_sizes(seats: PerDistrict, districts: Sequence[District]) -> tuple[int, ...]:
    sizes = by_district(seats, districts, "seats")
    if unsized := [d for d, size in zip(districts, sizes) if size is None]:
        raise InputError(
            f"seats gives no size for {listed(map(describe_district, unsized))}; give each "
            "district its number of seats"
        )
    return tuple(
        n if type(n) is int and n >= 0 else read_int(n, f"the seats of {describe_district(d)}")
        for d, n in zip(districts, sizes)
    )
