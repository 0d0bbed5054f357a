"""The paper's letters as SymPy symbols, and computed values in the paper's notation."""

from __future__ import annotations

import re
from numbers import Rational
from typing import Any, TypeAlias

import sympy

from .._results.digits import exact_text

Expr: TypeAlias = Any
"""A SymPy expression, a number, or a tuple or array of these."""

m, j = sympy.symbols("m j", integer=True, positive=True)
p, q, k, beta, gamma = sympy.symbols("p q k beta gamma")
A, B, C, R, Q = sympy.symbols("A B C R Q")
SUMS = {"Σ1/i²": B, "Σ1/i": A, "Σ1/k": C, "Σ1/p_i": R, "Σ(p_i - 1/m)²": Q}
SYMBOLS = {**SUMS, "p_i": p, "p_1": p, "p_j": q, "β": beta, "γ": gamma, "m": m, "k": k}


def as_sympy(x: Expr) -> sympy.Expr:
    """Only an expression or a rational number gets through, and so no text."""
    if isinstance(x, sympy.Expr):
        return x
    if isinstance(x, Rational):
        return sympy.Rational(int(x.numerator), int(x.denominator))
    raise TypeError(f"{type(x).__name__} is not an exact number")


def as_text(x: Expr) -> str:
    """A computed value in the notation of the printed ones."""
    text = exact_text(tuple(x) if isinstance(x, list) else x)
    text = re.sub(r"\*\*2\b", "²", text).replace("**", "^").replace("*", " ")
    for spelling, symbol in SYMBOLS.items():
        if spelling in SUMS:  # it needs brackets unless its term ends with it
            text = re.sub(rf"\b{symbol}\b(?!$|[),]| [+-])", f"({spelling})", text)
            text = re.sub(rf"\b{symbol}(?=²)", f"({spelling})", text)
        text = re.sub(rf"\b{symbol}(?![A-Za-z_])", spelling, text)
    return text


def same(a: Expr, b: Expr) -> bool:
    if isinstance(a, tuple | list) or isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(same, a, b))
    return bool(sympy.cancel(sympy.expand(as_sympy(a) - as_sympy(b))) == 0)
