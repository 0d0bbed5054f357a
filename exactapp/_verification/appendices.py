"""Appendices A to D."""

from __future__ import annotations

from functools import partial
from itertools import combinations
from typing import Any

import sympy
from gmpy2 import mpq

import exactapp as ea

from .claims import (
    BETAS,
    GAMMAS,
    GENERIC,
    SIZES,
    VOTES,
    A,
    B,
    a,
    equal,
    excesses,
    holds,
    in_sums,
    j,
    k,
    m,
    near,
    outcomes,
    unchecked,
)

R = sympy.Rational
DIVISOR_METHODS = [
    "dhondt",
    "webster",
    "adams",
    "imperiali",
    "huntington-hill",
    "dean",
    "estonia",
    "macau",
]


def _signposts(method: str, first: int, last: int) -> list[Any]:
    """d(n), read off the divisor at which a lone party with one vote gets its n-th seat."""
    uppers = (ea.apportion([1], n, method).divisors for n in range(first, last + 1))
    return [1 / interval[1] for interval in uppers if interval]


TABLE = {
    "dhondt": "1, 2, 3, 4",
    "webster": "0.5, 1.5, 2.5, 3.5",
    "adams": "0, 1, 2, 3",
    "imperiali": "2, 3, 4, 5",
    "danish": "0.333, 1.333, 2.333, 3.333",
    "adjusted-sainte-lague": "0.7, 1.5, 2.5, 3.5",
    "huntington-hill": "0, 1.414, 2.449, 3.464",
    "dean": "0, 1.333, 2.400, 3.429",
    "estonia": "1, 1.866, 2.688, 3.482",
    "macau": "1, 2, 4, 8",
}
for _name, _printed in TABLE.items():
    near(
        "Appendix A",
        f"the table: d(n) for {_name}",
        _printed,
        partial(_signposts, _name, 1, 4),
        "0.0005",
    )
equal(
    "Appendix A",
    "the table: d(6), ..., d(9) for cambridge",
    [0, 1, 2, 3],
    lambda: _signposts("cambridge", 6, 9),
)
equal(
    "Appendix A",
    "the table: adjusted Sainte-Laguë has n - 1/2 from n =",
    1,
    lambda: (
        [
            d == n - R(1, 2)
            for n, d in enumerate(map(R, _signposts("adjusted-sainte-lague", 1, 4)), 1)
        ].index(True)
        + 1
    ),
    right=2,
)


def _tie_at(votes: Any, seats: int, gains: int, loses: int) -> bool:
    """Under D'Hondt, a tie has v/D = d(s + gains) for one party and d(s + loses) for another."""
    held = ea.apportion(votes, seats, "dhondt")
    divisor, first = (held.divisors or [])[0], next(held.outcomes())
    shifts = {v / divisor - s for v, s in zip(votes, first)}
    return {gains, loses} <= shifts


holds(
    "Appendix A",
    "a tie has v_i/D = d(s_i + 1) and v_j/D = d(s_j)",
    lambda v, n: _tie_at(v, n, 1, 0),
    [(2, 1)],
    [2, 5, 8],
    misprinted=lambda v, n: _tie_at(v, n, 0, -1),
    printed="d(s_i) and d(s_j - 1)",
)
holds(
    "Remark A.1",
    "d(1) = 0 gives every party a seat",
    lambda name, n: min(ea.apportion((10**6, 2, 1), n, name).seats) == 1,
    ["adams", "dean", "huntington-hill"],
    SIZES,
)
SCALED = {
    "webster": lambda n: 2 * n - 1,
    "adjusted-sainte-lague": lambda n: mpq(7, 5) if n == 1 else 2 * n - 1,
    "danish": lambda n: 3 * n - 2,
    "imperiali": lambda n: mpq(n + 1, 2),
}
holds(
    "Remark A.2",
    "the legal sequences give the same methods",
    lambda v, n, name: (
        outcomes(v, n, method=name) == outcomes(v, n, method=ea.methods.Divisor(SCALED[name]))
    ),
    VOTES,
    range(1, 9),
    SCALED,
)
holds(
    "Remark A.2",
    "the table has the form n - 1 + β",
    lambda name, b: _signposts(name, 3, 3) == [3 - 1 + b],
    ["dhondt"],
    [1],
    misprinted=lambda name, b: _signposts(name, 3, 3) == [3 + b],
    printed="n + β",
)
holds(
    "Remark A.3",
    "whole quotas are met for 0 <= β <= 1",
    lambda v, b: outcomes(v, sum(v), beta=b) == {v},
    VOTES,
    BETAS,
)


