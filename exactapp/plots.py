"""Matplotlib figures. Each call draws on ``ax``, or on a new figure, and returns the axes.

The values are computed exactly, and become floats only to be drawn. The other arguments are
those of the call that computes them, such as ``period_bias``.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from gmpy2 import mpq

from ._allocation.measures import subject
from ._errors import InputError, TooLargeError, optional
from ._houses.running import running_mean as _running_mean
from ._input.parties import Shares, labels, read_rational_shares, read_weights
from ._input.scalars import read_int
from ._limits.generic import limit_bias, limit_distribution
from ._limits.joint import floats
from ._results.values import PartyValues
from ._sweep import blocks
from ._sweep.cycle import read_cycle
from .methods._base import Family, centre
from .methods._names import resolve, resolve_rational
from .periodicity import period_bias, period_bias_steps, period_distribution

__all__ = ["bias_by_parameter", "bias_by_size", "excess", "law", "running_mean", "ternary"]

_MOST_POINTS = 5_000
_FINEST_MAP = 300
_MOST_NAMES = 12


def _plain(text: str) -> str:
    """Matplotlib reads text between dollar signs as mathematics."""
    return text.replace("$", r"\$")


def _axes(ax: Any, title: str, x: str = "", y: str = "") -> Any:
    if ax is None:
        ax = optional("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    ax.set(title=_plain(title), xlabel=_plain(x), ylabel=_plain(y))
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _names(shares: Shares) -> list[str]:
    return [_plain(labels(shares.names, shares.size)[i]) for i in shares.active]


def _again(shares: Shares) -> PartyValues:
    """Shares that were read, as input for another call."""
    return PartyValues(shares.spread(shares.p), shares.names)


def _legend(ax: Any, handles: list[Any], names: list[str]) -> Any:
    ax.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    if len(names) <= _MOST_NAMES:
        ax.legend(
            handles, names, frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1)
        )
    return ax


def excess(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    ax: Any = None,
) -> Any:
    """Each party's excess over one late period of at most 5,000 house sizes, with its mean dashed.

    Hollow points are means over a tie.

    >>> ea.plots.excess((5, 3, 2), method="droop").get_ylabel()
    'seat excess'
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    if cycle.L > _MOST_POINTS:
        raise TooLargeError(
            f"this plot is limited to a period of {_MOST_POINTS:,}; use plots.running_mean"
        )
    ax = _axes(ax, f"One period, {rule.label}", f"house size N, modulo {cycle.L}", "seat excess")
    states = list(blocks.states(cycle, 1, cycle.L + 1))
    means = [state.expected() for state in states]
    houses, lines = np.arange(1, cycle.L + 1), []
    for i in range(cycle.m):
        tied = np.array([i in state.tied for state in states])
        values = floats(row[i] for row in means)
        size = 5 if cycle.L <= 60 else 2
        lines += ax.plot(houses, values, "o-", linewidth=0.8, markersize=size)
        colour = lines[-1].get_color()
        ax.plot(
            houses[tied],
            values[tied],
            "o",
            color=colour,
            markerfacecolor="white",
            markersize=size + 1,
        )
        ax.axhline(values.mean(), color=colour, linestyle="--", linewidth=0.8)
    ax.xaxis.get_major_locator().set_params(integer=True)
    return _legend(ax, lines, _names(shares))


