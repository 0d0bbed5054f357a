"""How often a sum of floors falls in each residue class (docs/theory/quota-proofs.md, §7 and §8).

The terms of the sum are the lattice points in a cube. The cube is a signed sum of translates of
one orthant, whose generating function comes from Barvinok's decomposition.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from math import gcd
from typing import NamedTuple

from gmpy2 import gcdext

from .._sweep.runner import Runner
from ._cones import Cone, NotGeneric, decompose, split
from ._series import Ring, constant_terms, ring

_LONGEST_LOOP = 1_000  # a shorter sum is added up term by term
_LARGEST_VOLUME = 200  # where listing a cone's corner is as quick as splitting it
_PIECES = 16  # jobs for one sum, for the sake of executors and progress
_PRIMES_AFTER = 2**59
_SPARE_BITS = 16  # of the modulus over the counts, so that a fault would show


class FloorSum(NamedTuple):
    """The sum of floor((a k + b) / n) over the lines (a, b), modulo m, as a function of k mod n.

    The slopes a add up to a multiple of m.
    """

    n: int
    lines: tuple[tuple[int, int], ...]
    m: int


class _Reduced(NamedTuple):
    """A sum as a constant plus a ``core`` with no whole slope and no factor common to n and all
    its slopes. The core's modulus divides that of the sum."""

    constant: int
    core: FloorSum


def _reduce(floors: FloorSum) -> _Reduced:
    n, lines, m = floors
    kept = [(a, b) for a, b in lines if a % n]
    constant = sum(b // n for a, b in lines if a % n == 0)
    if not kept:
        return _Reduced(constant, FloorSum(1, (), gcd(m, sum(a for a, _ in lines) // n)))
    # A line with a whole slope has no rounding, so it can be added to any other line.
    kept[0] = (kept[0][0] + sum(a for a, _ in lines if a % n == 0), kept[0][1])
    g = gcd(n, *(a for a, _ in kept))
    core = tuple((a // g, b // g) for a, b in kept)
    return _Reduced(constant, FloorSum(n // g, core, gcd(m, sum(a for a, _ in core))))


def _restore(floors: FloorSum, reduced: _Reduced, counts: Sequence[int]) -> list[int]:
    """The periods of the core spread each of its classes evenly over the classes mod m."""
    constant, core = reduced
    repeats = floors.n * core.m // (core.n * floors.m)
    return [repeats * counts[(r - constant) % core.m] for r in range(floors.m)]


def _by_loop(floors: FloorSum) -> list[int]:
    n, lines, m = floors
    if m == 1:
        return [n]
    totals = [0] * n
    for a, b in lines:
        totals = [total + x // n for total, x in zip(totals, range(b, b + a * n, a))]
    residues = [total % m for total in totals]
    return [residues.count(r) for r in range(m)]


def _bezout(n: int, slopes: Sequence[int]) -> list[int]:
    """Coefficients c with Σ c a = 1 mod n."""
    g = n
    coefficients: list[int] = []
    for a in slopes:
        g, old, new = map(int, gcdext(g, a))
        coefficients = [*(c * old % n for c in coefficients), new]
    return coefficients


def _orthant(floors: FloorSum, prime: int) -> Cone:
    """The orthant at the cube's lowest corner, in the lattice of the vectors (a k - n y).

    A point's exponent is Σ y mod m. The seeded numbers keep the exponents of rays from vanishing,
    and move the apex back by less than 1, so that no lattice point is on the boundary of a cone.
    """
    from flint import fmpz_mat

    n, lines, m = floors
    slopes, rng = [a for a, _ in lines], random.Random(prime)
    rays = [[n * (i == j) for j in range(len(lines))] for i in range(len(lines))]
    basis = [list(map(int, row)) for row in fmpz_mat([slopes, *rays]).hnf().tolist()[:-1]]
    exponents = [sum(slopes) * c - 1 + m * n * rng.randrange(prime) for c in _bezout(n, slopes)]
    apex = [-n * (b * prime + rng.randrange(1, prime)) for _, b in lines]
    return Cone(1, n, basis, exponents, apex, n * prime)


def _pieces(orthant: Cone) -> list[Cone]:
    """The first cones of the decomposition, breadth first."""
    waiting, small = deque([orthant]), []
    while waiting and len(waiting) < _PIECES:
        cone = waiting.popleft()
        if cone.volume <= _LARGEST_VOLUME:
            small.append(cone)
        else:
            waiting += split(cone)
    return [*small, *waiting]


def _piece_terms(piece: Cone, ring: Ring) -> list[int]:
    totals = [0] * (len(ring.roots) - 1)
    for cone in decompose(piece, _LARGEST_VOLUME):
        totals = [a + b for a, b in zip(totals, constant_terms(cone, ring))]
    return totals


def _counts_from_terms(floors: FloorSum, ring: Ring, terms: Sequence[int]) -> list[int]:
    """From the orthant to the cube, and from the roots of unity to the residue classes.

    A count lies in [0, n] and the modulus is greater, so its residue is the count itself.
    """
    n, lines, m = floors
    cube = [n, *(x * (1 - ring.roots[-s]) ** len(lines) for s, x in enumerate(terms, 1))]
    sums = (sum(x * ring.roots[-r * s % m] for s, x in enumerate(cube)) for r in range(m))
    counts = [int(x * ring.inverse(m) % ring.modulus) for x in sums]
    if sum(counts) != n:
        raise AssertionError(f"the lattice points of {floors} were miscounted")
    return counts


def _by_cones(sums: Sequence[FloorSum], runner: Runner, after: int) -> Iterator[list[int]]:
    rings = [ring(floors.m, after, floors.n.bit_length() + _SPARE_BITS) for floors in sums]
    pieces = [_pieces(_orthant(floors, own.prime)) for floors, own in zip(sums, rings)]
    jobs = [(piece, own) for some, own in zip(pieces, rings) for piece in some]
    results = iter(list(runner.results(_piece_terms, jobs, len(jobs), False)))
    for floors, own, some in zip(sums, rings, pieces):
        terms = [sum(column) for column in zip(*islice(results, len(some)))]
        yield _counts_from_terms(floors, own, terms)


def _by_generic_cones(sums: Sequence[FloorSum], runner: Runner) -> list[list[int]]:
    """A coincidence has a chance of about one in the prime for each ray. Then start again."""
    after = _PRIMES_AFTER
    while True:
        try:
            return list(_by_cones(sums, runner, after))
        except NotGeneric:
            after *= 2


def residue_counts(sums: Sequence[FloorSum], runner: Runner) -> list[list[int]]:
    """For each sum, and each r mod m, the number of k mod n at which the sum is r."""
    reduced = [_reduce(floors) for floors in sums]
    cores = dict.fromkeys(core for _, core in reduced)
    long = [core for core in cores if core.n > _LONGEST_LOOP and core.m > 1]
    counts = dict(zip(long, _by_generic_cones(long, runner))) if long else {}
    counts |= {core: _by_loop(core) for core in cores if core not in counts}
    return [_restore(floors, x, counts[x.core]) for floors, x in zip(sums, reduced)]
