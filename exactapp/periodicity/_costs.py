"""What each route to a period's statistics costs, and where it is refused.

The unit of work is that of ``budget=``: one house size of the compiled sweep for a quota method's
bias. The estimates choose between exact routes and set limits. They decide no value.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from .._sweep.cycle import Cycle
from .._sweep.layout import Layout
from .._sweep.runner import Runner, grouped, sweep_budget
from ._counting import counted_parties

SHORT_PERIOD = 300  # up to here a sweep is quicker than the hexagon's second moments and tails
MOST_COUNTED_PARTIES = 8
MOST_GCDS = 10**9
MOST_BITS = 100_000  # of L, for Euclid's algorithm on sums: 30,000 digits
_SWEEPS_IN_A_LONG_JOB = 200
_CONE = 300_000  # house sizes that take as long as one cone of a count
_PLAIN_SIZE = 3_000  # and as long as one house size in Python
_DIVISOR_SIZE = 15  # and as long as one of a divisor method, whose claims come one by one
_START = 3 * 10**7  # and the part of loading the compiled sweep that one call is charged


def long_budget(m: int) -> int:
    """The default for a count, and for all the biases of a step function: a few minutes."""
    return _SWEEPS_IN_A_LONG_JOB * sweep_budget(m)


def at_least(runner: Runner, default: int) -> Runner:
    """For a limit that ``budget=`` can raise but not lower, as it counts something else too."""
    return Runner(max(runner.budget or 0, default), runner.executor)


def allow_at_least(runner: Runner, size: int, default: int, what: str, instead: str) -> None:
    if size > default:
        at_least(runner, default).allow(size, default, what, instead)


def allow_digits(cycle: Cycle, runner: Runner, instead: str) -> None:
    """Floor sums keep every round of Euclid's algorithm, so their memory grows as log² L."""
    allow_at_least(runner, cycle.L.bit_length(), MOST_BITS, "the period has {} bits", instead)


def _cones(dimension: int, digits: float) -> float:
    """Roughly the cones of one count. A split makes d cones with (d - 1)/d of the digits each.

    The two offsets are fitted to random votes. Each set of parties may also need a count of ties.
    """
    ties = 2**dimension / 4
    if dimension < 2:
        return ties
    growth = math.log(dimension) / math.log(dimension / (dimension - 1))
    return ties + ((digits + dimension - 1) / (dimension + 0.2)) ** growth


def _orthant(cycle: Cycle, i: int) -> tuple[int, float]:
    """The dimension of party i's cube, and the cones of one of its orthants."""
    dimension = cycle.m - cycle.v.count(cycle.v[i])
    return dimension, _cones(dimension, math.log10(cycle.L if cycle.quota else cycle.v[i]))


def count_cost(cycle: Cycle) -> int | None:
    """The work of the bias by counting lattice points, or None if the parties are too many."""
    if cycle.m > MOST_COUNTED_PARTIES:
        return None
    return _CONE * math.ceil(sum(_orthant(cycle, i)[1] for i in counted_parties(cycle)))


def sweep_cost(cycle: Cycle, weight: int = 1) -> int:
    return min(_PLAIN_SIZE * cycle.L, weight * cycle.L + _START)


def bias_route(cycle: Cycle, runner: Runner, instead: str) -> Runner | None:
    return _route(cycle, runner, count_cost(cycle), 1, instead)


def covariance_route(cycle: Cycle, runner: Runner, instead: str) -> Runner | None:
    """Each party's orthant is expanded once for each product of two coordinates."""
    if cycle.m > MOST_COUNTED_PARTIES:
        return runner
    orthants = (_orthant(cycle, i) for i in range(cycle.m))
    count = sum((1 + math.comb(d + 1, 2)) * cones for d, cones in orthants)
    return _route(cycle, runner, _CONE * math.ceil(count), (cycle.m + 1) // 2, instead)


def cdf_route(cycle: Cycle, runner: Runner, parties: Iterable[int], instead: str) -> Runner | None:
    """For one point in the law of each of these parties. A simplex has d + 1 orthants. A quota
    method needs one simplex at m roots of unity, and a divisor method two at one root."""
    if cycle.m > MOST_COUNTED_PARTIES:
        return runner
    count = sum(2 * (d + 1) * cones for d, cones in (_orthant(cycle, i) for i in parties))
    weight = 1 if cycle.quota else _DIVISOR_SIZE
    return _route(cycle, runner, _CONE * math.ceil(count), weight, instead)


def _route(
    cycle: Cycle, runner: Runner, count: int | None, weight: int, instead: str
) -> Runner | None:
    """The runner for a sweep, or None if a count is cheaper. The call goes ahead if either route
    is within the budget. A house size of this sweep takes as long as ``weight`` of a bias."""
    if count is None:
        return runner
    sizes, most = -(-count // weight), long_budget(cycle.m) // weight
    if sizes < cycle.L:
        what = f"the period has L = {grouped(cycle.L)} house sizes, and counting its lattice points"
        runner.allow(sizes, most, what + " is as much work as a sweep of {}", instead)
    else:
        runner.allow_period(cycle.L, most, instead)
    sweep = sweep_cost(cycle, weight if Layout(cycle).fits else _PLAIN_SIZE)
    return None if count < sweep else Runner(math.inf, runner.executor)
