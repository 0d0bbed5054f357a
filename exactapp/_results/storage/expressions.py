"""SymPy expressions as trees of lists, ``[head, *arguments]``, over a closed set of heads.

Nothing is parsed, and nothing is evaluated while a tree is built, so a file cannot start a
computation. Saved expressions are already in SymPy's canonical form, and come back as they were.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from gmpy2 import mpq, mpz

from . import objects
from .numerals import read_fraction, read_integer

_CONSTANTS = [
    "Pi",
    "Exp1",
    "GoldenRatio",
    "TribonacciConstant",
    "EulerGamma",
    "Catalan",
    "ImaginaryUnit",
    "Infinity",
    "NegativeInfinity",
    "ComplexInfinity",
    "NaN",
]
_OPERATORS = [
    "Add",
    "Mul",
    "Pow",
    "Equality",
    "Unequality",
    "LessThan",
    "StrictLessThan",
    "GreaterThan",
    "StrictGreaterThan",
    "And",
    "Or",
    "Not",
    "Mod",
    "Derivative",
]
_CONTAINERS = ["Tuple", "Sum", "Product", "Integral", "Indexed", "IndexedBase", "UnevaluatedExpr"]
_LARGEST_EXPONENT = 10**7


@cache
def _constants() -> dict[str, Any]:
    from sympy import S

    return {type(x).__name__: x for x in (S.true, S.false, *(getattr(S, n) for n in _CONSTANTS))}


@cache
def _heads() -> dict[str, type]:
    """The operators, and SymPy's own mathematical functions."""
    import sympy
    from sympy.functions.elementary.piecewise import ExprCondPair

    functions = [getattr(sympy.functions, name) for name in sympy.functions.__all__]
    others = [getattr(sympy, name) for name in [*_OPERATORS, *_CONTAINERS]]
    classes = [x for x in [*functions, *others, ExprCondPair] if isinstance(x, type)]
    return {cls.__name__: cls for cls in classes if issubclass(cls, sympy.Basic)}


def _tree(x: Any) -> list[Any]:
    import sympy

    cls = type(x)
    if x.is_Rational:
        return ["Rational", str(mpq(x.p, x.q))]
    if x.is_Float:
        sign, mantissa, exponent, _ = x._mpf_
        return ["Float", str(mpz(int(mantissa)) * (-1) ** sign), exponent, x._prec]
    if cls in (sympy.Symbol, sympy.Dummy):
        index = [str(x.dummy_index)] if x.is_Dummy else []
        return [cls.__name__, x.name, x._assumptions_orig, *index]
    if cls.__name__ in _constants():
        return [cls.__name__]
    arguments = list(map(_tree, x.args))
    if isinstance(x, sympy.core.function.AppliedUndef):
        return ["Function", cls.__name__, dict(cls._kwargs), *arguments]
    if objects.is_ours(cls):
        return ["exactapp", cls.__name__, *arguments]
    if _heads().get(cls.__name__) is not cls:
        raise TypeError(f"SymPy's {cls.__name__}")
    return [cls.__name__, *arguments]


def to_tree(x: Any) -> list[Any]:
    """Raises ``TypeError`` for an expression that would not come back as it is."""
    tree = _tree(x)
    if from_tree(tree) != x:
        raise TypeError(f"this {type(x).__name__} of SymPy")
    return tree


def _assumptions(given: dict[str, bool | None]) -> dict[str, bool | None]:
    from sympy.core.assumptions import _assume_defined

    if not all(k in _assume_defined and isinstance(v, bool | None) for k, v in given.items()):
        raise ValueError("a symbol has an unknown assumption")
    return given


def _operation(head: str, arguments: list[Any]) -> Any:
    if head not in _heads():
        raise ValueError(f"{head[:40]!r} is not among the functions that a file may hold")
    if head == "Pow" and arguments[1].is_Rational and abs(arguments[1]) > _LARGEST_EXPONENT:
        raise ValueError("an exponent is too large to work with")
    if head in _CONTAINERS or head == "ExprCondPair":
        return _heads()[head](*arguments)
    return _heads()[head](*arguments, evaluate=False)


def from_tree(tree: object) -> Any:
    import sympy

    match tree:
        case ["Rational", str(text)]:
            value = read_fraction(text)
            return sympy.Rational(int(value.numerator), int(value.denominator))
        case ["Float", str(text), int(exponent), int(bits)] if max(abs(exponent), bits) < 10**6:
            units = read_integer(text)
            return sympy.Float((int(units < 0), abs(units), exponent), precision=bits)
        case ["Symbol", str(name), dict(given)]:
            return sympy.Symbol(name, **_assumptions(given))
        case ["Dummy", str(name), dict(given), str(index)]:
            return sympy.Dummy(name, read_integer(index), **_assumptions(given))
        case ["Function", str(name), dict(given), *arguments]:
            return sympy.Function(name, **_assumptions(given))(*map(from_tree, arguments))
        case ["exactapp", str(name), *arguments]:
            if issubclass(cls := objects.find(name, frozenset()), sympy.Basic):
                return cls(*map(from_tree, arguments))
        case [str(head)] if head in _constants():
            return _constants()[head]
        case [str(head), *arguments]:
            return _operation(head, list(map(from_tree, arguments)))
    raise ValueError("an expression is malformed")
