"""Sums over a convex polygon, in O(log) steps (docs/theory/counting.md, §8)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._sweep.floorsums import floor_sums


class HalfPlane(NamedTuple):
    """The points with a x + b y <= c."""

    a: int
    b: int
    c: int


class PolygonSums(NamedTuple):
    points: int
    x: int  # the sum of their first coordinates


def _columns(conditions: Iterable[HalfPlane]) -> range:
    """The x that meet some conditions a x <= c, which must bound x on both sides."""
    firsts, lasts = [], []
    for a, _, c in conditions:
        if a > 0:
            lasts.append(c // a)
        elif a < 0:
            firsts.append(-(c // -a))
        elif c < 0:
            return range(0)
    return range(max(firsts), min(lasts) + 1)


def _not_above(one: HalfPlane, other: HalfPlane, strictly: bool = False) -> HalfPlane:
    """The condition on x that one line y = (c - a x)/b is not above another. Each b is positive."""
    return HalfPlane(
        other.a * one.b - one.a * other.b, 0, other.c * one.b - one.c * other.b - strictly
    )


def _under(roof: Sequence[HalfPlane], walls: Sequence[HalfPlane]) -> PolygonSums:
    """Σ h and Σ x h between the walls, where h(x) is the floor of the lowest line of the roof."""
    points = moment = 0
    for n, line in enumerate(roof):
        lowest = [_not_above(line, other, k < n) for k, other in enumerate(roof) if k != n]
        if xs := _columns([*walls, *lowest]):
            sums = floor_sums(xs.stop - xs.start, -line.a, line.c - line.a * xs.start, line.b)
            points, moment = points + sums.y, moment + xs.start * sums.y + sums.xy
    return PolygonSums(points, moment)


def polygon_sums(sides: Sequence[HalfPlane]) -> PolygonSums:
    """For the bounded polygon with these sides. It may be empty.

    Column x holds the y from -h'(x) to h(x), where h' belongs to the mirror image in the x-axis.
    """
    roof = [side for side in sides if side.b > 0]
    mirrored = [HalfPlane(a, -b, c) for a, b, c in sides if b < 0]
    walls = [side for side in sides if side.b == 0]
    walls += [_not_above(HalfPlane(-a, b, -c), line) for a, b, c in mirrored for line in roof]
    xs = _columns(walls)
    if not xs:
        return PolygonSums(0, 0)
    above, below, width = _under(roof, walls), _under(mirrored, walls), xs.stop - xs.start
    on_axis = width * (xs.start + xs.stop - 1) // 2
    return PolygonSums(above.points + below.points + width, above.x + below.x + on_axis)
