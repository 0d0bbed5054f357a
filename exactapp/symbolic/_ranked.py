"""Moments of the limit excess by rank: condition on the shares, then average over them."""

from __future__ import annotations

from typing import Any

import sympy

from ._derivation import Cov, Derivation, E, Step, Var, read_power, read_ranks
from ._excess import (
    central_moment,
    conditional_covariance,
    conditional_mean,
    moment_about,
    read_family,
)
from ._order import OrderedShare, cross_moment, gathered, share

MAX_POWER = 6
_GIVEN = {name: sympy.Function(f"{name}_p") for name in ("E", "Var", "Cov")}


def _excess(rank: Any) -> Any:
    return sympy.Symbol(f"X_{{[{rank}]}}")


def _averaged(x: Any, moments: dict[Any, Any], *shares: Any) -> Any:
    """The mean of a polynomial in the shares."""
    return sympy.Add(*(c * moments[powers] for powers, c in sympy.Poly(x, *shares).terms()))


def _share_steps(ordered: OrderedShare, p: Any) -> list[Step]:
    moments = enumerate(ordered.moments[1:], 1)
    return [*ordered.steps, *(("A moment of the share", E(p**r), x) for r, x in moments)]


def ranked_moment(
    m: Any,
    rank: Any,
    power: int = 1,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    central: bool = False,
) -> Derivation:
    """A moment, up to power 6, of the limit excess of the party of this rank (Theorem 6.4).

    >>> import sympy
    >>> m = sympy.Symbol("m", integer=True, positive=True)
    >>> ea.symbolic.ranked_moment(m, 1, method="dhondt").result
    harmonic(m)/2 - 1/2
    >>> ea.symbolic.ranked_moment(3, 1, 3, method="droop", central=True).result
    7/5832
    """
    family, power = read_family(method, beta, gamma), read_power(power, MAX_POWER)
    m, rank = read_ranks(m, rank)
    p, x, ordered = share(rank), _excess(rank), OrderedShare(m, rank, power)
    moments = {(r,): moment for r, moment in enumerate(ordered.moments)}
    steps = _share_steps(ordered, p)
    point, name = sympy.Integer(0), x**power
    if central:
        point, name = sympy.Symbol("mu_X"), (x - sympy.Symbol("mu_X")) ** power
        mean = _averaged(conditional_mean(family, m, p), moments, p)
        steps += [("The mean", point, mean)]
    given = moment_about(family, m, p, power, point)
    total = _averaged(given, moments, p)
    return Derivation._of(
        [
            *steps,
            ("Given the shares, from J and the U", _GIVEN["E"](name), given),
            (
                "Averaged over the shares",
                E(name),
                gathered(total.xreplace({point: mean}) if central else total, ordered.values),
            ),
        ]
    )


def ranked_variance(
    m: Any, rank: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit variance by rank, by the law of total variance (Theorem 6.5).

    >>> import sympy
    >>> ea.symbolic.ranked_variance(3, 1, gamma=sympy.Symbol("gamma")).result.expand()
    13*gamma**2/648 + 5/54
    """
    family, (m, rank) = read_family(method, beta, gamma), read_ranks(m, rank)
    p, x, ordered = share(rank), _excess(rank), OrderedShare(m, rank, 2)
    moments = {(r,): moment for r, moment in enumerate(ordered.moments)}
    mean, variance = conditional_mean(family, m, p), central_moment(family, m, p, 2)
    within = _averaged(variance, moments, p)
    between = _averaged(mean**2, moments, p) - _averaged(mean, moments, p) ** 2
    return Derivation._of(
        [
            *_share_steps(ordered, p),
            ("The mean given the shares, from J and the U", _GIVEN["E"](x), mean),
            ("The variance given the shares", _GIVEN["Var"](x), variance),
            ("The mean of that variance", E(_GIVEN["Var"](x)), gathered(within, ordered.values)),
            ("The variance of that mean", Var(_GIVEN["E"](x)), gathered(between, ordered.values)),
            ("The law of total variance", Var(x), gathered(within + between, ordered.values)),
        ]
    )


def ranked_covariance(
    m: Any, first: Any, second: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit covariance of two ranks, by the law of total covariance.

    Ranks that are different symbols stand for different parties.

    >>> ea.symbolic.ranked_covariance(3, 1, 2, method="droop").result
    -19/324
    """
    family, (m, first, second) = read_family(method, beta, gamma), read_ranks(m, first, second)
    if first == second:
        return ranked_variance(m, first, method, beta=beta, gamma=gamma)
    p, q, x, y = share(first), share(second), _excess(first), _excess(second)
    cross, steps, means, values = cross_moment(m, first, second)
    moments: dict[tuple[int, ...], Any] = {
        (0, 0): 1,
        (1, 0): means[0],
        (0, 1): means[1],
        (1, 1): cross,
    }
    a, b = (conditional_mean(family, m, z) for z in (p, q))
    given = conditional_covariance(family, m, p, q)
    within, product, mean_a, mean_b = (_averaged(z, moments, p, q) for z in (given, a * b, a, b))
    between = product - mean_a * mean_b
    return Derivation._of(
        [
            *steps,
            ("The covariance given the shares, from J and the U", _GIVEN["Cov"](x, y), given),
            ("The mean of that covariance", E(_GIVEN["Cov"](x, y)), gathered(within, values)),
            (
                "The covariance of the means",
                Cov(*map(_GIVEN["E"], (x, y))),
                gathered(between, values),
            ),
            ("The law of total covariance", Cov(x, y), gathered(within + between, values)),
        ]
    )