def law(
    p: Any,
    of: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    ax: Any = None,
) -> Any:
    """The period law of a party's excess, or of a divergence, over its limit density.

    The atoms are drawn as bars whose areas are their probabilities.

    >>> ea.plots.law((11, 7, 5), 0, method="dhondt").get_ylabel()
    'density'
    """
    shares, rule = read_rational_shares(p), resolve(method, beta, gamma, evident=True)
    limit = limit_distribution(_again(shares), of, rule)
    if not hasattr(limit, "pdf"):
        raise InputError("this has no limit density; choose a party with votes, among two or more")
    atoms = period_distribution(_again(shares), of, rule, ties=ties, budget=budget)
    values, (low, high) = list(atoms), limit.support
    grid = min((b - a for a, b in pairwise(values)), default=mpq(1, 10))
    step = grid * max(1, round((high - low) / grid / 50))  # whole grid steps, so no false ripples
    bars: dict[int, mpq] = {}
    for value, weight in atoms.items():
        k = int((value - values[0] + grid / 2) // step)
        bars[k] = bars.get(k, 0) + weight / step
    ax = _axes(ax, f"Period law and limit law, {rule.label}", subject(shares, of), "density")
    lefts = floats(values[0] - grid / 2 + k * step for k in bars)
    ax.bar(
        lefts,
        floats(bars.values()),
        float(step),
        align="edge",
        color="#a6c8e4",
        edgecolor="white",
        linewidth=0.4,
        label="period",
    )
    points = [low + (high - low) * mpq(k, 400) for k in range(-8, 409)]
    ax.plot(floats(points), floats(map(limit.pdf, points)), color="black", label="limit")
    ax.legend(frameon=False)
    return ax


def bias_by_size(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    ax: Any = None,
) -> Any:
    """Each party's period bias against its share, with the line of the limit bias.

    Call it again with the same ``ax`` to add another method.

    >>> ax = ea.plots.bias_by_size((5, 3, 2), method="danish")
    >>> ea.plots.bias_by_size((5, 3, 2), method="droop", ax=ax).get_xlabel()
    'share of the votes'
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    bias = period_bias(shares.p, rule, ties=ties, budget=budget)
    first = ax is None or not ax.lines
    ax = _axes(
        ax, "Period bias (points) and limit bias (lines)", "share of the votes", "bias in seats"
    )
    ends = [mpq(0), min(max(shares.p) * mpq(11, 10), mpq(1))]
    line = floats(centre(rule._family(), cycle.m, x) for x in ends)
    colour = ax.plot(floats(ends), line, linewidth=1, label=_plain(rule.label))[0].get_color()
    ax.plot(floats(shares.p), floats(bias), "o", color=colour, markersize=5)
    if first:
        ax.margins(x=0.1)
        ax.axhline(0, color="0.8", linewidth=0.8, zorder=0)
    if first and shares.names and cycle.m <= _MOST_NAMES:
        for name, point in zip(_names(shares), zip(floats(shares.p), floats(bias))):
            ax.annotate(
                name, point, (-3, 5), textcoords="offset points", fontsize="small", ha="right"
            )
    ax.legend(frameon=False, fontsize="small")
    return ax


def bias_by_parameter(
    p: Any,
    parameter: str = "beta",
    low: Any = 0,
    high: Any = 1,
    *,
    ties: str = "lottery",
    budget: Any = None,
    ax: Any = None,
) -> Any:
    """The period bias as steps in ``"beta"`` or ``"gamma"``, with the limit bias dashed.

    Dots mark the values at the breakpoints, where parties tie.

    >>> ea.plots.bias_by_parameter((7, 3, 1), "gamma", -1, 2).get_xlabel()
    'γ'
    """
    shares = read_rational_shares(p)
    steps = period_bias_steps(shares.p, parameter, low, high, ties=ties, budget=budget)
    quota, ends = parameter == "gamma", [steps.low, steps.high]
    ax = _axes(
        ax, "Period bias (steps) and limit bias (dashed)", "γ" if quota else "β", "bias in seats"
    )
    edges, lines = floats([steps.low, *steps.breakpoints, steps.high]), []
    for i, share in enumerate(shares.p):
        limit = floats(centre(Family(quota, x), shares.m, share) for x in ends)
        colour = ax.plot(floats(ends), limit, "--", linewidth=0.8)[0].get_color()
        heights = floats(bias[i] for bias in steps.between)
        lines.append(ax.hlines(heights, edges[:-1], edges[1:], color=colour, linewidth=1.8))
        ax.plot(edges[1:-1], floats(bias[i] for bias in steps.at), ".", color=colour)
    return _legend(ax, lines, _names(shares))


def running_mean(
    votes: Any,
    up_to: int,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    ax: Any = None,
) -> Any:
    """The mean excess over N = 1, ..., N0 against N0, with the limit for generic shares dashed.

    >>> from sympy import sqrt
    >>> ea.plots.running_mean([sqrt(2) - 1, 2 - sqrt(2)], 100, method="dhondt").get_xscale()
    'log'
    """
    rule, weights = resolve_rational(method, beta, gamma), read_weights(votes)
    shares = Shares.of(weights.values, weights.names)
    limits = floats(limit_bias(shares.p, rule))
    run = _running_mean(shares.p, up_to, rule, ties=ties)
    sizes = np.unique(np.geomspace(min(run), max(run), 300).round().astype(int))
    means = np.array([floats(run[size]) for size in sizes.tolist()])
    ax = _axes(ax, f"Running mean, {rule.label}", "largest house size", "mean seat excess")
    lines = ax.plot(sizes, means, linewidth=1)
    for line, limit in zip(lines, limits):
        ax.axhline(limit, color=line.get_color(), linestyle="--", linewidth=0.8)
    ax.set_xscale("log")
    return _legend(ax, lines, _names(shares))


def ternary(
    denominator: int,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    ax: Any = None,
) -> Any:
    """Party 0's period bias minus its limit bias, for all three shares with this denominator.

    Each corner is the point where one party has all the votes. The denominator may be up to 300.

    >>> ea.plots.ternary(12, method="droop").get_title()
    'Shares k/12, Droop (unrounded)'
    """
    rule, n = resolve(method, beta, gamma, evident=True), read_int(denominator, "denominator", 3)
    if n > _FINEST_MAP:
        raise TooLargeError(f"the map is limited to the denominator {_FINEST_MAP}; take a smaller")
    votes = [(a, b, n - a - b) for a in range(1, n - 1) for b in range(1, n - a)]
    gaps = floats(
        period_bias(v, rule, ties=ties)[0] - centre(rule._family(), 3, mpq(v[0], n)) for v in votes
    )
    corners = np.array([[0.5, 3**0.5 / 2], [0, 0], [1, 0]])
    turns = np.pi / 6 + np.arange(6) * np.pi / 3
    hexagon = np.column_stack([np.cos(turns), np.sin(turns)]) / (n * 3**0.5)
    ax = _axes(ax, f"Shares k/{n}, {rule.label}")
    cells = optional("matplotlib.collections", "plot").PolyCollection(
        (np.array(votes) @ corners / n)[:, None] + hexagon, array=gaps, cmap="RdBu_r", linewidths=0
    )
    largest = np.abs(gaps).max() or 1
    cells.set_clim(-largest, largest)
    ax.add_collection(cells)
    ax.fill(*corners.T, fill=False, edgecolor="0.3", linewidth=0.8)
    for i, (x, y) in enumerate(corners):
        ax.text(x, y + (-0.04 if i else 0.03), f"party {i}", ha="center", va="center")
    ax.set(aspect="equal", xlim=(-0.08, 1.08), ylim=(-0.08, 0.95))
    ax.set_axis_off()
    ax.figure.colorbar(cells, ax=ax, shrink=0.75, label="period bias − limit bias of party 0")
    return ax
