"""Section 8: alliances."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
import sympy
from gmpy2 import mpq

from .. import public as ea
from ..claims import DERIVED, Claim, Fault, amended, close, equal, fits, holds, near
from ..evidence import (
    FAR_HOUSES,
    GENERIC,
    HOUSES,
    VOTES,
    Floats,
    Votes,
    derived_bias,
    nearly,
    outcomes,
    pair,
    remembered,
    seats,
    seats_by_house,
)
from ..notation import Expr, as_text, beta, gamma, m, p, q, same, value_of

_MEMBERS = [2, 3]  # the last two of four parties
_DIVISOR_GAIN, _QUOTA_GAIN = "(β - 1/2)(1 - p_i - p_j)", "γ (m - 2)/(m (m - 1))"
_DIVISOR_SPLIT = "(p_i/(p_i + p_j))(β - 1/2)(1 - p_i - p_j)"
_QUOTA_SPLIT = "γ (((m - 2)/(m - 1)) p_i/(p_i + p_j) - (m - 2)/(2 m))"


@remembered
def _changes(method: str, votes: Votes = GENERIC, houses: Sequence[int] = HOUSES) -> Floats:
    """Each party's gain from the alliance of the last two, in a row for each house size."""
    allied = []
    for house in houses[:4000]:
        *others, joint = seats((*votes[:-2], sum(votes[-2:])), house, method)
        allied.append((*others, *seats(votes[-2:], joint, method)))
    return np.array(allied) - np.array(seats_by_house(method, votes, houses)[: len(allied)])


def _bias(parties: Expr, share: Expr, parameter: Expr) -> Expr:
    return derived_bias(parties, share, **{parameter.name: parameter})


@remembered
def _derived_gain(parameter: Expr) -> Expr:
    alone = _bias(m, p, parameter) + _bias(m, q, parameter)
    return sympy.factor(_bias(m - 1, p + q, parameter) - alone)


def _outsiders_loss(parameter: Expr, pairs: int = 1) -> Expr:
    """To this many alliances of two parties each."""
    return sympy.factor(_bias(m, p, parameter) - _bias(m - pairs, p, parameter))


def _additivity() -> Fault:
    both = _outsiders_loss(gamma, 2).subs(m, 5)
    added = 2 * _outsiders_loss(gamma).subs(m, 5)
    text = f"two pairs among five parties cost the fifth {as_text(both)}, not {as_text(added)}"
    is_additive_for_divisors = same(_outsiders_loss(beta, 2), 2 * _outsiders_loss(beta))
    return Fault(text, same(both, added), is_additive_for_divisors and same(both, 2 * gamma / 15))


def _has_one_sign(votes: Votes, house: int, b: int) -> bool:
    """Under the same order of priority with and without the alliance."""
    rules = {"beta": b, "ties": "first"}
    (alone,), (allied,) = (
        outcomes(v, house, **rules) for v in (votes, (sum(votes[:2]), *votes[2:]))
    )
    gain = allied[0] - sum(alone[:2])
    return gain >= 0 if b >= 1 else gain <= 0


def _gain(printed: str, parameter: Expr, method: str) -> list[Claim]:
    family = "quota" if parameter == gamma else "divisor"
    return [
        equal(
            "Theorem 8.1", f"the gain, {family} methods", printed, partial(_derived_gain, parameter)
        ),
        fits(
            "Theorem 8.1",
            f"the gain, {method}",
            printed,
            [pair(method, 2, 3)],
            lambda: _changes(method)[:, _MEMBERS].sum(axis=1).mean(),
            "0.003",
            lambda: [ea.limit_alliance(GENERIC, _MEMBERS, method).gain],
        ),
    ]


def _droop_gain(parties: int) -> Expr:
    return _derived_gain(gamma).subs({gamma: 1, m: parties})


def _law_gaps(method: str) -> list[float]:
    gains = _changes(method)[:, _MEMBERS].sum(axis=1)
    law = ea.limit_alliance(GENERIC, _MEMBERS, method).distribution
    return [float(law.cdf(g)) - (gains <= g).mean() for g in range(-2, 2)]


def _split(claim: str, printed: str, method: str) -> Claim:
    return fits(
        "Problem 8.5",
        claim,
        printed,
        [pair(method, 2, 3), pair(method, 3, 2)],
        lambda: _changes(method)[:, _MEMBERS].mean(axis=0),
        "0.003",
        lambda: ea.limit_alliance(GENERIC, _MEMBERS, method).split,
    )


def _small_partys_gain() -> Fault:
    gain = float(_changes("dhondt", nearly(600, 370, 20, 10), FAR_HOUSES)[:, 2].mean())
    text = f"{gain:.3f} for the shares 2% and 1%, and so almost half of 2/3"
    return Fault(text, abs(gain - 2 / 3) <= 0.02, abs(gain - 1 / 3) <= 0.02)


def _gain_at_the_break_even_point() -> float:
    part = value_of("(m - 1)/(2 m)", {m: 4})
    return float(_changes("droop", nearly(9, 7, part.p, part.q - part.p), FAR_HOUSES)[:, 2].mean())


CLAIMS = [
    holds(
        "Section 8",
        "the sign of an alliance's gain",
        "no loss if β ≥ 1, no gain if β ≤ 0",
        _has_one_sign,
        VOTES,
        range(24, 36),
        [0, 1, 2],
    ),
    amended(
        "Section 8",
        "the effects of several alliances add up under divisor methods, but not quota methods",
        "additive",
        "error",
        _additivity,
        DERIVED,
        "symbolic",
    ),
    *_gain(_DIVISOR_GAIN, beta, "dhondt"),
    *_gain(_QUOTA_GAIN, gamma, "droop"),
    equal(
        "Theorem 8.1",
        "after it: the loss of another party i, in each family",
        "((β - 1/2) p_i, γ/(m (m - 1)))",
        lambda: (_outsiders_loss(beta), _outsiders_loss(gamma)),
    ),
    near(
        "Example 8.2",
        "the gain of two tiny parties",
        "0.5",
        lambda: _derived_gain(beta).subs({beta: 1, p: 0, q: 0}),
        tolerance="0",
    ),
    equal(
        "Example 8.3",
        "the gain for m = 3, 4",
        "(1/6, 1/6)",
        lambda: (_droop_gain(3), _droop_gain(4)),
    ),
    near(
        "Example 8.3", "for m = 3, 5, as decimals", "0.167, 0.15", lambda: map(_droop_gain, (3, 5))
    ),
    holds(
        "Example 8.3",
        "for more parties",
        "less",
        lambda parties: bool(_droop_gain(parties) < mpq(3, 20)),
        range(6, 20),
        source=DERIVED,
    ),
    close("Problem 8.4", "our cdf of the gain, danish", "", partial(_law_gaps, "danish"), "0.003"),
    close("Problem 8.4", "our cdf of the gain, droop", "", partial(_law_gaps, "droop"), "0.003"),
    _split("the conjectured split, dhondt", _DIVISOR_SPLIT, "dhondt"),
    amended(
        "Problem 8.5",
        "after it: a small party's gain under D'Hondt lacks the factor 1/2",
        "almost p_i/(p_i + p_j)",
        "misprint",
        _small_partys_gain,
        check="numerical, ±0.02",
    ),
    _split("after it: the conjectured split, droop", _QUOTA_SPLIT, "droop"),
    close(
        "Problem 8.5",
        "after it: under Droop this part of an alliance breaks even, for m = 4",
        "(m - 1)/(2 m)",
        _gain_at_the_break_even_point,
        "0.01",
    ),
]
