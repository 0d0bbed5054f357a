"""A claim of the paper, and the kinds of check.

The computed side of every check has one of three sources, and its row names it: seats that are
``ALLOCATED`` one house at a time, or ``SWEPT`` over many, or a formula that is ``DERIVED`` without
the one that is printed.

Comparing the paper's formula with this library's copy of it is no check of the paper. Such a copy
is given as ``call``, and only adds a way for the row to fail.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple, SupportsFloat

import numpy as np

from .notation import Expr, as_text, parsed, same, value_of
from .report import Row, Status

ALLOCATED, SWEPT, DERIVED = "allocated", "swept", "derived"
Point = dict[Expr, Expr]
Measured = SupportsFloat | Iterable[SupportsFloat]


class Outcome(NamedTuple):
    computed: str
    passed: bool


class Fault(NamedTuple):
    """What was found about a statement that needs a correction."""

    computed: str
    holds_as_printed: bool
    holds_as_corrected: bool


@dataclass(frozen=True)
class Claim:
    statement: str
    claim: str
    printed: str
    check: str
    source: str
    compute: Callable[[], Outcome] | None
    status: Status = "agrees"  # if the check passes

    def run(self) -> Row:
        if self.compute is None:
            return Row(self.statement, self.claim, self.printed, "", self.check, "not checkable")
        try:
            computed, passed = self.compute()
        except Exception as error:  # a call that breaks must not hide the other rows
            computed, passed = f"{type(error).__name__}: {error}", False
        claim, status = f"{self.claim} ({self.source})", self.status if passed else "DISAGREES"
        return Row(self.statement, claim, self.printed, computed, self.check, status)


def _guarded(outcome: Outcome, call: Callable[[], Expr] | None, expected: Expr) -> Outcome:
    if call is None or same(value := call(), expected):
        return outcome
    return Outcome(f"{outcome.computed}, but the library's formula gives {as_text(value)}", False)


def _floats(values: Measured) -> list[float]:
    return [float(x) for x in values] if isinstance(values, Iterable) else [float(values)]


def equal(
    statement: str,
    claim: str,
    printed: str,
    compute: Callable[[], Expr],
    source: str = DERIVED,
    call: Callable[[], Expr] | None = None,
) -> Claim:
    """An exact value or a formula."""

    def outcome() -> Outcome:
        value, expected = compute(), parsed(printed)
        return _guarded(Outcome(as_text(value), same(value, expected)), call, expected)

    has_letters = any(map(str.isalpha, printed.replace("log", "").replace("ln", "")))
    return Claim(statement, claim, printed, "symbolic" if has_letters else "exact", source, outcome)


def near(
    statement: str,
    claim: str,
    printed: str,
    compute: Callable[[], Measured],
    source: str = DERIVED,
    tolerance: str = "",
) -> Claim:
    """Decimals. With no tolerance given, they must be correctly rounded."""
    figures = printed.split(", ")
    places = max(len(figure.partition(".")[2]) for figure in figures)
    tolerance = tolerance or f"5e-{places + 1}"

    def outcome() -> Outcome:
        values = _floats(compute())
        gaps = (abs(x - float(figure)) for x, figure in zip(values, figures, strict=True))
        text = ", ".join(f"{value:.{max(places + 2, 4)}f}" for value in values)
        return Outcome(text, all(gap <= float(tolerance) for gap in gaps))

    return Claim(statement, claim, printed, f"numerical, ±{tolerance}", source, outcome)


def fits(
    statement: str,
    claim: str,
    printed: str,
    points: Sequence[Point],
    measure: Callable[[], Measured],
    tolerance: str,
    call: Callable[[], Expr] | None = None,
    source: str = ALLOCATED,
) -> Claim:
    """A formula at some points, against what is measured on allocations at each."""

    def outcome() -> Outcome:
        expected = [value_of(printed, point) for point in points]
        pairs = list(zip(_floats(measure()), _floats(expected), strict=True))
        measured, formula = max(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        text = f"{measured:.4f} for {formula:.4f}"
        text += f", the worst of {len(pairs)}" if len(pairs) > 1 else ""
        passed = all(abs(x - y) <= float(tolerance) for x, y in pairs)
        return _guarded(Outcome(text, passed), call, expected)

    return Claim(statement, claim, printed, f"numerical, ±{tolerance}", source, outcome)


def close(
    statement: str, claim: str, printed: str, gaps: Callable[[], Measured], tolerance: str
) -> Claim:
    """A law, or the like, by its gaps from what is measured on allocations."""

    def outcome() -> Outcome:
        largest = float(np.max(np.abs(_floats(gaps()))))
        return Outcome(f"largest gap {largest:.4f}", largest <= float(tolerance))

    return Claim(statement, claim, printed, f"numerical, ±{tolerance}", ALLOCATED, outcome)


def holds(
    statement: str,
    claim: str,
    printed: str,
    test: Callable[..., bool],
    *ranges: Iterable[object],
    source: str = ALLOCATED,
) -> Claim:
    """A property, on every combination of the ranges."""
    cases = list(product(*ranges))

    def outcome() -> Outcome:
        for case in cases:
            if not test(*case):
                return Outcome(f"fails at {as_text(case)}", False)
        return Outcome(f"holds in {len(cases)} case{'s' * (len(cases) > 1)}", bool(cases))

    return Claim(statement, claim, printed, "exact", source, outcome)


def amended(
    statement: str,
    claim: str,
    printed: str,
    status: Status,
    find: Callable[[], Fault],
    source: str = ALLOCATED,
    check: str = "exact",
) -> Claim:
    """A misprint, an error or a caveat: it must fail as printed, and hold as corrected."""

    def outcome() -> Outcome:
        fault = find()
        return Outcome(fault.computed, fault.holds_as_corrected and not fault.holds_as_printed)

    return Claim(statement, claim, printed, check, source, outcome, status)


def unchecked(statement: str, why: str) -> Claim:
    return Claim(statement, why, "", "none", "", None)
