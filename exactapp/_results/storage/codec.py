"""Plain data to JSON values and back.

None, truth values, strings, finite floats and small integers stand for themselves, and an array
is a tuple. Everything else is an object whose key says what it is, as in ``{"mpq": "1/30"}``.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, mpz

from ..markup import Latex
from . import expressions, objects
from .numerals import read_fraction, read_integer

Json = Any

_LONG = 50


class TooMany(Exception):
    """There are more values than a file may hold."""


class Encoder:
    """Counts the values, so that a vast result is refused before it fills the memory."""

    def __init__(self, most: int) -> None:
        self.room = most

    def _count(self, items: Collection[object]) -> None:
        self.room -= len(items)
        if self.room < 0:
            raise TooMany

    def _all(self, items: Collection[object]) -> list[Json]:
        self._count(items)
        return [self.encode(x) for x in items]

    def _tuple(self, items: Collection[object]) -> Json:
        """A long run of fractions is one string, which is quicker and smaller."""
        if len(items) < _LONG or {*map(type, items)} != {mpq}:
            return self._all(items)
        self._count(items)
        return {"mpqs": ",".join(map(str, items))}

    def encode(self, x: Any) -> Json:
        """Raises ``TypeError``, with the name of the thing, for what is not plain data."""
        kind = type(x)
        if kind is mpq:
            return {"mpq": str(x)}
        if kind is int:
            return x if abs(x) < 2**53 else {"int": str(mpz(x))}
        if x is None or kind is str or kind is bool:
            return x
        if kind is tuple:
            return self._tuple(x)
        if kind is dict and len(x) >= _LONG:
            return {"keys": self._tuple(x), "values": self._tuple(x.values())}
        if kind is dict:
            return {"dict": list(map(list, zip(self._all(x), self._all(x.values()))))}
        if kind in (list, set, frozenset):
            items = self._all(x)
            return {kind.__name__: items if kind is list else sorted(items, key=repr)}
        return self._rarer(x)

    def _rarer(self, x: Any) -> Json:
        kind = type(x)
        if kind is float:
            return x if math.isfinite(x) else {"float": repr(x)}
        if kind in (mpz, Decimal, Latex):
            return {kind.__name__: str(x)}
        if kind is Fraction:
            return {"Fraction": str(mpq(x.numerator, x.denominator))}
        if kind in (range, slice):
            return {kind.__name__: self._all((x.start, x.stop, x.step))}
        if x is ...:
            return {"ellipsis": None}
        if "sympy" in sys.modules and isinstance(x, sys.modules["sympy"].Basic):
            return {"sympy": expressions.to_tree(x)}
        parts = objects.take_apart(x)
        if parts is None or objects.find(kind.__name__, frozenset(parts.state)) is not kind:
            raise TypeError(f"a {kind.__name__}")
        state = dict(zip(parts.state, self._all(parts.state.values())))
        return {"class": kind.__name__, "arguments": self._all(parts.arguments), "state": state}


def _object(name: str, arguments: list[Json], state: dict[str, Json]) -> object:
    cls = objects.find(name, frozenset(state))
    if hasattr(cls, "is_Atom") or any(key.startswith("__") for key in state):
        raise ValueError(f"a {name} is malformed")
    values = {key: decode(value) for key, value in state.items()}
    return objects.put_together(cls, objects.Parts(decode(arguments), values))


def decode(value: Json) -> Any:
    """Raises ``ValueError`` or another ordinary exception for what ``encode`` did not write."""
    if type(value) is list:
        return tuple([decode(x) for x in value])
    if type(value) is not dict:
        return value
    match value:
        case {"mpq": str(text)}:
            return read_fraction(text)
        case {"class": str(name), "arguments": list(arguments), "state": dict(state)}:
            return _object(name, arguments, state)
        case {"mpqs": str(text)}:
            return tuple(map(read_fraction, text.split(",")))
        case {"keys": keys, "values": values}:
            return dict(zip(decode(keys), decode(values), strict=True))
        case {"sympy": tree}:
            return expressions.from_tree(tree)
        case {"dict": list(pairs)}:
            return dict(decode(pairs))
        case {"list": list(items)}:
            return list(decode(items))
        case {"set": list(items)}:
            return set(decode(items))
        case {"frozenset": list(items)}:
            return frozenset(decode(items))
        case {"int": str(text)}:
            return read_integer(text)
        case {"mpz": str(text)}:
            return mpz(read_integer(text))
        case {"Fraction": str(text)}:
            return Fraction(*map(int, read_fraction(text).as_integer_ratio()))
        case {"Decimal": str(text)}:
            return Decimal(text)
        case {"float": "inf" | "-inf" | "nan" as text}:
            return float(text)
        case {"Latex": str(text)}:
            return Latex(text)
        case {"range": list(ends)}:
            return range(*decode(ends))
        case {"slice": list(ends)}:
            return slice(*decode(ends))
        case {"ellipsis": None}:
            return ...
    raise ValueError(f"a value with the keys {str([*value])[:60]} is of no known kind")
