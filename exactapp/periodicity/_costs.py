"""What each route to a period's moments costs, and where it is refused.

The unit of work is that of ``budget=``: one house size of the compiled sweep. The estimates choose
between exact routes and set limits. They decide no value.
"""

from __future__ import annotations

import math

from .._sweep.cycle import Cycle
from .._sweep.runner import Runner, sweep_budget
from ._counting import counted_parties

SHORT_PERIOD = 300  # up to here a sweep is quicker than the hexagon's second moments and tails
MOST_COUNTED_PARTIES = 8
MOST_GCDS = 10**9
MOST_BITS = 100_000  # of L, for Euclid's algorithm on sums: 30,000 digits
_SWEEPS_IN_A_LONG_JOB = 200
_CONE = 300_000  # house sizes that take as long as one cone of a count
_PLAIN_SIZE = 3_000  # and as long as one house size in Python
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


def count_cost(cycle: Cycle) -> int | None:
    """The work of the bias by counting lattice points, or None if the parties are too many."""
    if cycle.m > MOST_COUNTED_PARTIES:
        return None
    dimensions = (cycle.m - cycle.v.count(cycle.v[i]) for i in counted_parties(cycle))
    return _CONE * math.ceil(sum(_cones(d, math.log10(cycle.L)) for d in dimensions))


def sweep_cost(cycle: Cycle) -> int:
    return min(_PLAIN_SIZE * cycle.L, cycle.L + _START)
