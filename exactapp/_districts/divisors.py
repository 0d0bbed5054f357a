"""Divisors that certify a matrix of seats, each a decimal that is as short as it can be.

With r the method's root, a cell bounds the r-th power of the product of its two divisors from
below and from above. "Proofs for biproportional apportionment" in the manual shows, under
"Readable divisors", that the divisors can then be chosen one at a time.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gmpy2 import iroot, mpq

from .._errors import InputError
from .._input.scalars import Exact, tidy, to_sympy
from .._progress import tracked
from .._results.decimals import magnitude

_NEAR = mpq(5, 4)


class Bounds(NamedTuple):
    """A closed interval of positive numbers. ``upper`` is None where there is no upper end."""

    lower: mpq
    upper: mpq | None


Line = dict[int, Bounds]
"""The cells of a district by party, or those of a party by district."""


def _meet(intervals: Iterable[tuple[mpq, mpq | None]]) -> Bounds:
    lowers, uppers = zip((mpq(0), None), *intervals)
    return Bounds(max(lowers), min((x for x in uppers if x is not None), default=None))


def _shortest(lower: mpq, upper: mpq, root: int) -> mpq:
    """The decimal with the coarsest last digit whose power lies strictly between two numbers."""
    unit = mpq(10) ** (magnitude(upper) // root)
    while True:
        low, high = lower / unit**root, upper / unit**root
        first = iroot(low.numerator // low.denominator, root)[0] + 1
        last = iroot((high.numerator - 1) // high.denominator, root)[0]
        if first <= last:
            return (first + last) // 2 * unit
        unit /= 10


def _choose(bounds: Bounds, aim: mpq, root: int) -> mpq:
    """The power of a short divisor inside the bounds, if they leave room, and near the aim."""
    lower, upper = bounds
    if upper is not None and (lower > upper or upper <= 0):
        raise InputError("no divisors give these seats, so the file that held them was edited")
    if lower == upper:
        return lower
    centre, near = max(lower, aim**root if upper is None else min(upper, aim**root)), _NEAR**root
    window = _meet([bounds, (centre / near, centre * near)])
    return _shortest(window.lower, window.upper, root) ** root


def _ratio_bounds(lines: Sequence[Line], size: int) -> list[dict[int, mpq]]:
    """``most[a][b]`` is the greatest ratio of the powers at a and b that all the lines allow.

    A line that meets both bounds the ratio directly, and Floyd and Warshall's algorithm closes
    those bounds under products.
    """
    most: list[dict[int, mpq]] = [{} for _ in range(size)]

    def lower_to(known: dict[int, mpq], factor: mpq, others: Iterable[tuple[int, mpq]]) -> None:
        for b, x in others:
            bound = factor * x
            if b not in known or bound < known[b]:
                known[b] = bound

    for line in tracked(lines, len(lines)):
        inverses = [(b, 1 / bounds.lower) for b, bounds in line.items()]
        for a, bounds in line.items():
            if bounds.upper is not None:
                lower_to(most[a], bounds.upper, inverses)
    for between in tracked(range(size), size):
        onwards = list(most[between].items())
        for known in most:
            if between in known:
                lower_to(known, known[between], onwards)
    return most


def root_of(power: mpq, root: int) -> Exact:
    top, exact_top = iroot(power.numerator, root)
    bottom, exact_bottom = iroot(power.denominator, root)
    if exact_top and exact_bottom:
        return mpq(top, bottom)
    return tidy(to_sympy(power) ** to_sympy(mpq(1, root)))


def _short_side_first(
    lines: Sequence[Line], line_aims: Sequence[mpq], aims: Sequence[mpq], root: int
) -> tuple[list[mpq], list[mpq]]:
    """The powers for the lines, and those for the side that crosses them, which is fixed first."""
    most, crossing = _ratio_bounds(lines, len(aims)), list[mpq]()
    for a, aim in enumerate(aims):
        allowed = _meet(
            (x / most[b][a] if a in most[b] else mpq(0), x * most[a][b] if b in most[a] else None)
            for b, x in enumerate(crossing)
        )
        crossing.append(_choose(allowed, aim, root))
    own = []
    for line, aim in zip(lines, line_aims):
        allowed = _meet(
            (lower / crossing[a], None if upper is None else upper / crossing[a])
            for a, (lower, upper) in line.items()
        )
        own.append(_choose(allowed, aim, root))
    return own, crossing


def readable_divisors(
    districts: Sequence[Line], aims: Sequence[mpq], parties: int, root: int
) -> tuple[list[mpq], list[mpq]]:
    """The powers of the districts' divisors, near their ``aims``, and of the parties', near 1."""
    ones = [mpq(1)] * parties
    if parties <= len(districts):
        return _short_side_first(districts, aims, ones, root)
    columns: list[Line] = [{} for _ in range(parties)]
    for i, line in enumerate(districts):
        for j, bounds in line.items():
            columns[j][i] = bounds
    of_parties, of_districts = _short_side_first(columns, ones, aims, root)
    return of_districts, of_parties
