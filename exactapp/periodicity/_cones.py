"""Barvinok's signed decomposition of a simplicial cone (docs/theory/counting.md, §4).

A cone is held in its own coordinates, in which its j-th ray is ``volume`` times the j-th unit
vector. The lattice points then have whole coordinates. Of a point itself only its exponents
matter, which are the values of some whole linear forms on the lattice.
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
    forms: Sequence[Vector]  # each by its values on the rays
    apex: Vector  # times the denominator, which makes it a lattice point, so that splits are exact
    denominator: int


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
    exponents, parts = [sum(map(mul, ray, form)) // volume for form in cone.forms], []
    for j, pivot in enumerate(ray):
        if pivot:
            sign = 1 if pivot > 0 else -1
            vectors = []
            for x in (*basis, cone.apex):
                y = [(pivot * a - x[j] * b) // (sign * volume) for a, b in zip(x, ray)]
                y[j] = sign * x[j]
                vectors.append(y)
            forms = [[*form[:j], x, *form[j + 1 :]] for form, x in zip(cone.forms, exponents)]
            apex = vectors.pop()
            parts.append(Cone(sign * cone.sign, abs(pivot), vectors, forms, apex, cone.denominator))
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


def corner_exponents(cone: Cone) -> Iterator[list[int]]:
    """For each form, its values at the lattice points in the parallelepiped at the apex. With the
    whole multiples of the rays added, those points give each lattice point of the cone once."""
    from flint import fmpz_mat

    if any(x % cone.denominator == 0 for x in cone.apex):
        raise NotGeneric
    volume = cone.volume
    # With a triangular basis, the multiples of row j below volume / (its j-th entry) reach each
    # class of the lattice modulo the rays once.
    rows = [list(map(int, row)) for row in fmpz_mat(cone.basis).hnf().tolist()]
    steps = [(row, volume // row[j]) for j, row in enumerate(rows) if row[j] != volume]
    lowest = [x // cone.denominator + 1 for x in cone.apex]
    columns = []  # each coordinate of all the points, above its lowest value and modulo the volume
    for j, low in enumerate(lowest):
        offsets = [-low % volume]
        for row, count in steps:
            offsets = [x + t * row[j] for x in offsets for t in range(count)]
        columns.append(offsets)
    for form in cone.forms:
        totals = [sum(map(mul, lowest, form))] * volume
        for offsets, exponent in zip(columns, form):
            totals = [total + x % volume * exponent for total, x in zip(totals, offsets)]
        yield [total // volume for total in totals]
