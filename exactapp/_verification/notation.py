"""The paper's notation. What a row shows as printed is the very text that it evaluates."""

from __future__ import annotations

import re
from functools import cache
from typing import Any, TypeAlias

import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, standard_transformations

from .._results.digits import exact_text

Expr: TypeAlias = Any
"""A SymPy expression, an exact number, or a tuple of these."""

m, j = sympy.symbols("m j", integer=True, positive=True)
p, q, k, t, beta, gamma = sympy.symbols("p q k t beta gamma")
A, B, C, R, Q = sympy.symbols("A B C R Q")
_SPELLINGS = {
    "Σ1/i²": B,
    "Σ1/i": A,
    "Σ1/k": C,
    "Σ1/p_i": R,
    "Σ(p_i - 1/m)²": Q,
    "p_i": p,
    "p_1": p,
    "p_j": q,
    "β": beta,
    "γ": gamma,
}
_SYMBOLS = {x.name: x for x in (m, k, t, *_SPELLINGS.values())}


@cache
def parsed(printed: str) -> Expr:
    """One of this package's own formulas, such as ``"(β - 1/2)(m p_i - 1)"``."""
    for spelling, symbol in _SPELLINGS.items():
        printed = printed.replace(spelling, f" {symbol} ")
    source = re.sub(r"(?:log|ln) (\d)", r"log(\1)", printed).replace("²", "**2").strip()
    rules = (*standard_transformations, implicit_multiplication)
    return sympy.parse_expr(source, dict(_SYMBOLS), transformations=rules)


def value_of(printed: str, point: dict[Expr, Expr]) -> Expr:
    """A formula's exact value."""
    return parsed(printed).xreplace({symbol: sympy.S(x) for symbol, x in point.items()})


def as_text(x: Expr) -> str:
    """A computed value in the notation of the printed ones."""
    text = exact_text(tuple(x) if isinstance(x, list) else x)
    text = re.sub(r"\*\*2\b", "²", text).replace("**", "^").replace("*", " ")
    for spelling, symbol in _SPELLINGS.items():
        if spelling.startswith("Σ"):  # it needs brackets unless its term ends with it
            text = re.sub(rf"\b{symbol}\b(?!$|[),]| [+-])", f"({spelling})", text)
            text = re.sub(rf"\b{symbol}(?=²)", f"({spelling})", text)
        text = re.sub(rf"\b{symbol}(?![A-Za-z_])", spelling, text)
    return text


def same(a: Expr, b: Expr) -> bool:
    if isinstance(a, tuple | list) or isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(same, a, b))
    return bool(sympy.cancel(sympy.expand(sympy.S(a) - sympy.S(b))) == 0)
