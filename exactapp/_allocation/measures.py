"""Measures of fit over the outcomes of a tie, without listing the outcomes where possible."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import comb
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, shown
from .._input.parties import Shares, labels, position, read_shares, read_vector
from .._input.reals import by_value, sign
from .._input.scalars import Exact, add, is_symbolic, read_computed, read_number, tidy
from .._results.values import PartyValues
from ..methods._base import Family
from .award import Award
from .result import Allocation

MAX_OUTCOMES = 10**6


class Measure:
    """A number computed from the excess vector. A ``state`` is an award of excesses."""

    name: str
    best_beta: int | None = None  # for a divergence: the β of the method that minimises it

    def _is_optimal(self, family: Family) -> bool:
        """Whether this is the Jefferson divergence under Jefferson, or Adams's under Adams."""
        return not family.quota and family.parameter == self.best_beta

    def _law(self, state: Award, p: Sequence[Exact]) -> dict[Exact, mpq]:
        raise NotImplementedError

    def _mean(self, state: Award, p: Sequence[Exact]) -> Exact:
        return add(value * weight for value, weight in self._law(state, p).items())

    def _sampled(self, excess: Any, p: Any) -> Any:
        """The values for a float array with one excess vector in each row."""
        raise NotImplementedError


class Own(Measure):
    """A user's function f(excess, p). Nothing is known of it, so every outcome is visited."""

    def __init__(self, function: Callable[..., Any], shares: Shares) -> None:
        self.function, self.shares = function, shares
        self.name = getattr(function, "__name__", "f").replace("<lambda>", "f")
        self.p = PartyValues(shares.spread(shares.p), shares.names, "share")

    def _law(self, state: Award, p: Sequence[Exact]) -> dict[Exact, mpq]:
        law: dict[Exact, mpq] = defaultdict(mpq)
        weight = mpq(1, state.ways)
        for excess in state.outcomes():
            vector = PartyValues(self.shares.spread(excess), self.shares.names, "seat excess")
            law[read_computed(self.function(vector, self.p), self.name)] += weight
        return law

    def _sampled(self, excess: Any, p: Any) -> Any:
        import numpy as np

        def vector(values: Any) -> PartyValues:
            return PartyValues(self.shares.spread(values.tolist(), 0.0), self.shares.names)

        shares = vector(p)
        return np.array([float(self.function(vector(row), shares)) for row in excess])


@dataclass(frozen=True, repr=False)
class Functional(Measure):
    """A measure of fit: the sum or the maximum over the parties of one term each.

    Call it on an allocation, for the mean over any tie, or as ``f(excess, p)``.
    ``help(ea.functionals)`` defines each one.

    >>> print(ea.functionals.max_excess(ea.apportion([53, 24, 23], 7, method="dhondt")))
    8/25
    """

    name: str
    term: Callable[[Any, Any], Any]
    largest: bool = False
    root: bool = False  # take the square root at the end
    index: bool = False  # on an allocation, follow the published convention
    best_beta: int | None = None

    def __repr__(self) -> str:
        return f"exactapp.functionals.{self.name}"

    def __reduce__(self) -> tuple[Any, ...]:
        from pkgutil import resolve_name

        return resolve_name, (f"exactapp.functionals:{self.name}",)

    def __call__(self, excess: Any, p: Any = None) -> Exact:
        if isinstance(excess, Allocation) != (p is None):
            raise InputError(f"call {self.name}(allocation) or {self.name}(excess, p)")
        if p is None:
            return self._of_allocation(excess)
        shares = read_shares(p)
        entries = read_vector(excess, shares.names, shares.size, "the excess")
        values = [read_number(x, "the excess") for x in entries]
        if any(map(is_symbolic, [*values, *shares.p])) and self.largest:
            raise InputError(f"{self.name} compares the parties, so it needs numbers, not symbols")
        if any(x != 0 for i, x in enumerate(values) if i not in shares.active):
            raise InputError(f"a party with no votes has no excess, but this is {shown(excess)}")
        return self._mean(Award([values[i] for i in shares.active]), shares.p)

    def _of_allocation(self, allocation: Allocation) -> Exact:
        contest, award = allocation._held()
        house = allocation._house
        if not self.index:
            p = contest.shares.p
            return self._mean(Award([s - house * x for s, x in zip(award.sure, p)], *award[1:]), p)
        if not house:
            raise InputError(f"{self.name} is a share of the house, so it needs at least one seat")
        cast = Shares.of(contest.cast, None)
        sure = contest.shares.spread(award.sure)
        excess = [sure[i] - house * x for i, x in zip(cast.active, cast.p)]
        tied = [cast.active.index(i) for i in allocation.tie]
        return tidy(self._mean(Award(excess, tied, award.extra), cast.p) / house)

    def _terms(self, state: Award, p: Sequence[Exact]) -> tuple[list[Exact], Counter[Any]]:
        """The terms of the untied parties, and each tied party's terms if it loses or wins."""
        terms = list(map(self.term, state.sure, p))
        if not state.tied:
            return terms, Counter()
        tied = set(state.tied)
        pairs = Counter((terms[i], self.term(state.sure[i] + 1, p[i])) for i in tied)
        return [x for i, x in enumerate(terms) if i not in tied], pairs

    def _mean(self, state: Award, p: Sequence[Exact]) -> Exact:
        if self.largest or self.root:
            return super()._mean(state, p)
        fixed, pairs = self._terms(state, p)
        chance = mpq(state.extra, len(state.tied) or 1)
        return add(
            [*fixed, *(n * (lost + chance * (won - lost)) for (lost, won), n in pairs.items())]
        )

    def _law(self, state: Award, p: Sequence[Exact]) -> dict[Exact, mpq]:
        counts = (_count_maxima if self.largest else _count_sums)(
            *self._terms(state, p), state.extra
        )
        ways = state.ways
        return {(_sqrt(x) if self.root else tidy(x)): mpq(n, ways) for x, n in counts.items() if n}

    def _sampled(self, excess: Any, p: Any) -> Any:
        terms = self.term(excess, p)
        values = terms.max(axis=1) if self.largest else terms.sum(axis=1)
        return values**0.5 if self.root else values