def _base_then(votes: Any, seats: int, first: Any, base: int, then: Any) -> bool:
    """The method β = first gives ``base`` seats each, then the rest by β = then."""
    rest = outcomes(votes, seats - base * len(votes), beta=then)
    return outcomes(votes, seats, beta=first) == {tuple(s + base for s in held) for held in rest}


LARGE = range(30, 38)
holds(
    "Remark A.4",
    "the Cambridge Compromise is D'Hondt with d(n) = (n - 6)+",
    lambda v, n: (
        outcomes(v, n, method="cambridge")
        == outcomes(v, n, method=ea.methods.Divisor(lambda s: max(s - 6, 0)))
    ),
    VOTES,
    LARGE,
)
unchecked("Remark A.5", "a note on terms")


def _rounds(votes: Any, extra: int, b: Any) -> bool:
    """Past the stated house size, each party's seats are the β-rounding of v/D."""
    seats = int((mpq(sum(votes), min(votes)) - len(votes)) * (b - 1)) + extra
    held = ea.apportion(votes, seats, beta=b)
    divisor = (held.divisors or [])[1]
    return all(s + b - 1 <= v / divisor <= s + b for s, v in zip(next(held.outcomes()), votes))


holds(
    "Remark A.6",
    "the rounding formula holds for N > (1/min p - m)(β - 1)",
    _rounds,
    VOTES,
    range(1, 6),
    [2, mpq(7, 2)],
)
holds(
    "Remark A.7",
    "β < 0 guarantees floor(|β|) + 1 seats",
    lambda b: ea.apportion((10**6, 1), 30, beta=b).seats[1] == int(-b) + 1,
    [mpq(-n, 2) for n in range(1, 11)],
)
holds(
    "Remark A.8",
    "the β of each named method",
    lambda v, pair: outcomes(v, 33, method=pair[0]) == outcomes(v, 33, beta=pair[1]),
    VOTES,
    [
        ("dhondt", 1),
        ("webster", "1/2"),
        ("adams", 0),
        ("imperiali", 2),
        ("danish", "1/3"),
        ("cambridge", -5),
    ],
)
holds(
    "Remark A.9",
    "adjusted Sainte-Laguë is Sainte-Laguë once all have a seat",
    lambda v, n: outcomes(v, n, method="adjusted-sainte-lague") == outcomes(v, n, method="webster"),
    VOTES,
    LARGE,
)


def _agreement(method: str) -> float:
    return (
        sum(
            outcomes(GENERIC, n, method=method) == outcomes(GENERIC, n, beta="1/2")
            for n in range(10**4, 10**4 + 1000)
        )
        / 1000
    )


near(
    "Remark A.10",
    "Huntington-Hill and Dean agree with Webster in large houses",
    "1, 1",
    lambda: [_agreement("huntington-hill"), _agreement("dean")],
    "0.002",
)


def _periodic(votes: Any, seats: int, **method: Any) -> bool:
    return sorted(excesses(votes, seats, **method)) == sorted(
        excesses(votes, seats + sum(votes), **method)
    )


holds(
    "Theorem A.11",
    "L more seats give each party L p more",
    lambda v, n, b: _periodic(v, n, beta=b),
    VOTES,
    LARGE,
    [*BETAS, 2, -5],
)
holds(
    "Theorem A.12",
    "one seat each, then β + 1",
    lambda v, n, b: _base_then(v, n, b, 1, b + 1),
    VOTES,
    LARGE,
    BETAS,
)
holds(
    "Example A.13",
    "Adams is one seat each, then Jefferson",
    _base_then,
    VOTES,
    SIZES,
    [0],
    [1],
    [1],
)
holds(
    "Example A.14",
    "Imperiali is D'Hondt less one seat each",
    _base_then,
    VOTES,
    LARGE,
    [2],
    [-1],
    [1],
)
holds(
    "Example A.15",
    "Cambridge is 5 and Adams, or 6 and Jefferson",
    lambda v, n, b: _base_then(v, n, -5, 5 + b, b),
    VOTES,
    LARGE,
    [0, 1],
)
unchecked("Definition A.16", "a definition")
unchecked("Theorem A.17", "an equivalence over all sequences d(n); the next row checks two cases")


