"""Barvinok's signed decomposition of a simplicial cone (docs/theory/quota-proofs.md, §7).

A cone is held in its own coordinates, in which its j-th ray is ``volume`` times the j-th unit
vector. The lattice points then have whole coordinates. Of a point itself only its exponent
matters, which is a whole linear function on the lattice.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import isqrt
from operator import add, mul, sub
from typing import NamedTuple, TypeAlias

Vector: TypeAlias = Sequence[int]


class NotGeneric(Exception):
    """An apex or an exponent, chosen to avoid coincidences, has met one."""


class Cone(NamedTuple):
    sign: int
    volume: int  # or index: the lattice points in the parallelepiped that the rays span
    basis: Sequence[Vector]  # of the lattice
    exponents: Vector  # of the rays
    apex: Vector  # times the denominator, which makes it a lattice point, so that splits are exact
    denominator: int

    def exponent(self, point: Vector) -> int:
        return sum(map(mul, point, self.exponents)) // self.volume


def _size(ray: Vector) -> int:
    """Within a constant of the length's root, but kinder to a ray with some tiny coordinates."""
    return sum(map(isqrt, map(abs, ray)))


def _short_ray(basis: Sequence[Vector], volume: int) -> Vector:
    """A lattice vector with a positive coordinate, and none over volume/2 in absolute value."""
    candidates = list(basis)
    for one, other in combinations(basis, 2):
        candidates += [list(map(add, one, other)), list(map(sub, one, other))]
    half = volume // 2
    centred = ([(x + half) % volume - half for x in vector] for vector in candidates)
    ray = min(filter(any, centred), key=_size)
    return ray if max(ray) > 0 else [-x for x in ray]


def split(cone: Cone) -> list[Cone]:
    """Exchange each ray in turn for one short vector. The new cones have at most half the volume,
    and their signed sum is the old one, but for their boundaries."""
    from flint import fmpz_mat

    volume = cone.volume
    basis = [list(map(int, row)) for row in fmpz_mat(cone.basis).lll().tolist()]
    ray = _short_ray(basis, volume)
    exponent, parts = cone.exponent(ray), []
    for j, pivot in enumerate(ray):
        if pivot:
            sign = 1 if pivot > 0 else -1
            vectors = []
            for x in (*basis, cone.apex):
                y = [(pivot * a - x[j] * b) // (sign * volume) for a, b in zip(x, ray)]
                y[j] = sign * x[j]
                vectors.append(y)
            exponents = [*cone.exponents[:j], exponent, *cone.exponents[j + 1 :]]
            apex = vectors.pop()
            parts.append(
                Cone(sign * cone.sign, abs(pivot), vectors, exponents, apex, cone.denominator)
            )
    return parts


def decompose(cone: Cone, largest_volume: int) -> Iterator[Cone]:
    """Split depth first, so that few cones are held at a time."""
    waiting = [cone]
    while waiting:
        cone = waiting.pop()
        if cone.volume <= largest_volume:
            yield cone
        else:
            waiting += split(cone)


def corner_exponents(cone: Cone) -> list[int]:
    """The exponents of the lattice points in the parallelepiped at the apex. With the whole
    multiples of the rays added, those points give each lattice point of the cone once."""
    from flint import fmpz_mat

    if any(x % cone.denominator == 0 for x in cone.apex):
        raise NotGeneric
    volume = cone.volume
    # With a triangular basis, the multiples of row j below volume / (its j-th entry) reach each
    # class of the lattice modulo the rays once.
    rows = [list(map(int, row)) for row in fmpz_mat(cone.basis).hnf().tolist()]
    steps = [(row, volume // row[j]) for j, row in enumerate(rows) if row[j] != volume]
    lowest = [x // cone.denominator + 1 for x in cone.apex]
    totals = [sum(map(mul, lowest, cone.exponents))] * volume
    for j, (low, exponent) in enumerate(zip(lowest, cone.exponents)):
        offsets = [-low % volume]
        for row, count in steps:
            offsets = [x + t * row[j] for x in offsets for t in range(count)]
        totals = [total + x % volume * exponent for total, x in zip(totals, offsets)]
    return [total // volume for total in totals]
