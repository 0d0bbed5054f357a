"""The plain twin of the compiled engine: allocations at many house sizes, in big integers.

It serves small jobs, the methods and rules that have no period, and whatever does not fit
machine integers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import heapify, heappop, heapreplace
from itertools import islice
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from .._allocation.award import Award
from .._allocation.branching import Branching
from .._allocation.contest import Contest
from .._input.parties import coprime
from .._input.reals import floor
from .._input.scalars import Exact, is_sympy
from ..methods._base import Claim, Quota
from .cycle import Cycle

T = TypeVar("T")

_BITS = 96  # of an irrational share


class Houses:
    """The real allocations of a contest. As in a ``Cycle``, the shares are v_i / L."""

    def __init__(self, contest: Contest) -> None:
        self.contest, self.m = contest, len(contest.votes)
        self.rational = not any(map(is_sympy, contest.votes))
        self.v: Sequence[Exact] = coprime(contest.votes) if self.rational else contest.shares.p
        self.L: int = sum(self.v) if self.rational else 1


Source: TypeAlias = Cycle | Houses
Outcome: TypeAlias = Award | Branching


def awards(source: Source, sizes: Sequence[int]) -> Iterator[Outcome]:
    """The seats and the tie at each of these house sizes, which must increase."""
    if isinstance(source, Cycle):
        return cycle_awards(source, sizes)
    if isinstance(source.contest.method, Quota):
        return _quota_houses(source, sizes)
    walk = _sequential_houses if source.contest.sequential else _divisor_houses
    return walk(source.contest, sizes)


def cycle_awards(cycle: Cycle, sizes: Sequence[int]) -> Iterator[Award]:
    """The same for a cycle, where the sizes may be negative and every tie is one lot."""
    return (_quota_cycle if cycle.quota else _divisor_cycle)(cycle, sizes)


def _serve(
    claim: Claim,
    votes: Sequence[Exact],
    ranks: Sequence[int],
    high: Sequence[int | None],
    first: Sequence[int],
    size: int,
) -> Iterator[Award]:
    """A divisor method's awards from this house size on, given ``first`` seats of a smaller one.

    The claims are served in order of time (Appendix A), and those of one time are a tie.
    Parties in the same position claim as one, which spares comparing equal irrationals.
    """
    held, alike = list(first), defaultdict(list)
    for i, position in enumerate(zip(votes, held, high)):
        if held[i] != high[i]:
            alike[position].append(i)
    queue = [(claim(same[0], held[same[0]] + 1), same) for same in alike.values()]
    heapify(queue)
    filled = sum(held)
    while queue:
        time = queue[0][0]
        group: list[int] = []
        while not group or (queue and queue[0][0] == time):
            same = queue[0][1]
            group += same
            for i in same:
                held[i] += 1
            if held[i] == high[i]:
                heappop(queue)
            else:
                heapreplace(queue, (claim(i, held[i] + 1), same))
        filled += len(group)
        if filled < size:
            continue
        if len(group) > 1:
            group.sort()
            before = list(held)
            for i in group:
                before[i] -= 1
            for extra in range(max(1, size - filled + len(group)), len(group)):
                yield Award(before, group, extra).by_priority(ranks)
        yield Award(tuple(held))


def _along(walk_from: Callable[[int], Iterator[T]], sizes: Sequence[int], far: int) -> Iterator[T]:
    """Walk from each size to the next, or start afresh if that is ``far``."""
    walk: Iterator[T] | None = None
    reached = 0
    for size in sizes:
        if walk is None or size - reached > far:
            walk, reached = walk_from(size), size - 1
        skipped, reached = size - reached - 1, size
        yield next(islice(walk, skipped, None) if skipped else walk)


def _divisor_cycle(cycle: Cycle, sizes: Sequence[int]) -> Iterator[Award]:
    v, L, m = cycle.v, cycle.L, cycle.m
    a, b = int(cycle.parameter.numerator), int(cycle.parameter.denominator)
    fine = max(v) ** 2

    def claim(i: int, n: int) -> int:
        """Unequal fractions over v_i and v_j differ by 1/fine, so rounding keeps their order."""
        return (b * (n - 1) + a) * fine // v[i]

    def walk_from(size: int) -> Iterator[Award]:
        """Party i has ceil(t p_i - β) claims before t = N + m(β - 1): under N in all."""
        time = b * (size - m) + m * a
        first = [-((a * L - time * count) // (b * L)) for count in v]
        return _serve(claim, v, cycle.ranks, [None] * m, first, size)

    return _along(walk_from, sizes, min(m, 32))


def _divisor_houses(contest: Contest, sizes: Sequence[int]) -> Iterator[Award]:
    def walk_from(size: int) -> Iterator[Award]:
        yield (first := contest.award(size))
        claim = contest.method._claims(contest.votes, size + 1)
        yield from _serve(claim, contest.votes, contest.ranks, contest.high, first.sure, size + 1)

    return _along(walk_from, sizes, 8 * len(contest.votes))


def _sequential_houses(contest: Contest, sizes: Sequence[int]) -> Iterator[Outcome]:
    """A fresh start looks back to the last whole quota of the smallest party."""
    return _along(contest.walk, sizes, max(floor(1 / p) for p in contest.shares.p))


def _largest_remainders(quotas: Sequence[int], unit: int, seats: int) -> tuple[Award, int]:
    """The seats for the quotas q_i / unit, and the time of the first claim that is not sure.

    Party i claims seat n at the time n unit - q_i (Appendix B), for every integer n.
    """
    remainders = sorted([q % unit for q in quotas], reverse=True)
    to_all, left = divmod(seats - (sum(quotas) - sum(remainders)) // unit, len(quotas))
    cut = remainders[left]
    time = (to_all + 1) * unit - cut
    sure = [(q + time - 1) // unit for q in quotas]
    if not left or remainders[left - 1] > cut:
        return Award(sure), time
    tied = [i for i, q in enumerate(quotas) if q % unit == cut]
    return Award(sure, tied, left - remainders.index(cut)), time


def _quota_cycle(cycle: Cycle, sizes: Sequence[int]) -> Iterator[Award]:
    v, ranks = cycle.v, cycle.ranks
    a, b = int(cycle.parameter.numerator), int(cycle.parameter.denominator)
    unit = b * cycle.L
    for size in sizes:
        scale = b * size + a
        yield _largest_remainders([scale * x for x in v], unit, size)[0].by_priority(ranks)


def _quota_houses(houses: Houses, sizes: Sequence[int]) -> Iterator[Award]:
    """Largest remainders, if that answer can be proved right; otherwise ask the allocator.

    The parties that the allocator last left at a bound are presumed to stay there.
    """
    contest = houses.contest
    solve = _exact_quotas(houses) if houses.rational else _rounded_quotas(contest)
    low, high, smallest = contest.low, contest.high, contest.smallest_house
    capped = [(i, most) for i, most in enumerate(high) if most is not None]
    pinned: dict[int, int] = {}
    for size in sizes:
        award = solve(size, pinned) if size >= smallest else None
        if (
            award is not None
            and min(map(int.__sub__, award.sure, low)) >= 0
            and not (capped and any(award.sure[i] + (i in award.tied) > x for i, x in capped))
        ):
            yield award.by_priority(contest.ranks)
        else:
            yield (award := contest.award(size))
            pinned = {i: int(s) for i, s in enumerate(award.sure) if s in (low[i], high[i])}


_Solver: TypeAlias = Callable[[int, dict[int, int]], Award | None]


def _exact_quotas(houses: Houses) -> _Solver:
    contest, v = houses.contest, houses.v
    low, high, gamma = contest.low, contest.high, contest.method._family().parameter

    def solve(size: int, pinned: dict[int, int]) -> Award | None:
        shift = contest._method_at(size)._family().parameter if contest.round_quota else gamma
        a, b = int(shift.numerator), int(shift.denominator)
        quotas, unit = [(b * size + a) * x for x in v], b * houses.L
        if not 0 < len(pinned) < houses.m:
            return _largest_remainders(quotas, unit, size)[0]
        free = [i for i in range(houses.m) if i not in pinned]
        left = size - sum(pinned.values())
        award, time = _largest_remainders([quotas[i] for i in free], unit, left)
        for i, s in pinned.items():  # the min-max inequality, strictly, so that i is not tied
            if s != low[i] and s * unit - quotas[i] >= time:
                return None
            if s != high[i] and (s + 1) * unit - quotas[i] <= time:
                return None
        sure = pinned | dict(zip(free, award.sure))
        return Award([sure[i] for i in range(houses.m)], [free[k] for k in award.tied], award.extra)

    return solve


def _rounded_quotas(contest: Contest) -> _Solver:
    """For irrational shares. They are rounded down, so each quota is short by under ``slack``.

    A gap of that size proves the order of two claims, and equal votes prove a tie.
    """
    gamma = mpq(contest.method._family().parameter)
    a, b = int(gamma.numerator), int(gamma.denominator)
    weights, unit = [floor(p * 2**_BITS) for p in contest.shares.p], b * 2**_BITS

    def solve(size: int, pinned: dict[int, int]) -> Award | None:
        slack = b * size + a
        quotas = [slack * w for w in weights]
        award, time = _largest_remainders(quotas, unit, size)
        for q in quotas:
            lead = (q + time) % unit  # how long before the cut the party has a claim
            if 0 < lead < slack or lead > unit - slack:
                return None
        at_cut = award.tied
        return award if not at_cut or len({contest.votes[i] for i in at_cut}) == 1 else None

    return solve
