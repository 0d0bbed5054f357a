"""Plain data to JSON values and back.

None, truth values, strings, finite floats and small integers stand for themselves, and an array
is a tuple. Everything else is an object whose key says what it is, as in ``{"mpq": "1/30"}``.
"""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, mpz

from ..._results.figures import Inexact
from ..._results.markup import Latex
from ..._results.storage.objects import take_apart
from . import expressions
from .numerals import read_fraction, read_integer
from .table import Record, stored_class

Json = Any

_LONG = 50
_MOST_ALIKE = 1000  # keys with one hash; more would make a mapping take quadratic time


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
        if kind is Inexact:
            return {"Inexact": float(x)}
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
        if (parts := take_apart(x)) is None or stored_class(kind.__name__) is not kind:
            raise TypeError(f"a {kind.__name__}")
        state = dict(zip(parts.state, self._all(parts.state.values())))
        return {"class": kind.__name__, "arguments": self._all(parts.arguments), "state": state}


def _keys(items: Json) -> tuple[Any, ...]:
    keys = decode(items)
    if type(keys) is not tuple or max(Counter(map(hash, keys)).values(), default=0) > _MOST_ALIKE:
        raise ValueError("the keys of a mapping or set are malformed")
    return keys


def decode(value: Json) -> Any:
    """Plain data, with a ``Record`` for each object. Raises ``ValueError`` or ``TypeError``."""
    if type(value) is list:
        return tuple([decode(x) for x in value])
    if type(value) is not dict:
        return value
    match value:
        case {"mpq": str(text)}:
            return read_fraction(text)
        case {"class": str(name), "arguments": list(arguments), "state": dict(state)}:
            fields = [*enumerate(arguments), *state.items()]
            return Record(name, {str(key): decode(x) for key, x in fields})
        case {"mpqs": str(text)}:
            return tuple(map(read_fraction, text.split(",")))
        case {"keys": keys, "values": list() | {"mpqs": _} as values}:
            return dict(zip(_keys(keys), decode(values), strict=True))
        case {"sympy": tree}:
            return expressions.from_tree(tree)
        case {"dict": list(pairs)}:
            return dict(zip(_keys([key for key, _ in pairs]), (decode(x) for _, x in pairs)))
        case {"list": list(items)}:
            return list(decode(items))
        case {"set": items} | {"frozenset": items}:
            return (set if "set" in value else frozenset)(_keys(items))
        case {"int": str(text)} | {"mpz": str(text)}:
            return (int if "int" in value else mpz)(read_integer(text))
        case {"Fraction": str(text)}:
            return Fraction(*map(int, read_fraction(text).as_integer_ratio()))
        case {"Decimal": str(text)}:
            return Decimal(text)
        case {"float": "inf" | "-inf" | "nan" as text}:
            return float(text)
        case {"Inexact": float(x)} if math.isfinite(x):
            return Inexact(x)
        case {"Latex": str(text)}:
            return Latex(text)
        case {"range": [_, _, _] as ends} | {"slice": [_, _, _] as ends}:
            return (range if "range" in value else slice)(*_keys(ends))
        case {"ellipsis": None}:
            return ...
    raise ValueError(f"a value with the keys {str([*value])[:60]} is of no known kind")
