"""Appendix A: divisor methods."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations
from math import log2

from gmpy2 import mpq

from ..claims import ALLOCATED, Fault, amended, close, holds, near, unchecked
from ..evidence import (
    BETAS,
    GENERIC,
    LARGE,
    SIZES,
    VOTES,
    Votes,
    divisors,
    excesses,
    is_periodic,
    outcomes,
    remembered,
    seats,
)
from .divisor_table import BETA, ENTRIES, NORMAL_FORM, TABLE

_UNPROPORTIONAL = ["estonia", "macau"]
_PROPORTIONAL = [name for name in TABLE if name not in _UNPROPORTIONAL]
_LEGAL: dict[str, Callable[[int], mpq]] = {
    "webster": lambda n: 2 * n - 1,
    "adjusted-sainte-lague": lambda n: mpq(7, 5) if n == 1 else 2 * n - 1,
    "danish": lambda n: 3 * n - 2,
    "imperiali": lambda n: mpq(n + 1, 2),
}


def _equalities_at_a_tie() -> Fault:
    """Under D'Hondt d(n) = n, so v/D - s tells which signpost a party is at."""
    votes, house = (2, 1), 5
    divisor = divisors(votes, house, "dhondt")[0]
    tied = outcomes(votes, house, method="dhondt")
    shifts = {v / divisor - s for held in tied for v, s in zip(votes, held)}
    text = f"v/D = d(s + k) for k in {{{', '.join(map(str, sorted(shifts)))}}}"
    return Fault(text, shifts == {0, -1}, shifts == {1, 0})


def _has_signposts(d: Callable[[int], mpq], method: str, votes: Votes, house: int) -> bool:
    """The min-max inequality: no next quotient is above a last one."""
    return all(
        sum(held) == house
        and all(
            v * d(t) <= w * d(s + 1) for v, s in zip(votes, held) for w, t in zip(votes, held) if t
        )
        for held in outcomes(votes, house, method=method)
    )


def _is_linear(method: str, votes: Votes, house: int) -> bool:
    return _has_signposts(lambda n: max(n - 1 + BETA[method], 0), method, votes, house)


def _base_then(first: mpq, base: int, then: mpq, votes: Votes, house: int) -> bool:
    """The method β = first gives ``base`` seats each, and then the rest by β = then."""
    rest = outcomes(votes, house - base * len(votes), beta=then)
    return outcomes(votes, house, beta=first) == {tuple(s + base for s in held) for held in rest}


def _rounds(votes: Votes, extra: int, b: mpq) -> bool:
    """Past the stated house size, one D makes each party's seats the β-rounding of v/D."""
    house = int((mpq(sum(votes), min(votes)) - len(votes)) * (b - 1)) + extra
    return all(
        max((s + b - 1) / mpq(v) for s, v in zip(held, votes))
        <= min((s + b) / mpq(v) for s, v in zip(held, votes))
        for held in outcomes(votes, house, beta=b)
    )


def _disagreement_with_webster(method: str) -> float:
    houses = range(10**4, 10**4 + 500)
    differ = [seats(GENERIC, n, method) != seats(GENERIC, n, "webster") for n in houses]
    return sum(differ) / len(differ)


@remembered
def _seat_ratio(method: str) -> float:
    """For the votes 2 : 1 in a vast house."""
    larger, smaller = min(outcomes((2, 1), 10**15, method=method))
    return larger / smaller


def _missing_not() -> Fault:
    are_proportional = [abs(_seat_ratio(name) - 2) <= 1e-6 for name in _UNPROPORTIONAL]
    others_are = all(abs(_seat_ratio(name) - 2) <= 1e-6 for name in _PROPORTIONAL)
    ratios = " and ".join(f"{_seat_ratio(name):.3f}" for name in _UNPROPORTIONAL)
    text = f"the votes 2 : 1 give the seat ratios {ratios}"
    return Fault(text, all(are_proportional), others_are and not any(are_proportional))


def _is_uniform(votes: Votes, house: int, method: str) -> bool:
    return all(
        (held[a], held[b]) in outcomes((votes[a], votes[b]), held[a] + held[b], method=method)
        for held in outcomes(votes, house, method=method)
        for a, b in combinations(range(len(votes)), 2)
    )


