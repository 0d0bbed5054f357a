"""A period law over its limit density."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from .._allocation.measures import subject
from .._errors import InputError
from .._houses import house_distribution
from .._input.aliases import Budget, Number, Party, PerParty, TieRule
from .._input.reals import ceiling, enclose, floor
from .._limits import limit_distribution
from .._limits.maxima import MaximumLaw
from .._limits.piecewise import PiecewiseLaw
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.runner import Runner
from ..methods._base import excess_range
from ..methods._names import MethodLike
from ..periodicity import period_distribution
from ..periodicity._swept import probabilities
from ._axes import as_input, axes, floats, legend, read_style
from ._excess import late_houses

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .._allocation.measures import Functional

_BARS = 50
_MOST_LISTED = 20_000  # house sizes
_CURVE_POINTS = 400


class Bars(NamedTuple):
    """A histogram: the chance in each bar, by the bar's left edge."""

    width: mpq
    chances: dict[mpq, mpq]


def _bars_from_atoms(atoms: Mapping[mpq, mpq], span: mpq) -> Bars:
    """Each bar covers equally many points of the atoms' grid, so there are no false ripples."""
    values = list(atoms)
    grid = min((b - a for a, b in pairwise(values)), default=mpq(1, 10))
    width, start = grid * max(1, round(span / grid / _BARS)), values[0] - grid / 2
    chances: dict[mpq, mpq] = defaultdict(mpq)
    for value, chance in atoms.items():
        chances[start + (value - start) // width * width] += chance
    return Bars(width, chances)


def _bars_from_cdf(cycle: Cycle, i: int, runner: Runner) -> Bars:
    """The exact chance of each bar from one sweep, with no list of atoms.

    L Δ_i is a multiple of gcd(v_i, L), and lies in the range of Theorem 3.3 or 3.10.
    """
    L, grid = cycle.L, gcd(cycle.v[i], cycle.L)
    low, high = (x * L / grid for x in excess_range(cycle.family, cycle.m, mpq(cycle.v[i], L)))
    points = ceiling((high - low) / _BARS)
    tops = [grid * k for k in range(ceiling(low) - 1, floor(high) + points, points)]
    below = probabilities(cycle, runner, [(i, top) for top in tops], "use limit_distribution")
    chances = {mpq(2 * top + grid, 2 * L): b - a for top, (a, b) in zip(tops, pairwise(below))}
    return Bars(mpq(grid * points, L), chances)


def law(
    p: PerParty,
    of: Party | Functional,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    ties: TieRule = "lottery",
    budget: Budget | None = None,
    ax: Axes | None = None,
    **style: object,
) -> Axes:
    """The period law of a party's excess, or of a divergence, over its limit density.

    The areas of the bars are exact probabilities. For a divergence they cover only the first
    20,000 house sizes of a longer period, as the legend says, unless ``budget`` allows it all.

    >>> ea.plots.law((11, 7, 5), 0, method="dhondt").get_ylabel()
    'density'
    """
    given = read_style(style, "patches.Rectangle")
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    limit = limit_distribution(as_input(shares), of, rule)
    if not isinstance(limit, PiecewiseLaw | MaximumLaw):
        raise InputError("this has no limit density; choose a party with votes, among two or more")
    low, high = (enclose(end, 64)[0] for end in limit.support)
    party, source = None if callable(of) else shares.find(of), "period"
    if party is not None and cycle.L > _MOST_LISTED:
        bars = _bars_from_cdf(cycle, party, Runner(budget))
    elif cycle.L > _MOST_LISTED and budget is None:
        late_rule, sizes = late_houses(cycle, rule, _MOST_LISTED)
        atoms = house_distribution(as_input(shares), sizes, of, late_rule, ties=ties)
        bars, source = _bars_from_atoms(atoms, high - low), f"{_MOST_LISTED:,} late house sizes"
    else:
        atoms = period_distribution(as_input(shares), of, rule, ties=ties, budget=budget)
        bars = _bars_from_atoms(atoms, high - low)

    ax = axes(ax, f"Period law and limit law, {rule.label}", subject(shares, of), "density")
    look = {"facecolor": given.pop("color", "#a6c8e4"), "edgecolor": "white", "linewidth": 0.4}
    heights = floats(chance / bars.width for chance in bars.chances.values())
    drawn = ax.bar(floats(bars.chances), heights, float(bars.width), align="edge", **look | given)
    points = [low + (high - low) * mpq(k, _CURVE_POINTS) for k in range(-8, _CURVE_POINTS + 9)]
    (curve,) = ax.plot(floats(points), floats(map(limit.pdf, points)), color="black")
    legend(ax, [drawn[0], curve], [str(given.get("label", source)), "limit"], "upper right")
    return ax
