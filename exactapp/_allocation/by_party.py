"""Matches a second list of figures, such as seats, to the parties that have votes."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from .._errors import InputError, UnknownKeyError, nearest, shown
from .._input.parties import Names, describe, position, read_vector, unpack
from .._input.scalars import read_number


def with_names(figures: Any, names: Names) -> Any:
    """A result that names its parties as a mapping, so that their order does not matter."""
    own = getattr(figures, "names", None)
    if names and isinstance(own, tuple) and not hasattr(figures, "items"):
        return dict(zip(own, figures))
    return figures


def seats_by_party(given: object, names: Names, size: int, what: str) -> list[Any]:
    """Each party's entry, not yet read as a number. A party that a mapping leaves out has 0.

    The labels of a Series are matched as names, even if they are numbers. A party that is not
    among the votes may be listed only with 0.
    """
    given = with_names(given, names)
    if not hasattr(given, "items"):
        return read_vector(given, names, size, what)
    entries, keys = unpack(given, what)
    places = {name: i for i, name in enumerate(names or map(str, range(size)))}
    raw = list(given) if isinstance(given, Mapping) else [None] * len(entries)
    found: dict[int, Any] = {}
    for key, as_given, entry in zip(keys or map(str, range(len(entries))), raw, entries):
        if key in places:
            i = places[key]
        elif isinstance(as_given, Integral) or not names:
            i = position(names, size, key if as_given is None else as_given)
        elif read_number(entry, f"{what} of {shown(key)}") == 0:
            continue
        else:
            raise UnknownKeyError(
                f"{shown(key)} has seats, but is not among the votes.{nearest(key, names)} Give "
                "the votes and the seats the same names"
            )
        if i in found:
            raise InputError(f"{what} gives {describe(names, i)} twice; give it once")
        found[i] = entry
    return [found.get(i, 0) for i in range(size)]