_DEFINITIONS = [
    *ENTRIES,
    amended(
        "Appendix A",
        "at a tie, v_i/D = d(s_i + 1) and v_j/D = d(s_j)",
        "d(s_i) and d(s_j - 1)",
        "misprint",
        _equalities_at_a_tie,
    ),
    holds(
        "Remark A.1",
        "if d(1) = 0",
        "s_i ≥ 1",
        lambda name, house: min(map(min, outcomes((10**6, 2, 1), house, method=name))) >= 1,
        ["adams", "dean", "huntington-hill"],
        SIZES,
    ),
    holds(
        "Remark A.2",
        "the traditional sequences give the same methods",
        "2n - 1; 1.4, 3, 5, 7; 1, 4, 7, 10; (n + 1)/2",
        lambda name, votes, house: _has_signposts(_LEGAL[name], name, votes, house),
        _LEGAL,
        VOTES,
        range(1, 9),
    ),
    NORMAL_FORM,
    holds(
        "Remark A.3",
        "for whole quotas and 0 ≤ β ≤ 1",
        "s_i = q_i",
        lambda votes, b: outcomes(votes, sum(votes), beta=b) == {votes},
        VOTES,
        BETAS,
    ),
    holds(
        "Remark A.4",
        "the divisors of the Cambridge Compromise",
        "(n - 6)+",
        partial(_has_signposts, lambda n: max(n - 6, 0), "cambridge"),
        VOTES,
        LARGE,
    ),
    unchecked("Remark A.5", "a note on terms"),
]

_LINEAR = [
    holds(
        "Remark A.6",
        "when the seats are β-roundings",
        "N > (1/min p_i - m)(β - 1)",
        _rounds,
        VOTES,
        range(1, 6),
        [2, mpq(7, 2)],
    ),
    holds(
        "Remark A.7",
        "the seats that β < 0 guarantees",
        "floor(|β|) + 1",
        lambda b: outcomes((10**6, 1), 30, beta=b) == {(29 - int(-b), int(-b) + 1)},
        [mpq(-n, 2) for n in range(1, 11)],
    ),
    holds(
        "Remark A.8",
        "after it: the β of D'Hondt, Webster, Adams, Imperiali, Danish and Cambridge",
        ", ".join(map(str, BETA.values())),
        _is_linear,
        BETA,
        VOTES,
        LARGE[:4],
    ),
    holds(
        "Remark A.9",
        "adjusted Sainte-Laguë, once all have a seat",
        "β = 1/2",
        partial(_has_signposts, lambda n: n - mpq(1, 2), "adjusted-sainte-lague"),
        VOTES,
        LARGE,
    ),
    close(
        "Remark A.10",
        "the chance that Huntington-Hill, or Dean, agrees with Webster",
        "tends to 1",
        lambda: map(_disagreement_with_webster, ("huntington-hill", "dean")),
        "0.002",
    ),
    holds(
        "Theorem A.11",
        "the period",
        "s_i(N + L) = s_i(N) + L p_i",
        lambda votes, house, b: is_periodic(votes, house, beta=b),
        VOTES,
        LARGE,
        [*BETAS, 2, -5],
    ),
    holds(
        "Theorem A.12",
        "the method β",
        "one seat each, then β + 1",
        lambda b, votes, house: _base_then(b, 1, b + 1, votes, house),
        BETAS,
        VOTES,
        LARGE,
    ),
    holds(
        "Example A.13",
        "Adams",
        "one seat each, then Jefferson",
        partial(_base_then, 0, 1, 1),
        VOTES,
        SIZES,
    ),
    holds(
        "Example A.14",
        "Imperiali",
        "D'Hondt, less one seat each",
        partial(_base_then, 2, -1, 1),
        VOTES,
        LARGE,
    ),
    holds(
        "Example A.15",
        "the Cambridge Compromise",
        "5 each, then Adams; or 6, then Jefferson",
        lambda b, votes, house: _base_then(-5, 5 + b, b, votes, house),
        [0, 1],
        VOTES,
        LARGE,
    ),
]

CLAIMS = [
    *_DEFINITIONS,
    *_LINEAR,
    unchecked("Definition A.16", "a definition"),
    unchecked("Theorem A.17", "an equivalence over all sequences d(n)"),
    amended(
        "Theorem A.17",
        "after it: the methods of Estonia and Macau are not proportional",
        "thus are proportional",
        "misprint",
        _missing_not,
        check="numerical, ±1e-6",
    ),
    near(
        "Theorem A.17",
        "after it: the power of the votes that Estonia's seats follow",
        "1.111",
        lambda: log2(_seat_ratio("estonia")),
        ALLOCATED,
    ),
    holds(
        "Theorem A.18",
        "the excess stays below 6 m in vast houses",
        "s_i = p_i N + O(1)",
        lambda name, power: all(abs(x) < 24 for x in excesses(GENERIC, 10**power, method=name)[0]),
        _PROPORTIONAL,
        range(2, 20, 3),
    ),
    holds(
        "Theorem A.19",
        "each part of an allocation is an allocation",
        "uniformity",
        _is_uniform,
        VOTES[2:],
        range(5, 12),
        [name for name in TABLE if name != "cambridge"],
    ),
]
