"""The bias of a linear divisor method, in closed form (docs/theory/period-proofs.md, §2)."""

from __future__ import annotations

from collections import Counter
from contextlib import nullcontext
from functools import cache
from math import comb, gcd
from typing import NamedTuple

from gmpy2 import mpq

from .._input.reals import ceiling, floor
from .._input.scalars import Exact, add, is_symbolic
from .._progress import Progress, tracked
from .._sweep.cycle import Cycle
from ..methods._base import centre

_QUICK = (
    100  # parties; with so few, starting the clock of a progress display would be the main cost
)


class Sawtooth(NamedTuple):
    """The term g_ij σ_ij that another party j adds to the sum in party i's bias."""

    other: int  # j
    gcd: int  # g_ij
    argument: Exact  # β (v_i - v_j) / g_ij
    after: int  # ε_ij; where the argument is an integer, σ_ij is half of this
    value: Exact  # σ_ij; elsewhere it is the sawtooth of the argument


class DivisorTerms(NamedTuple):
    """One party's bias: generic - Σ g_ij σ_ij / L."""

    generic: Exact  # (β - 1/2)(m p_i - 1), the value of Theorem 3.4
    sawteeth: tuple[Sawtooth, ...]
    L: int

    @property
    def departure(self) -> Exact:
        """The bias minus the value of Theorem 3.4."""
        return add(term.value * mpq(-term.gcd, self.L) for term in self.sawteeth)

    @property
    def bias(self) -> Exact:
        return add([self.generic, self.departure])


def served_after(cycle: Cycle, i: int, j: int) -> int:
    """1 if i is served after j in a tie, -1 if before, 0 if they draw lots."""
    return (cycle.ranks[i] > cycle.ranks[j]) - (cycle.ranks[i] < cycle.ranks[j])


def sawtooth(x: Exact, after: int) -> Exact:
    """σ: x - floor(x) - 1/2, but after/2 at an integer. A symbol gives floors and ceilings."""
    if is_symbolic(x):
        import sympy

        below, above = sympy.floor(x), sympy.ceiling(x)
    else:
        below, above = floor(x), ceiling(x)
    return add([x, mpq(after - 1, 2) * below, mpq(-after - 1, 2) * above, mpq(after, 2)])


def divisor_terms(cycle: Cycle, i: int) -> DivisorTerms:
    """The terms of party i's bias under a linear divisor method, from m - 1 gcds.

    ``read_cycle`` replaces an irrational β by a rational one with the same allocations. For the
    terms of β itself, put it back with ``dataclasses.replace``; it may be a symbol.
    """
    v, sawteeth = cycle.v, []
    for j in range(cycle.m):
        if j != i:
            g, after = gcd(v[i], v[j]), served_after(cycle, i, j)
            argument = cycle.parameter * ((v[i] - v[j]) // g)
            sawteeth.append(Sawtooth(j, g, argument, after, sawtooth(argument, after)))
    generic = centre(cycle.family, cycle.m, mpq(v[i], cycle.L))
    return DivisorTerms(generic, tuple(sawteeth), cycle.L)


def gcds(cycle: Cycle) -> int:
    """How many ``bias`` takes: one for each pair of parties that differ in votes or rank."""
    return comb(len(set(zip(cycle.v, cycle.ranks))), 2)


def bias(cycle: Cycle) -> list[mpq]:
    """The sum of ``divisor_terms`` for every party at once, whatever L is.

    Since σ_ji = -σ_ij, each pair is taken once, and parties alike in votes and rank are taken
    together. With β = a/b, the sawteeth and β - 1/2 are whole multiples of 1/(2b).
    """
    a, b = int(cycle.parameter.numerator), int(cycle.parameter.denominator)
    alike = Counter(zip(cycle.v, cycle.ranks))
    kinds, totals = [(*kind, size) for kind, size in alike.items()], [0] * len(alike)
    with Progress(comb(len(kinds), 2)) if len(kinds) > _QUICK else nullcontext() as progress:
        for i, (votes, rank, size) in enumerate(kinds):
            for j, (other_votes, other_rank, other_size) in enumerate(kinds[:i]):
                g = gcd(votes, other_votes)
                residue = a * ((votes - other_votes) // g) % b
                saw = (
                    2 * residue - b if residue else b * ((rank > other_rank) - (rank < other_rank))
                )
                totals[i] += other_size * g * saw
                totals[j] -= size * g * saw
            if progress:
                progress.advance(i)
    m, L, saws = cycle.m, cycle.L, dict(zip(alike, totals))
    return [
        mpq((2 * a - b) * (m * votes - L) - saws[votes, rank], 2 * b * L)
        for votes, rank in zip(cycle.v, cycle.ranks)
    ]


def symbolic_bias(cycle: Cycle) -> list[Exact]:
    """The same formula for a symbol β. The terms linear in β cancel, and leave steps."""
    import sympy

    @cache
    def step(multiple: int, after: int) -> tuple[tuple[Exact, int], ...]:
        """2 (x - σ) for the argument x = multiple β, as terms with their coefficients."""
        x, one = cycle.parameter * multiple, sympy.Integer(1)
        return (sympy.floor(x), 1 - after), (sympy.ceiling(x), 1 + after), (one, -after)

    @cache
    def party(votes: int, rank: int) -> Exact:
        """The sawtooth of a party that is alike in votes and rank is 0, as is its step."""
        weights = Counter({sympy.Integer(1): cycle.L - cycle.m * votes})
        for (other_votes, other_rank), size in alike.items():
            g, after = gcd(votes, other_votes), (rank > other_rank) - (rank < other_rank)
            for term, weight in step((votes - other_votes) // g, after):
                weights[term] += size * g * weight
        return add(sympy.Rational(weight, 2 * cycle.L) * term for term, weight in weights.items())

    alike = Counter(zip(cycle.v, cycle.ranks))
    return [party(*kind) for kind in tracked(zip(cycle.v, cycle.ranks), cycle.m)]
