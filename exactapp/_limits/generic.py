"""The ``limit_`` calls: limits for shares that are linearly independent over the rationals."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from .. import functionals
from .._allocation.measures import Measure, read_measure, subject
from .._errors import InputError, UnavailableError
from .._input.scalars import Exact, add, is_symbolic, neat
from .._results.laws import DiscreteLaw
from .._results.values import PartyMatrix, PartyValues, QuotaViolation, title, violation
from .._sweep.sampling import estimate
from .estimates import NormalApproximation, SampledLaw, distance_from_normal, draw
from .joint import JointLaw, read_joint
from .piecewise import PiecewiseLaw

_NORMAL_SAMPLES = 20_000


def limit_bias(p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None) -> PartyValues:
    """The limit of each party's mean excess for generic shares (Theorems 3.4 and 3.11).

    ``p`` is whole vote counts or shares that sum to 1. Shares, β and γ may be rationals, SymPy
    constants or symbols; symbolic shares are taken to be positive and to sum to 1. Give exactly
    one of ``method``, ``beta`` and ``gamma``. Huntington-Hill, Dean and adjusted Sainte-Laguë
    have the limits of Sainte-Laguë (Remarks A.9 and A.10).

    The formula is evaluated whatever p is. It describes the long-run mean only if no integer
    relation ties the shares together; see ``integer_relations`` and ``period_bias``.

    >>> ea.limit_bias((2, 2, 1), method="droop")
    (1/15, 1/15, -2/15)
    >>> import sympy
    >>> p, beta = sympy.symbols("p beta")
    >>> ea.limit_bias((p, 1 - p), beta=beta)[0].factor()
    (2*beta - 1)*(2*p - 1)/2
    """
    return read_joint(p, method, beta, gamma).mean


def limit_variance(
    p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> PartyValues:
    """The limit variances (Corollaries 3.8 and 3.14). The arguments are those of ``limit_bias``.

    >>> ea.limit_variance((5, 3, 2), method="hamilton")
    (5/54, 5/54, 5/54)
    """
    return read_joint(p, method, beta, gamma).variance


def limit_covariance(
    p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> PartyMatrix:
    """The limit covariances (Corollaries 3.8 and 3.17). The arguments are those of ``limit_bias``.

    >>> print(ea.limit_covariance((5, 3, 2), method="dhondt")[0, 1])
    -13/240
    """
    return read_joint(p, method, beta, gamma).covariance


def limit_quota_violation(
    p: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> QuotaViolation:
    """The exact limit probabilities of violating ``.lower``, ``.upper`` or ``.either`` quota.

    The arguments are those of ``limit_bias``. This is Example 7.3:

    >>> sweden = ["30%", "30%", "8%", "7%", "7%", "7%", "6%", "5%"]
    >>> print(ea.limit_quota_violation(sweden, method="sainte-lague").upper[0])
    8189/18370800
    """
    joint = read_joint(p, method, beta, gamma)
    m = joint._shares.m
    laws = [joint._marginal(i) for i in range(m)] if m > 1 else []
    lower, upper = [law.cdf(-1) for law in laws], [law._tail(1) for law in laws]
    return violation(
        joint._shares, lower, upper, list(map(add, zip(lower, upper))), "limit", joint._method
    )


def _read_of(joint: JointLaw, of: Any) -> Measure | int | None:
    return read_measure(of, joint._shares) or joint._shares.find(of)


def _unavailable(what: str, measure: Measure, joint: JointLaw) -> UnavailableError:
    return UnavailableError(
        f"no exact limit {what} of {measure.name} is available under {joint._method}; pass "
        "samples=100_000 for a Monte Carlo estimate with its error"
    )


def limit_distribution(
    p: Any,
    of: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    samples: int | None = None,
    seed: int | str = 0,
) -> Any:
    """The limit law of a party's excess, of a functional, or (``of=None``) of the whole vector.

    A party's law (Theorems 3.7 and 3.13) is an exact piecewise polynomial, with ``pdf``, ``cdf``,
    ``support``, ``moment``, ``quantile`` and ``to_sympy``. So is the law of the Jefferson or
    Adams divergence under its own method. The joint law has exact ``moment`` and ``cdf``, and
    ``sample``. Any other law raises ``UnavailableError`` unless you give ``samples``, which asks
    for a seeded Monte Carlo estimate. The other arguments are those of ``limit_bias``.

    >>> print(ea.limit_distribution(["3/5", "1/5", "1/5"], 0, beta=1).cdf(1))
    29/30
    >>> print(ea.limit_distribution((5, 3, 2), ea.functionals.adams, method="adams").cdf("1/2"))
    1/8
    """
    joint = read_joint(p, method, beta, gamma)
    if of is None:
        if samples is not None:
            raise InputError("the joint law is exact; leave out samples=, and call its .sample()")
        return joint
    m, target = joint._shares.m, _read_of(joint, of)
    caption = title(f"limit law of {subject(joint._shares, of)}", joint._method)
    if samples is not None:
        return SampledLaw(draw(joint, target, samples, seed), caption)
    if isinstance(target, Measure) and not target._is_optimal(joint._family):
        raise _unavailable("law", target, joint)
    if target is None or m == 1:
        return DiscreteLaw({mpq(0): mpq(1)}, caption)
    if isinstance(target, Measure):
        return PiecewiseLaw(mpq(m - 1, 2), [(1, m - 1)], caption)
    return joint._marginal(target, caption)


def limit_mean(
    p: Any,
    of: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    samples: int | None = None,
    seed: int | str = 0,
) -> Exact:
    """The limit mean of a functional, or of a party's excess.

    It is exact for ``sainte_lague`` (Theorem 9.2), ``least_squares`` (Theorem 10.1),
    ``loosemore_hanby``, and ``jefferson`` and ``adams`` under their own methods (Theorem 10.2).
    Anything else needs ``samples``, and gives an ``Approximation``; your own function then sees
    floats. The arguments are those of ``limit_distribution``.

    >>> print(ea.limit_mean((5, 3, 2), ea.functionals.sainte_lague, method="webster"))
    17/18
    >>> ea.limit_mean((5, 3, 2), ea.functionals.max_excess, method="hamilton", samples=10**5)
    0.33... ± 0.000... (standard error)
    """
    joint = read_joint(p, method, beta, gamma)
    m, target = joint._shares.m, _read_of(joint, of)
    if samples is not None:
        return estimate(draw(joint, target, samples, seed))
    if not isinstance(target, Measure):
        return mpq(0) if target is None else joint._centres[target]
    if target is functionals.sainte_lague or target is functionals.least_squares:
        squares = [joint._covariance(i, i) + c**2 for i, c in enumerate(joint._centres)]
        scales = joint._shares.p if target is functionals.sainte_lague else [1] * m
        return add(neat(x / scale) for x, scale in zip(squares, scales))
    if target is functionals.loosemore_hanby:  # the excesses sum to 0, so half of Σ|Δ| is ΣΔ+
        return add(joint._marginal(i)._tail(0, times=2) for i in range(m) if m > 1)
    if target._is_optimal(joint._family):
        return mpq(m - 1, 2)
    raise _unavailable("mean", target, joint)


def limit_normal(
    p: Any, of: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> NormalApproximation:
    """The normal approximation to a divergence for many parties (Theorems 9.4 and 10.5).

    ``of`` is ``functionals.sainte_lague`` under a divisor method, or ``.jefferson`` or ``.adams``
    under its own. Theorem 10.5 is misprinted: it is (S - m/2) / sqrt(m) that tends to N(0, 1/12).
    The result's ``distance``, estimated from 20,000 seeded draws, says how good the fit is.

    >>> normal = ea.limit_normal(range(1, 31), ea.functionals.jefferson, method="dhondt")
    >>> print(normal.mean, normal.variance, round(float(normal.distance), 1))
    15 5/2 0.1
    """
    joint = read_joint(p, method, beta, gamma)
    m, measure = joint._shares.m, read_measure(of, joint._shares)
    if measure is functionals.sainte_lague and not joint._family.quota:
        inverses = [1 / share for share in joint._shares.p]
        a, b = add(inverses), add(x**2 for x in inverses)
        tilt = (joint._family.parameter - mpq(1, 2)) ** 2
        mean, variance = a / 12 + (a - m**2) * tilt, b / 180 + tilt * (b - 2 * m * a + m**3) / 3
    elif measure is not None and measure._is_optimal(joint._family):
        mean, variance = mpq(m, 2), mpq(m, 12)
    else:
        raise UnavailableError(
            "the normal approximations cover sainte_lague under a divisor method, and jefferson "
            "and adams under their own methods; use limit_distribution with samples= for others"
        )
    distance = None
    if not any(map(is_symbolic, [joint._family.parameter, *joint._shares.p])):
        distance = distance_from_normal(draw(joint, measure, _NORMAL_SAMPLES, 0), mean, variance)
    caption = title(f"normal approximation to {subject(joint._shares, of)}", joint._method)
    return NormalApproximation(neat(mean), neat(variance), distance, caption)