def _sqrt(x: Exact) -> Exact:
    import sympy

    return tidy(sympy.sqrt(x))


def _count_sums(fixed: list[Exact], pairs: Counter[Any], extra: int) -> dict[Exact, int]:
    """How many outcomes give each sum. Parties that add the same amount are taken together."""
    steps: Counter[Exact] = Counter()
    for (lost, won), n in pairs.items():
        steps[tidy(won - lost)] += n
    ways = {(extra, add([*fixed, *(n * lost for (lost, _), n in pairs.items())])): 1}
    others = steps.total()
    for step, n in steps.items():
        others -= n
        before, ways = ways, defaultdict(int)
        for (left, total), count in before.items():
            for k in range(max(0, left - others), min(n, left) + 1):
                ways[left - k, tidy(total + k * step)] += count * comb(n, k)
            if len(ways) > MAX_OUTCOMES:
                raise TooLargeError(
                    f"one tie gives this functional over {MAX_OUTCOMES:,} values; use the mean of "
                    'a sum such as least_squares, or settle ties with ties="first"'
                )
    return {total: count for (_, total), count in ways.items()}


def _count_maxima(fixed: list[Exact], pairs: Counter[Any], extra: int) -> dict[Exact, int]:
    """How many outcomes give each maximum, from how many keep it at most x."""
    floor = [max(fixed, key=by_value)] if fixed else []
    if not pairs:
        return {floor[0]: 1}
    counts, below = {}, 0
    for x in sorted({*floor, *(term for pair in pairs for term in pair)}, key=by_value):
        can: Counter[tuple[bool, bool]] = Counter()  # (can lose, can win)
        for (lost, won), n in pairs.items():
            can[sign(x - lost) >= 0, sign(x - won) >= 0] += n
        left = extra - can[False, True]
        if left >= 0 and not can[False, False] and all(sign(x - y) >= 0 for y in floor):
            ways = comb(can[True, True], left)
            counts[x], below = ways - below, ways
    return counts


def read_measure(of: Any, shares: Shares) -> Measure | None:
    """The measure that ``of`` is; None if it should be read as a party."""
    if isinstance(of, Functional):
        return of
    return Own(of, shares) if callable(of) else None


def subject(shares: Shares, of: Any) -> str:
    """What ``of`` is, for a caption."""
    if of is None:
        return "the excess vector"
    if measure := read_measure(of, shares):
        return measure.name
    i = position(shares.names, shares.size, of)
    return f"the excess of {labels(shares.names, shares.size)[i]}"
