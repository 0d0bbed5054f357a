"""Subtotals that stand just before or after their members, at any depth.

The rows are pushed on a stack. A row that equals the sum of the top few takes their place, so it
can be a member of a later sum in turn. A chance sum among members would hide their true parent,
so several readings are carried along, some of which pass such a sum by.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from .sums import LIKELY, MOST_LEVELS, SURE, Amount, Hierarchy, Sum

_MANY_ROWS = 1000  # a longer table is searched only for sums that are strong one by one
_READINGS = 16  # that are carried along
_COST = 2  # bits that a sum must bring to improve a reading
_LONGEST_RUN_WITH_EXTRA = 100
_COVER_BITS = 4  # suffice for groups that leave no row out, which chance seldom gives
_TIE_BITS = 6  # the most that two equal rows count for, since parties do tie


class _Search(NamedTuple):
    """What one search takes for a sum."""

    least: float  # bits
    singles: bool = True  # a group may have one member
    rounded: bool = False
    extras: bool = False
    readings: int = 1


@dataclass
class _Stack:
    rows: list[int] = field(default_factory=list)
    keys: list[int] = field(default_factory=lambda: [0])  # their partial sums
    sums: list[Sum] = field(default_factory=list)
    score: float = 0

    def copy(self) -> _Stack:
        return _Stack(self.rows[:], self.keys[:], self.sums[:], self.score)

    def fold(self, start: int, found: Sum) -> None:
        del self.rows[start:], self.keys[start + 1 :]
        self.sums.append(found)
        self.score += found.bits - _COST if len(found.members) > 1 else 1


def _run_below(
    row: int, stack: list[int], keys: list[int], amounts: Sequence[Amount], search: _Search
) -> tuple[int, Sum] | None:
    """The run at the top of the stack that a row adds up, and where it starts."""
    amount = amounts[row]
    target = keys[-1] - amount.key
    start = bisect_left(keys, target)
    size = len(stack) - start
    if keys[start] == target and (size > 1 or search.singles):
        bits = amount.bits(size) if size > 1 else min(amount.bits(2), _TIE_BITS)
        if size == 1 or bits + amount.hint >= search.least:
            return start, Sum([row], stack[start:], "run", bits + amount.hint)
    for near in (start, start - 1) if search.rounded else ():
        size = len(stack) - near
        if near >= 0 and size > 1 and 2 * abs(keys[near] - target) <= size + 1:
            bits = amount.bits(size) - math.log2(size + 2) + amount.hint
            if bits >= search.least:
                return near, Sum([row], stack[near:], "run", bits, rounded=True)
    if search.extras and 3 <= size <= _LONGEST_RUN_WITH_EXTRA:
        inside = {amounts[x].key: x for x in stack[start:]}
        for wider in range(start - 1, max(start - 6, -1), -1):
            extra = inside.get(target - keys[wider])
            if extra is not None and len(stack) - wider > 3:
                bits = amount.bits(size) - math.log2(size) + amount.hint
                members = [x for x in stack[wider:] if x != extra]
                if bits >= search.least:
                    return wider, Sum([row], members, "run", bits, extra=extra)
            inside[amounts[stack[wider]].key] = stack[wider]
    return None


def _one_pass(
    order: list[int], parents: set[int], amounts: Sequence[Amount], search: _Search
) -> list[_Stack]:
    """The best readings in which each sum stands after its members."""
    stacks = [_Stack()]
    for row in order:
        if amounts[row].may_be_sum and row not in parents and stacks[0].rows:
            for stack in stacks[:]:
                if run := _run_below(row, stack.rows, stack.keys, amounts, search):
                    stacks += [stack.copy()] if search.readings > 1 else []
                    stack.fold(*run)
            if len(stacks) > search.readings:
                stacks = sorted(stacks, key=lambda stack: -stack.score)[: search.readings]
        for stack in stacks:
            stack.rows.append(row)
            stack.keys.append(stack.keys[-1] + amounts[row].key)
    return stacks


def _later_passes(
    stack: _Stack, amounts: Sequence[Amount], search: _Search
) -> tuple[list[Sum], list[int]]:
    """Add the sums that face the other way, as a total above groups that end in subtotals.

    Returns all the sums, and the rows that are in none of them.
    """
    sums, tops = stack.sums, stack.rows
    search = search._replace(readings=1, singles=False, least=max(search.least, _COST))
    for _ in range(MOST_LEVELS if sums else 0):
        (later,) = _one_pass(tops[::-1], Hierarchy(sums).rows, amounts, search)
        if not later.sums:
            break
        sums, tops = sums + [replace(found, late=True) for found in later.sums], later.rows
    return sums, tops


def _with_descendants(chosen: set[int], sums: list[Sum]) -> list[Sum]:
    for found in reversed(sums):
        if found.rows[0] in chosen:
            chosen.update(found.members)
    return [found for found in sums if found.rows[0] in chosen]


def _strong_alone(sums: list[Sum], size: int) -> set[int]:
    """The parents that chance does not explain, each judged with the sums below it."""
    place = math.log2(2 * size)
    net: dict[int, float] = {}
    strong = set()
    for found in sums:
        below = [net[member] for member in found.members if member in net]
        row, is_single = found.rows[0], len(found.members) == 1
        net[row] = sum(below) + (0 if is_single else found.bits - place)
        is_plain = not (below or found.late or found.rounded or is_single)
        if net[row] >= (LIKELY if is_plain else SURE) and (below or not found.rounded):
            strong.add(row)
    return strong


def _judge_runs(
    sums: list[Sum], tops: list[int], order: list[int], amounts: Sequence[Amount], whole: int | None
) -> Hierarchy:
    """Keep the sums that are strong alone, or that together give the table its shape."""
    parents = {found.rows[0] for found in sums}
    groups = [found for found in sums if len(found.members) > 1]
    if not groups:
        return Hierarchy()
    covers = parents.issuperset(tops)
    extras = {found.extra for found in sums} - {None}
    if extras and (not covers or extras & parents):
        return Hierarchy()
    leaves = sum(amounts[row].total for row in order if row not in parents)
    is_exact = not extras and not any(found.rounded for found in sums)
    if leaves == whole and is_exact and groups == sums and (len(sums) == 1 or leaves >= 1000):
        return Hierarchy(sums)  # without them, the percentages add up to 100

    lowest = [found for found in groups if parents.isdisjoint(found.members)]
    tiled = sum(len(found.members) for found in lowest) == len(order) - len(sums)
    is_regular = is_exact and groups == sums and not any(found.late for found in lowest)
    if covers and is_regular and tiled and len(lowest) > 1:
        return Hierarchy(sums)
    if all(amounts[a].total >= amounts[b].total for a, b in pairwise(order)):
        # Parties sorted by size tie with their neighbours, and match their sums, far more often.
        return Hierarchy([] if extras else _with_descendants(_strong_alone(sums, len(order)), sums))

    choices = math.log2(2 * math.comb(len(order), min(len(sums), 1000)))
    together = sum(found.bits for found in sums) - choices
    if (
        covers
        and len(sums) > 1
        and together >= (_COVER_BITS if len(groups) > 1 and not extras else SURE)
    ):
        return Hierarchy(sums)
    strong = _strong_alone(sums, len(order))
    if len(groups) > 1 and together >= SURE:
        each = choices / len(sums) + 2
        strong |= {found.rows[0] for found in sums if found.bits >= each}
    if extras and not strong.issuperset(tops):
        return Hierarchy()
    if not strong and covers and not extras and len(groups) > 1 and together >= 0:
        return Hierarchy(sums, is_sure=False)
    return Hierarchy(_with_descendants(strong, sums))


def _searches(order: list[int], amounts: Sequence[Amount], wary: bool) -> Iterator[_Search]:
    strict = LIKELY + math.log2(2 * len(order) or 1)
    largest = max((amounts[row].bits(2) + amounts[row].hint for row in order), default=0)
    if largest >= strict:
        yield _Search(strict, singles=False)
        yield _Search(strict)
    if len(order) <= _MANY_ROWS and not wary:
        yield _Search(-math.inf, readings=_READINGS)
        yield _Search(8, extras=True, readings=4)
        if all(amounts[row].key == amounts[row].total for row in order):
            yield _Search(2, rounded=True, readings=4)


def nested_sums(
    order: list[int], amounts: Sequence[Amount], whole: int | None, wary: bool
) -> Hierarchy:
    """The best reading of these rows. The arguments are those of ``find_hierarchy``."""
    readings = (
        _judge_runs(*_later_passes(stack, amounts, search), order, amounts, whole)
        for search in _searches(order, amounts, wary)
        for rows in (order, order[::-1])
        for stack in _one_pass(rows, set(), amounts, search)
    )
    return max(readings, key=lambda reading: reading.merit, default=Hierarchy())
