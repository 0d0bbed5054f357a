"""Exact values in full, also past the 4,300 digits at which Python refuses to print an integer."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from gmpy2 import mpq

from .._input.scalars import Exact

T = TypeVar("T")
_LIMIT_LOCK = threading.RLock()


def in_full(printer: Callable[[T], str], x: T) -> str:
    """``printer(x)``, however long the integers inside x are.

    SymPy calls ``str`` on integers throughout its printers and sort keys, so no subclass of a
    printer avoids the limit. It is lifted only after it has struck, and only for this one call.
    """
    try:
        return printer(x)
    except ValueError as error:
        if "int_max_str_digits" not in str(error):
            raise
    with _LIMIT_LOCK:
        limit = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            return printer(x)
        finally:
            sys.set_int_max_str_digits(limit)


def exact_text(x: object) -> str:
    """A value, a tuple of values or any SymPy object, as text."""
    if x is None:
        return ""
    if isinstance(x, bool):
        return "yes" if x else "no"
    if isinstance(x, tuple):
        return f"({', '.join(map(exact_text, x))})"
    return in_full(str, mpq(x) if isinstance(x, int) else x)  # gmpy2 prints any length, quickly


def exact_math(x: Exact) -> str:
    """A rational or any SymPy object, as the inside of a LaTeX formula."""
    if not isinstance(x, int | mpq):
        import sympy

        return in_full(sympy.latex, x)
    x = mpq(x)
    if x.denominator == 1:
        return str(x)
    return rf"{'-' * (x < 0)}\frac{{{abs(x.numerator)}}}{{{x.denominator}}}"
