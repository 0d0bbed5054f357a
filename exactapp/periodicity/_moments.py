"""The period, and the bias, variance and covariance over it."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any

from gmpy2 import mpq

from .._input.parties import coprime, read_rational_shares
from .._input.scalars import Exact, is_symbolic
from .._results.values import PartyMatrix, PartyValues, per_pair, per_party
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.runner import Runner
from . import _dedekind, _divisor, _hexagon, _lags

_DEDEKIND_SUMS = 2 * 10**6


def period(p: Any) -> int:
    """L, the least common denominator of the shares. The excess repeats after L house sizes.

    >>> ea.period((2, 2, 1)), ea.period(["50%", "30%", "20%"]), ea.period([400, 600])
    (5, 10, 5)
    """
    return sum(coprime(read_rational_shares(p).p))


def bias(cycle: Cycle, runner: Runner) -> list[Exact]:
    """By the quickest exact route."""
    if not cycle.quota:
        return _divisor.bias(cycle)
    if not any(cycle.ranks) and 2 * cycle.parameter % cycle.m == 0:  # by reversal, as for γ = 0
        return [cycle.parameter * (mpq(count, cycle.L) - mpq(1, cycle.m)) for count in cycle.v]
    if _dedekind.has_three_party_terms(cycle):
        return [_dedekind.three_party_terms(cycle, i).bias for i in range(3)]
    if cycle.m == 3:
        return _hexagon.bias(cycle)
    from ._swept import quota_means

    return quota_means(cycle, runner, "use limit_bias, the value for generic shares").excess


def _second_moments(cycle: Cycle, runner: Runner, pairs: list[tuple[int, int]]) -> list[mpq]:
    instead = "use limit_variance and limit_covariance, the values for generic shares"
    if cycle.quota:
        from ._swept import quota_means

        mean, products, _ = quota_means(cycle, runner, instead, pairs)
        return [x - mean[i] * mean[j] for (i, j), x in zip(pairs, products)]
    sums = cycle.m**2 * (cycle.m - 1) // 2
    runner.allow(sums, _DEDEKIND_SUMS, f"{cycle.m} parties need {{}} Dedekind sums", instead)
    matrix = _lags.covariance(cycle, runner)
    return [matrix[i][j] for i, j in pairs]


def mean_squares(cycle: Cycle, runner: Runner) -> list[mpq]:
    """E Δ_i²."""
    diagonal = [(i, i) for i in range(cycle.m)]
    if cycle.quota:
        from ._swept import quota_means

        return quota_means(cycle, runner, "use limit_mean", diagonal).products
    variances = _second_moments(cycle, runner, diagonal)
    return [x + mean**2 for x, mean in zip(variances, _divisor.bias(cycle))]


def period_bias(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> PartyValues:
    """Each party's exact mean seat excess over one late period (Problem 11.5).

    Parameters
    ----------
    p
        Whole vote counts, or rational shares that sum to 1. A float such as ``2/5`` is read
        as the fraction that you wrote, and refused if that is not evident.
    method, beta, gamma
        Exactly one. ``"droop"`` is the unrounded quota V/(N + 1), which is ``gamma=1``.
        β and γ may be SymPy constants or symbols; a symbol gives a step function.
    ties
        As in ``apportion``. The lottery weights each tied outcome equally.
    budget
        The longest period to sweep. The default is 10^9 for up to 25 parties and 2.5·10^10 / m
        for more; past it the call raises ``TooLargeError`` at once.
    executor
        A ``concurrent.futures`` executor for the sweep. The default is a thread per core.

    Divisor methods cost O(m²) gcds for any L. Quota methods cost O(log L) for up to three
    parties, nothing if 2γ is a multiple of m and lots settle ties,
    and otherwise a sweep of O(L m log² m).

    >>> ea.period_bias(p=(2/5, 2/5, 1/5), gamma=1)
    (1/30, 1/30, -1/15)
    >>> ea.period_bias((3, 1), method="huntington-hill")
    (-1/8, 1/8)
    >>> import sympy
    >>> ea.period_bias((2, 1), beta=sympy.Symbol("beta"))[0]
    ceiling(beta)/6 + floor(beta)/6 - 1/6
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties, symbols=True)
    runner = Runner(budget, executor)
    if not is_symbolic(cycle.parameter):
        values = bias(cycle, runner)
    elif cycle.quota:
        from ._steps import symbolic_quota_bias

        values = symbolic_quota_bias(replace(cycle, parameter=mpq(0)), cycle.parameter, runner)
    else:
        values = _divisor.symbolic_bias(cycle)
    return per_party(shares, values, "period bias", rule.label)


def period_variance(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> PartyValues:
    """The variance of each party's excess over one late period and the lottery.

    The arguments are those of ``period_bias``, and the cost is that of ``period_covariance``.

    >>> ea.period_variance((2, 2, 1), gamma=1)
    (101/900, 101/900, 26/225)
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    values = _second_moments(cycle, Runner(budget, executor), [(i, i) for i in range(cycle.m)])
    return per_party(shares, values, "period variance", rule.label)


def period_covariance(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> PartyMatrix:
    """The covariances of the excesses over one late period and the lottery.

    The arguments are those of ``period_bias``. Divisor methods cost O(m³ log L), by Dedekind
    sums. Quota methods need a sweep of O(L m²).

    >>> ea.period_covariance({"A": 5, "B": 3, "C": 2}, method="danish")
    Period covariance, Danish
    party        A        B        C
    A       23/200  -11/200    -3/50
    B      -11/200   33/400  -11/400
    C        -3/50  -11/400     7/80
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    parties = range(cycle.m)
    pairs = list(combinations_with_replacement(parties, 2))
    values = dict(zip(pairs, _second_moments(cycle, Runner(budget, executor), pairs)))
    rows = [[values[min(i, j), max(i, j)] for j in parties] for i in parties]
    return per_pair(shares, rows, "period covariance", rule.label)
