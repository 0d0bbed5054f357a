"""Laws, probabilities and means of functionals over one period (Problem 11.6)."""

from __future__ import annotations

from collections import defaultdict
from math import comb
from typing import Any

from gmpy2 import mpq

from .. import functionals
from .._allocation.measures import Measure, Own, read_measure, subject
from .._input.scalars import Exact, add
from .._results.laws import DiscreteLaw, JointDiscreteLaw
from .._results.values import title
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.runner import Runner, python_budget
from ._moments import bias, mean_squares

MAX_LAW = 10**6  # house sizes
_MAX_ROOTS = 20_000  # house sizes, when each gives a SymPy square root
_CHUNK = 2**12


def _party_chunk(cycle: Cycle, i: int, start: int, stop: int) -> dict[int, Any]:
    """The weight of each value of L times the excess."""
    from .._sweep.blocks import scaled_states

    law: dict[int, Any] = defaultdict(int)
    for excess, tied, extra in scaled_states(cycle, start, stop):
        if i in tied:
            law[excess[i] + cycle.L] += mpq(extra, len(tied))
            law[excess[i]] -= mpq(extra, len(tied))
        law[excess[i]] += 1
    return law


def _joint_chunk(cycle: Cycle, start: int, stop: int) -> dict[tuple[mpq, ...], mpq]:
    """No vector occurs twice in a period, since it determines N mod L."""
    from .._sweep.blocks import states

    return {
        tuple(excess): mpq(1, state.ways)
        for state in states(cycle, start, stop)
        for excess in state.outcomes()
    }


def _measure_chunk(
    cycle: Cycle, measure: Measure, mean: bool, start: int, stop: int
) -> dict[Any, Any]:
    """The measure's law, or only its total, over these house sizes."""
    from .._sweep.blocks import states

    p = [mpq(count, cycle.L) for count in cycle.v]
    if mean:
        return {None: add(measure._mean(state, p) for state in states(cycle, start, stop))}
    law: dict[Exact, mpq] = defaultdict(mpq)
    for state in states(cycle, start, stop):
        for value, weight in measure._law(state, p).items():
            law[value] += weight
    return law


def _outcomes_chunk(cycle: Cycle, start: int, stop: int) -> dict[None, int]:
    from .._sweep.blocks import block, tally

    _, _, size, extra = block(cycle, start, stop)
    return {None: sum(comb(*tie) * count for tie, count in tally(size, extra))}


def _allow(
    cycle: Cycle, runner: Runner, measure: Measure | None, most: int, listing: bool, instead: str
) -> None:
    """Refuse before any work if the period, or the tied outcomes to be listed, are too many."""
    most = min(most, _MAX_ROOTS) if measure is functionals.gallagher else most
    runner.allow_period(cycle.L, most, instead)
    if listing:
        count = int(runner.total(_outcomes_chunk, (cycle,), cycle.L, 16 * _CHUNK, False)[None])
        runner.allow(count, most, "with its ties the period has {} outcomes", instead)


def _measure_sums(cycle: Cycle, runner: Runner, measure: Measure, mean: bool) -> dict[Any, Any]:
    return runner.total(_measure_chunk, (cycle, measure, mean), cycle.L, _CHUNK, False)


def period_distribution(
    p: Any,
    of: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> Any:
    """The exact law over one late period and the lottery, as a mapping to probabilities.

    ``of`` is a party (a name or 0-based position), a member of ``functionals``, a function
    ``f(excess, p)`` that returns exact numbers, or None for the whole vector. The other
    arguments are those of ``period_bias``.

    A law can have about L atoms, so a period over 10^6 is refused unless ``budget`` allows it.
    ``period_cdf``, ``period_quota_violation`` and the moments need no list of atoms.

    >>> law = ea.period_distribution((2, 2, 1), 2, gamma=1)
    >>> print(law["-2/5"], law.mean, law.cdf(0), law.quantile("1/2"))
    1/5 -1/15 2/3 0
    >>> print(ea.period_distribution((2, 2, 1), ea.functionals.max_excess, gamma=1).mean)
    8/25
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, L = Runner(budget, executor), cycle.L
    caption = title(f"period law of {subject(shares, of)}", rule.label)
    measure = read_measure(of, shares)
    party = None if of is None or measure else shares.find(of)
    if of is not None and not measure and party is None:
        return DiscreteLaw({mpq(0): mpq(1)}, caption)
    instead = (
        "use what needs no list of atoms: period_cdf, period_quota_violation, period_bias, "
        "period_variance, period_mean or limit_distribution"
    )
    listing = of is None or isinstance(measure, Own)
    _allow(cycle, runner, measure, min(MAX_LAW, python_budget(cycle.m)), listing, instead)
    if of is None:
        counts = runner.total(_joint_chunk, (cycle,), L, _CHUNK, False)
        atoms = {tuple(shares.spread(x)): count / L for x, count in counts.items()}
        return JointDiscreteLaw(atoms, shares.names, caption)
    if measure:
        counts = _measure_sums(cycle, runner, measure, False)
        return DiscreteLaw({x: count / L for x, count in counts.items()}, caption)
    counts = runner.total(_party_chunk, (cycle, party), L, _CHUNK, False)
    return DiscreteLaw({mpq(x, L): counts[x] / L for x in sorted(counts)}, caption)


def period_mean(
    p: Any,
    of: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> Exact:
    """The exact mean of a functional, or of a party's excess, over a period and the lottery.

    A functional is averaged over the tied outcomes, not taken of the mean seats. The arguments
    are those of ``period_distribution``. ``sainte_lague`` and ``least_squares`` come from the
    moments, and ``jefferson`` and ``adams`` are (m - 1)/2 under their own methods. Anything
    else visits each house size in Python, with a default budget of 10^7 / m.

    >>> print(ea.period_mean((5, 3, 2), ea.functionals.sainte_lague, method="webster"))
    14/15
    >>> print(ea.period_mean((5, 3, 2), lambda excess, p: excess[0] > excess[2], beta=1))
    11/15
    """
    shares, cycle, _ = read_cycle(p, method, beta, gamma, ties)
    runner, measure = Runner(budget, executor), read_measure(of, shares)
    if measure is None:
        party = shares.find(of)
        return mpq(0) if party is None else bias(cycle, runner)[party]
    if measure is functionals.least_squares:
        return add(mean_squares(cycle, runner))
    if measure is functionals.sainte_lague:
        return add(x / share for x, share in zip(mean_squares(cycle, runner), shares.p))
    if measure._is_optimal(cycle.family):
        return mpq(cycle.m - 1, 2)
    instead = "use limit_mean, the value for generic shares"
    _allow(cycle, runner, measure, python_budget(cycle.m), isinstance(measure, Own), instead)
    return add([_measure_sums(cycle, runner, measure, True)[None] / cycle.L])
