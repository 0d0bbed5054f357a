"""Keeps gmpy2 numbers exact when they meet SymPy.

SymPy knows ``mpq`` and ``mpz`` only while it computes with gmpy2 itself. Once python-flint is
installed it prefers that, and ``mpq(1, 3) * sqrt(2)`` would silently become a float. So both
types go into its table of converters. That does not import SymPy, but waits until it is imported.

This is the one thing that ``import exactapp`` changes outside the package. A converter that is
already in the table stays, and no call changes anything more.
"""

from __future__ import annotations

import sys
from typing import Any

from gmpy2 import mpq, mpz


def _as_rational(x: mpq | mpz) -> Any:
    return sys.modules["sympy"].Rational(int(x.numerator), int(x.denominator))


def _enter_converters() -> bool:
    """Whether SymPy has loaded far enough to take them."""
    table = getattr(sys.modules.get("sympy.core.sympify"), "converter", None)
    if table is not None:
        for kind in (mpq, mpz):
            table.setdefault(kind, _as_rational)
    return table is not None


class _SympyWatcher:
    """An import finder that finds nothing. It only notices that SymPy's modules are loading."""

    waiting = True

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if self.waiting and name.startswith("sympy."):
            self.waiting = not _enter_converters()


def keep_exact_in_sympy() -> None:
    if not _enter_converters():
        sys.meta_path.insert(0, _SympyWatcher())
