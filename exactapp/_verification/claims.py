"""Claims of the paper, the ways to check them, and the test elections that they share."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import isqrt
from typing import Any

import numpy as np
import sympy
from gmpy2 import mpq

import exactapp as ea

from .._errors import InputError, nearest, shown
from .._input.scalars import to_sympy
from .._results.cells import exact_text
from . import Row

Outcome = tuple[str, bool]  # the computed value as text, and whether it agrees


@dataclass(frozen=True)
class Claim:
    statement: str
    claim: str
    printed: str
    check: str
    compute: Callable[[], Outcome] | None
    misprint: bool = False

    def run(self) -> Row:
        computed, status = "", "not checkable"
        if self.compute is not None:
            try:
                computed, agrees = self.compute()
            except Exception as error:  # a call that breaks must not hide the other rows
                computed, agrees = f"{type(error).__name__}: {error}", False
            status = ("misprint" if self.misprint else "agrees") if agrees else "DISAGREES"
        return Row(self.statement, self.claim, self.printed, computed, self.check, status)


_CLAIMS: list[Claim] = []


def _place(claim: Claim) -> tuple[str, int]:
    section, _, number = claim.statement.split()[-1].partition(".")
    return section.rjust(2, "0") if section.isdigit() else section, int(number or 0)


def chosen(statement: str | None) -> list[Claim]:
    """The claims of one statement, or all of them, in the order of the paper."""
    claims = sorted(_CLAIMS, key=_place)
    if statement is None:
        return claims
    wanted = str(statement).casefold()
    found = [
        c for c in claims if wanted in (c.statement.casefold(), c.statement.casefold().split()[-1])
    ]
    if not found:
        hint = nearest(wanted, (claim.statement for claim in claims))
        raise InputError(
            f'the paper has no statement {shown(statement)}.{hint} Write it like "Theorem 3.4"'
        )
    return found


def _text(x: Any) -> str:
    text = exact_text(tuple(x) if isinstance(x, list) else x)
    text = re.sub(r"\bbeta\b", "β", re.sub(r"\bgamma\b", "γ", text))
    return text.replace("**", "^").replace("*", " ")


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, tuple | list) or isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(_same, a, b))
    difference = to_sympy(a) - to_sympy(b)
    return bool(sympy.cancel(sympy.expand(difference)) == 0)


def equal(
    statement: str, claim: str, printed: Any, compute: Callable[[], Any], right: Any = None
) -> None:
    """An exact value or a formula. For a misprint, ``right`` is what should have been printed."""

    def outcome() -> Outcome:
        value = compute()
        if right is None:
            return _text(value), _same(value, printed)
        return _text(value), _same(value, right) and not _same(value, printed)

    parts = printed if isinstance(printed, tuple | list) else [printed]
    check = "symbolic" if any(getattr(x, "free_symbols", None) for x in parts) else "exact"
    _CLAIMS.append(Claim(statement, claim, _text(printed), check, outcome, right is not None))


def near(
    statement: str, claim: str, printed: str, compute: Callable[[], Any], tolerance: str = ""
) -> None:
    """Decimals. With no tolerance given, they must be correctly rounded."""
    figures = printed.split(", ")
    places = max(len(figure.partition(".")[2]) for figure in figures)
    tolerance = tolerance or f"5e-{places + 1}"

    def outcome() -> Outcome:
        values = np.atleast_1d(np.array(compute(), float))
        agrees = len(values) == len(figures) and all(
            abs(value - float(figure)) <= float(tolerance) for value, figure in zip(values, figures)
        )
        return ", ".join(f"{value:.{max(places + 2, 4)}f}" for value in values), agrees

    _CLAIMS.append(Claim(statement, claim, printed, f"numerical, ±{tolerance}", outcome))


def holds(
    statement: str,
    claim: str,
    test: Callable[..., bool],
    *ranges: Iterable[Any],
    misprinted: Callable[..., bool] | None = None,
    printed: str = "holds",
) -> None:
    """A property, on every combination of the ranges. A ``misprinted`` form must fail on one."""
    cases = list(product(*ranges))

    def outcome() -> Outcome:
        for case in cases:
            if not test(*case):
                return f"fails at {_text(case)}", False
        text = f"holds in {len(cases)} cases"
        if misprinted is None:
            return text, bool(cases)
        wrong = next((case for case in cases if not misprinted(*case)), None)
        return f"{text}; as printed it fails at {_text(wrong)}", wrong is not None

    _CLAIMS.append(Claim(statement, claim, printed, "exact", outcome, misprinted is not None))


def unchecked(statement: str, why: str) -> None:
    _CLAIMS.append(Claim(statement, why, "", "none", None))


m, j, k = sympy.symbols("m j k", integer=True, positive=True)
p, q, beta, gamma, t, A, B, a = sympy.symbols("p q beta gamma t A B a")
half = sympy.Rational(1, 2)

VOTES = [(2, 1), (3, 1), (2, 2, 1), (5, 3, 2), (7, 2, 1), (6, 4, 3, 2), (9, 4, 4, 1)]
BETAS = [mpq(0), mpq(1, 3), mpq(1, 2), mpq(1)]
GAMMAS = [mpq(-1, 2), mpq(0), mpq(1)]
SIZES = range(4, 20)

ROOTS = [sympy.sqrt(n) for n in (13, 5, 2, 1)]
GENERIC = tuple(isqrt(n * 10**60) for n in (13, 5, 2, 1))
"""Thirty digits of ROOTS, which are linearly independent over the rationals."""
HOUSES = range(1001, 9001)


def outcomes(votes: Any, seats: int, **method: Any) -> set[tuple[int, ...]]:
    return set(ea.apportion(votes, seats, **method).outcomes())


def excesses(votes: Any, seats: int, **method: Any) -> list[list[mpq]]:
    """The excess vector of each outcome."""
    return [
        [s - mpq(seats * v, sum(votes)) for s, v in zip(held, votes)]
        for held in outcomes(votes, seats, **method)
    ]


@cache
def real_excess(method: str) -> Any:
    """The excess of the GENERIC parties at each of HOUSES, as floats."""
    return np.array([excesses(GENERIC, n, method=method)[0] for n in HOUSES], float)


def cdf_gap(values: Any, law: Any) -> float:
    """The largest gap between a sample's cdf and a law's, on 19 of the sample's quantiles."""
    levels = np.arange(1, 20) / 20
    return max(
        abs(float(law.cdf(x)) - level) for x, level in zip(np.quantile(values, levels), levels)
    )


def in_sums(x: Any) -> Any:
    """A derivation's result in the paper's sums: A and B from rank j, and a from rank k <= j."""
    h = sympy.harmonic
    x = x.result.subs(sympy.Max(j, k), j)
    return x.xreplace({h(j - 1): h(m) - A, h(j - 1, 2): h(m, 2) - B, h(k - 1): h(m) - a})
