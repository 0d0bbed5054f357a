"""An alliance's gain over the house sizes that the user names (Section 8)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from gmpy2 import mpq

from .._allocation.alliance import read_alliance
from .._allocation.contest import Contest, read_bounds
from .._input.aliases import (
    Budget,
    HouseSizes,
    Number,
    Party,
    PerParty,
    QuotaRounding,
    SeatBounds,
    Threshold,
    TieRule,
)
from .._input.containers import reusable
from .._input.reals import ceiling
from .._results.gain import AllianceGain
from .._results.storage.provenance import public_call
from .._sweep.gains import Elections, Gains, alliance_gain
from .._sweep.runner import Runner
from .._sweep.twin import Houses
from ..methods._base import excess_range
from ..methods._names import MethodLike, resolve_rational
from .plan import Stretch, plan, stretch
from .sizes import Sizes

if TYPE_CHECKING:
    from concurrent.futures import Executor


@public_call
def house_alliance(
    votes: PerParty,
    seats: HouseSizes,
    members: Iterable[Party],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    threshold: Threshold | None = None,
    other_votes: Number = 0,
    min_seats: SeatBounds | None = None,
    max_seats: SeatBounds | None = None,
    ties: TieRule = "lottery",
    round_quota: QuotaRounding | None = None,
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> AllianceGain:
    """The exact gain of an alliance over the house sizes in ``seats``: its mean, law and split.

    The alliance competes as one list, and shares its seats among its members by the same method,
    as in ``apportion_alliances``. The elections with and without it draw their lots independently.

    Parameters
    ----------
    members
        The two or more parties of one alliance. A member that has no votes, or is below the
        threshold on its own votes, takes no part and gains 0.
    votes, seats, method, beta, gamma, threshold, other_votes, ties, budget, executor
        As in ``house_bias``.
    min_seats, max_seats
        The bounds hold for each party, so those of the alliance are the sums of its members'.
    round_quota
        It applies among the lists, and again within the alliance.

    Returns
    -------
    AllianceGain
        It has ``.gain``, ``.distribution``, ``.split``, and every party's mean ``.changes``.

    Raises
    ------
    InputError
        If a house cannot be filled, or the alliance cannot share out its seats. Under Adams, Dean
        and Huntington-Hill it may win fewer seats than it has members; ``min_seats=1`` cures that.

    Notes
    -----
    A range of consecutive sizes under a linear or quota method is compiled, and costs at most one
    period.

    Examples
    --------
    >>> votes = {"A": 53, "B": 24, "C": 23}
    >>> result = ea.house_alliance(votes, range(5, 11), ["B", "C"], method="dhondt")
    >>> print(result.gain, result.split, result.distribution[1])
    1/3 (B: 1/3, C: 0) 1/3
    """
    rule = resolve_rational(method, beta, gamma)
    min_seats = reusable(min_seats, "min_seats")  # it is read twice
    rules = (ties, threshold, min_seats, max_seats, round_quota)
    contest = Contest.read(votes, rule, *rules, other_votes=other_votes)
    houses, sizes, runner = Houses(contest), Sizes.read(seats), Runner(budget, executor)
    positions, inside, top = read_alliance(contest.shares, members)
    setting, late = f"{rule.label}, {sizes}", stretch(houses)
    if len(inside) < 2:
        plan(houses, late, sizes, runner)  # which refuses a size that cannot be filled
        return alliance_gain(None, contest.shares, positions, "house", setting)
    minima = read_bounds(min_seats, contest.names, len(contest.cast), "min_seats")
    low = [minima[i] or 0 for i in contest.active]  # without the seats that the method guarantees
    merged, inner = _among(contest, top, low), _among(contest, [[k] for k in inside], low)
    g, cycles = top.index(inside), None
    if late and (lists := stretch(merged)) and (within := stretch(inner)):
        late = late.within(lists.start, lists.stop).within(*_with_seats(lists, g, within))
        cycles = Elections(lists.cycle, within.cycle)
    sweep = plan(houses, late if cycles else None, sizes, runner)
    means = sweep.means(Gains(top, g, cycles, Elections(merged, inner)))
    return alliance_gain(means, contest.shares, positions, "house", setting)


def _among(contest: Contest, groups: list[list[int]], low: list[int]) -> Houses:
    """The election among these groups of active parties, each with the sums of their bounds."""
    lists = contest.among([[contest.active[k] for k in group] for group in groups])
    minima = [sum(low[k] for k in group) for group in groups]
    caps = [[contest.high[k] for k in group] for group in groups]
    maxima = [None if None in group else sum(filter(None, group)) for group in caps]
    rules = (contest.ties, None, minima, maxima, contest.round_quota)
    return Houses(Contest(lists.cast, lists.names, contest.method, *rules, blur=lists._blur))


def _with_seats(lists: Stretch, g: int, within: Stretch) -> tuple[int, int | None]:
    """The sizes at which Theorem 3.3 or 3.10 keeps the seats of list g ``within`` a stretch."""
    cycle = lists.cycle
    share = mpq(cycle.v[g], cycle.L)
    below, above = excess_range(cycle.family, cycle.m, share)
    stop = None if within.stop is None else ceiling((within.stop - above) / share)
    return ceiling((within.start - below) / share), stop
