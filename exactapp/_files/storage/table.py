"""Checks what a file holds against the table in ``stored.ini``, and only then builds it."""

from __future__ import annotations

import ast
import operator
from collections.abc import Callable
from configparser import RawConfigParser
from dataclasses import dataclass
from functools import cache
from importlib import import_module, resources
from typing import Any

from gmpy2 import mpq, mpz

from ..._input.scalars import is_symbolic, is_sympy
from ..._results.figures import Inexact
from ..._results.storage.objects import Parts, put_together
from .consistency import CONSISTENT

Sizes = dict[str, int]
"""The lengths that a type has named so far, such as m for the number of parties."""


@dataclass
class Record:
    """An object as a file describes it. Having no hash, it cannot hide in a key or a set."""

    kind: str
    fields: dict[str, Any]  # its arguments are "0", "1" and so on


_ABSENT = object()
_LONGEST = 2 * 10**7  # a file may count parties that it does not list
_OPEN = ("Votes", "VotesByDistrict", "Election", "DistrictElection")  # users may add attributes
_CONTAINERS = {kind.__name__: kind for kind in (tuple, list, set, frozenset)}
_ORDERS = {ast.Lt: operator.lt, ast.LtE: operator.le}
_SIMPLE: dict[str, Callable[[object], bool]] = {
    "absent": lambda x: x is _ABSENT,
    "flag": lambda x: type(x) is bool,
    "text": lambda x: isinstance(x, str),
    "integer": lambda x: type(x) in (int, mpz),
    "rational": lambda x: type(x) is mpq,
    "inexact": lambda x: type(x) is Inexact,
    "expression": is_sympy,
    "constant": lambda x: is_sympy(x) and not is_symbolic(x),
    "equation": lambda x: getattr(x, "is_Equality", False),
    "range": lambda x: type(x) is range,
}


@cache
def _table() -> dict[str, dict[str, str]]:
    parser, table = RawConfigParser(), dict[str, dict[str, str]]()
    parser.optionxform = str  # type: ignore[method-assign, assignment]
    parser.read_string(resources.files(__package__).joinpath("stored.ini").read_text("utf-8"))
    for heading in parser.sections():
        for name in heading.split():
            table.setdefault(name, {}).update(parser[heading])
    return table


def section(name: str) -> dict[str, str]:
    return _table().get(name, {})


def stored_class(name: str) -> type:
    if name not in section("classes"):
        raise ValueError(f"{name[:40]!r} is not among the classes that a file may hold")
    return getattr(import_module(f"exactapp.{section('classes')[name]}"), name)


@cache
def _parsed(written: str) -> ast.expr:
    return ast.parse(f"({written})", mode="eval").body


def _has_size(size: int, name: str, sizes: Sizes) -> bool:
    return 0 < size <= _LONGEST and (name == "some" or sizes.setdefault(name, size) == size)


def _fits(x: Any, wanted: ast.expr, sizes: Sizes) -> bool:
    """Whether x has a type, in the notation that the head of the table explains."""
    match wanted:
        case ast.Name(name) if name in _SIMPLE:
            return _SIMPLE[name](x)
        case ast.Name("data"):
            _each_record(x, lambda record: _check(record, {}))
            return x is not _ABSENT
        case ast.Name(name) if name[0].isupper():
            return type(x) is Record and x.kind == name and _check(x, sizes)
        case ast.Name(name):
            return _fits(x, _parsed(section("types")[name]), sizes)
        case ast.BinOp(either, ast.BitOr(), other):
            return _fits(x, other, sizes) or _fits(x, either, sizes)
        case ast.Constant(value):
            return type(x) is type(value) and x == value
        case ast.Compare(kind, [ast.Eq()], [ast.Name(size)]):
            return _fits(x, kind, sizes) and _has_size(x, size, sizes)
        case ast.Compare(ast.Constant(int(least)), [first, *second], [kind, *most]):
            ends = [sizes[y.id] if type(y) is ast.Name else ast.literal_eval(y) for y in most]
            pairs = zip([first, *second], [least, x], [x, *ends])
            return _fits(x, kind, sizes) and all(_ORDERS[type(op)](a, b) for op, a, b in pairs)
        case ast.Tuple(parts) if type(x) is tuple and len(x) == len(parts):
            return all(_fits(y, part, sizes) for y, part in zip(x, parts))
        case ast.Dict([ast.expr() as key], [item]) if type(x) is dict:
            return all(_fits(k, key, sizes) and _fits(y, item, sizes) for k, y in x.items())
        case ast.Call(ast.Name("apart"), [kind]):
            return _fits(x, kind, {})
        case ast.Call(ast.Name("PartyValues") as kind, [item]):
            return _fits(x, kind, sizes) and all(_fits(y, item, sizes) for y in x.fields["0"])
        case ast.Call(ast.Name(name), [item, *size]) if type(x) is _CONTAINERS[name]:
            is_as_long = all(_has_size(len(x), ast.unparse(n), sizes) for n in size)
            return is_as_long and all(_fits(y, item, sizes) for y in x)
    return False


def _check(record: Record, sizes: Sizes) -> bool:
    cls, fields = stored_class(record.kind), section(record.kind)
    for name in [*fields, *(record.fields.keys() - fields.keys())]:
        is_users = name.isidentifier() and name[0] != "_" and not hasattr(cls, name)
        wanted = fields.get(name, "data" if is_users and record.kind in _OPEN else "absent")
        if not _fits(record.fields.get(name, _ABSENT), _parsed(wanted), sizes):
            raise ValueError(f"the field {name[:40]!r} of a {record.kind} is not {wanted}")
    return True


def _each_record(x: Any, change: Callable[[Record], object]) -> Any:
    """x with each outermost record changed."""
    if type(x) is dict:
        return {key: _each_record(y, change) for key, y in x.items()}
    if type(x) in (tuple, list) and not {*map(type, x)}.isdisjoint((Record, dict, tuple, list)):
        return type(x)(_each_record(y, change) for y in x)
    return change(x) if type(x) is Record else x


def _build(record: Record) -> object:
    state = _each_record(record.fields, _build)
    arguments = tuple(state.pop(name) for name in sorted(filter(str.isdigit, state)))
    x = put_together(stored_class(record.kind), Parts(arguments, state))
    if record.kind in CONSISTENT and not CONSISTENT[record.kind](x):
        raise ValueError(f"the fields of a {record.kind} contradict each other")
    return x


def built(x: object, wanted: str = "data") -> Any:
    """Decoded data with its objects in place. Raises ``ValueError`` unless the table allows it."""
    if not _fits(x, _parsed(wanted), {}):
        raise ValueError(f"it does not have the form {wanted}")
    return _each_record(x, _build)