def _ratio(method: str) -> Any:
    larger, smaller = ea.apportion((2, 1), 10**15, method).expected
    return larger / smaller


near(
    "Theorem A.17",
    "seat ratio for votes 2 : 1, Estonia (2^(1/0.9)) and Macau",
    "2.160, 1.000",
    lambda: [_ratio("estonia"), _ratio("macau")],
)
holds(
    "Theorem A.18",
    "the excess stays below m in vast houses",
    lambda name, power: max(map(abs, ea.apportion(GENERIC, 10**power, name).excess)) < 4,
    ["dhondt", "adams", "danish", "huntington-hill", "dean", "adjusted-sainte-lague"],
    range(2, 20, 3),
)


def _uniform(votes: Any, seats: int, method: str) -> bool:
    return all(
        (held[x], held[y]) in outcomes((votes[x], votes[y]), held[x] + held[y], method=method)
        for held in outcomes(votes, seats, method=method)
        for x, y in combinations(range(len(votes)), 2)
    )


holds(
    "Theorem A.19",
    "each part of an allocation is an allocation",
    _uniform,
    VOTES[2:],
    range(5, 12),
    DIVISOR_METHODS,
)
unchecked("Remark B.1", "an opinion on rounded quotas, with an example that is only cited")
holds(
    "Remark B.2",
    "for -1 <= γ < 1 the whole parts leave 0 to m seats",
    lambda v, n, g: all(
        0 <= s - (n + g) * x // sum(v) <= 1
        for held in outcomes(v, n, gamma=g)
        for s, x in zip(held, v)
    ),
    VOTES,
    SIZES,
    [mpq(-1), mpq(0), mpq(9, 10)],
)


def _is_rounding(votes: Any, seats: int, g: int) -> bool:
    """Whether one α rounds every (N + γ) p to the seats of the sequential formulation."""
    gaps = [
        mpq((seats + g) * v, sum(votes)) - s
        for v, s in zip(votes, min(outcomes(votes, seats, gamma=g)))
    ]
    return bool(max(gaps) - min(gaps) <= 1)


holds(
    "Remark B.2",
    "for γ > 1 rounding and the sequential form agree only in a large house; "
    "in that form Theorems 3.10 and B.3 need one too",
    lambda v, n: _is_rounding(v, n + 40, 2),
    [(19, 1)],
    range(1, 9),
    misprinted=lambda v, n: _is_rounding(v, n, 2),
    printed="equivalent for all N",
)
holds(
    "Theorem B.3",
    "L more seats give each party L p more",
    lambda v, n, g: _periodic(v, n, gamma=g),
    VOTES,
    LARGE,
    [*GAMMAS, 2],
)
holds(
    "Appendix B",
    "for two parties γ = 2β - 1 is the same method",
    lambda v, n, b: outcomes(v, n, beta=b) == outcomes(v, n, gamma=2 * b - 1),
    [(2, 1), (3, 1), (7, 5), (1, 1)],
    SIZES,
    [*BETAS, 2],
)
unchecked("Lemma C.1", "convergence in law for all densities, a tool of the proofs")
equal("Appendix D", "the mean share", A / m, lambda: in_sums(ea.symbolic.order_moment(m, j)))
equal(
    "Appendix D",
    "its second moment",
    (B + A**2) / (m * (m + 1)),
    lambda: in_sums(ea.symbolic.order_moment(m, j, 2)),
)
equal(
    "Appendix D",
    "its variance",
    B / (m * (m + 1)) - A**2 / (m**2 * (m + 1)),
    lambda: in_sums(ea.symbolic.order_covariance(m, j, j)),
)
equal(
    "Appendix D",
    "the covariance",
    B / (m * (m + 1)) - A * a / (m**2 * (m + 1)),
    lambda: in_sums(ea.symbolic.order_covariance(m, j, k)),
)
equal(
    "Example D.1",
    "648 times the covariance matrix",
    ((13, -8, -5), (-8, 7, 1), (-5, 1, 4)),
    lambda: tuple(
        tuple(648 * ea.symbolic.order_covariance(3, x, y).result for y in (1, 2, 3))
        for x in (1, 2, 3)
    ),
)
