"""The bias of a quota method by counting lattice points (docs/theory/quota-proofs.md, §1 and §6).

Let f_l = floor((N + γ)(p_l - p_i)), let y_l be what that floor drops, and let
R = (N - Σ f_l) mod m. Then Δ_i = γ (p_i - 1/m) + (Σ y_l - R)/m. The mean of each y_l is a
sawtooth, and the law of R comes from counting.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, gcd
from typing import NamedTuple

from gmpy2 import mpq

from .._input.reals import ceiling, floor
from .._sweep.cycle import Cycle
from .._sweep.floorsums import Progression, solutions
from .._sweep.runner import Runner
from ..methods._base import centre
from ._divisor import sawtooth, served_after
from ._residues import FloorSum, residue_counts


class _Term(NamedTuple):
    """The values of -R at the house sizes where party i ties with a given set of others."""

    tied: int  # how many others; with none, the house sizes are the whole period
    floors: FloorSum


def _on_progression(cycle: Cycle, lines: Sequence[tuple[int, int]], sizes: Progression) -> FloorSum:
    """Σ f_l - N at N = first + k stride, as a function of k. The last line is -N."""
    lines = [*lines, (-cycle.L, 0)]
    along = tuple((a, (a * sizes.first + b) // sizes.stride) for a, b in lines)
    return FloorSum(sizes.size, along, cycle.m)


def _terms(cycle: Cycle, i: int) -> Iterator[_Term]:
    """One term for each set of parties that draw lots with party i at some house size."""
    lines, lots = [], []  # f_l = floor((a N + b) / L) for the line (a, b) of party l
    for other in range(cycle.m):
        if other != i:
            gap, after = cycle.v[other] - cycle.v[i], served_after(cycle, other, i)
            shift = cycle.parameter * gap
            lines.append((gap, ceiling(shift) - 1 if after > 0 else floor(shift)))
            if not after and shift.denominator == 1:
                lots.append(lines[-1])
    for size in range(len(lots) + 1):
        for tied in combinations(lots, size):
            if sizes := solutions(cycle.L, *tied):
                yield _Term(size, _on_progression(cycle, lines, sizes))


def _residue_total(tied: int, counts: Sequence[int]) -> mpq:
    """A term's part of Σ E R over the period.

    Each party that follows i in the lottery adds 1 to R. By Newton's formula a set of t parties
    adds the t-th difference of R if they all follow i, which has the chance 1/(t + 1).
    """
    m = len(counts)
    signs = [(-1) ** (tied - j) * comb(tied, j) for j in range(tied + 1)]
    differences = (sum(sign * ((j - r) % m) for j, sign in enumerate(signs)) for r in range(m))
    return mpq(sum(count * x for count, x in zip(counts, differences)), tied + 1)


def _mean_fractions(cycle: Cycle, i: int) -> mpq:
    """E Σ y_l, by the multiplication formula of the sawtooth."""
    total = mpq(cycle.m - 1, 2)
    for other in range(cycle.m):
        if other != i:
            gap = cycle.v[other] - cycle.v[i]
            g = gcd(gap, cycle.L)
            saw = sawtooth(cycle.parameter * (gap // g), served_after(cycle, other, i))
            total += saw * g / cycle.L
    return total


def counted_parties(cycle: Cycle) -> list[int]:
    """The parties that need a count. Those with equal votes and ranks have equal biases, and the
    biases add up to 0. The party to leave out is a costliest one: it has the fewest equals."""
    kinds = {kind: i for i, kind in enumerate(zip(cycle.v, cycle.ranks))}
    equals = Counter(cycle.v)
    return sorted(kinds.values(), key=lambda i: equals[cycle.v[i]])[1:]


def bias(cycle: Cycle, runner: Runner) -> list[mpq]:
    """For any rational γ and tie rule, in a time that is polynomial in log L for a fixed m."""
    m, L, kinds = cycle.m, cycle.L, list(zip(cycle.v, cycle.ranks))
    terms = [(i, term) for i in counted_parties(cycle) for term in _terms(cycle, i)]
    mean_residues: dict[int, mpq] = {}
    for (i, term), counts in zip(terms, residue_counts([x.floors for _, x in terms], runner)):
        mean_residues[i] = mean_residues.get(i, 0) + _residue_total(term.tied, counts) / L
    known = {
        kinds[i]: centre(cycle.family, m, mpq(cycle.v[i], L)) + (_mean_fractions(cycle, i) - R) / m
        for i, R in mean_residues.items()
    }
    rest = -sum(known.get(kind, mpq(0)) for kind in kinds) / sum(x not in known for x in kinds)
    return [known.get(kind, rest) for kind in kinds]
