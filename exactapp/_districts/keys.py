"""Districts by name, and the options that go by district."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any, TypeAlias

from .._errors import InputError, listed, nearest, shown
from .._input.aliases import Number
from .._input.scalars import read_int

District: TypeAlias = str | int
"""A district's name or number. Districts that were given as a sequence are numbered from 0."""

PerDistrict: TypeAlias = Number | Mapping[Any, Number] | Iterable[Number]
"""One number for every district, or one for each: a mapping, a Series or a sequence."""


def describe_district(district: District) -> str:
    """A district as messages name it."""
    return f"district {shown(district)}"


def district_label(district: District) -> str:
    """A district as tables name it."""
    return district if isinstance(district, str) else describe_district(district)


def read_key(key: object) -> District:
    if isinstance(key, numbers.Integral) and not isinstance(key, bool):
        if abs(int(key)) >= 10**100:
            raise InputError(f"{shown(key)} is too long for a name; give a string")
        return int(key)
    return str(key)


def is_scalar(given: object) -> bool:
    return (
        isinstance(given, str) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0
    )


def is_zero(given: object) -> bool:
    return isinstance(given, numbers.Real) and given == 0


def refuse_repeats(keys: Iterable[object], kind: str) -> None:
    if repeated := [name for name, count in Counter(map(str, keys)).items() if count > 1]:
        raise InputError(f"the {kind} {shown(repeated[0])} is repeated; give each its own name")


def keyed_pairs(given: Any) -> list[tuple[object, Any]] | None:
    """The keys and values of a mapping, a Series or a named result; None for a sequence."""
    if hasattr(given, "items"):
        return list(given.items())
    names = getattr(given, "names", None)
    return list(zip(names, given)) if names else None


def by_district(given: Any, districts: Sequence[District], what: str) -> list[Any]:
    """An option's value in each district, or None. In a mapping, ``...`` stands for the rest."""
    if is_scalar(given):
        return [given] * len(districts)
    pairs = keyed_pairs(given)
    if pairs is None:
        values = [] if isinstance(given, Set) else list(islice(given, len(districts) + 1))
        if len(values) != len(districts):
            raise InputError(
                f"{what} must map districts to values, or list one for each of the "
                f"{len(districts)} districts in order"
            )
        return values
    refuse_repeats((key for key, _ in pairs), f"district in {what}")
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


def read_sizes(seats: PerDistrict, districts: Sequence[District]) -> tuple[int, ...]:
    """Each district's seats. A district that has none need not be among the votes."""
    pairs, known = [] if is_scalar(seats) else keyed_pairs(seats) or [], set(map(str, districts))
    seatless = [str(key) for key, n in pairs if key is not ... and is_zero(n)]
    unlisted = [name for name in seatless if name not in known]
    sizes = by_district(seats, [*districts, *unlisted], "seats")[: len(districts)]
    if unsized := [d for d, size in zip(districts, sizes) if size is None]:
        raise InputError(
            f"seats gives no size for {listed(map(describe_district, unsized))}; give each "
            "district its number of seats"
        )
    return tuple(
        n if type(n) is int and n >= 0 else read_int(n, f"the seats of {describe_district(d)}")
        for d, n in zip(districts, sizes)
    )
