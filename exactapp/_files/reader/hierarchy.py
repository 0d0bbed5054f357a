"""Finds the rows that are sums of other rows. Whole accounts of the table compete: nested
subtotals, regions in a block beside their members, and regions sorted in among them."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, islice, pairwise

from .nested import nested_sums
from .sums import LIKELY, MOST_LEVELS, SURE, Amount, Hierarchy, Sum, joint_bits, without

_MOST_BLOCKS_TRIED = 10
_ALPHABET_BITS = 5  # for members in alphabetical order that a block stands out from


def _block_candidates(order: list[int], amounts: Sequence[Amount]) -> Iterator[Sum]:
    """Rows at the start that add up to the longer run after them, or to the rest but one row."""
    n = len(order)
    keys = [0, *accumulate(amounts[row].key for row in order)]
    place_of = {amounts[row].key: at for at, row in enumerate(order)}
    is_one_column = all(amounts[row].key == amounts[row].total for row in order)
    for size in range(1, (n + 1) // 2):
        if not amounts[order[size - 1]].may_be_sum:
            return
        surplus, stop = keys[n] - 2 * keys[size], bisect_left(keys, 2 * keys[size])
        extra, rounded = None, False
        if stop > n or keys[stop] != 2 * keys[size]:
            stop = n
            if place_of.get(surplus, -1) >= size:
                extra = order[place_of[surplus]]
            elif not (rounded := is_one_column and 2 * abs(surplus) <= n):
                continue
        if size > 1 and stop - (extra is not None) > 2 * size:
            members = [row for row in order[size:stop] if row != extra]
            yield Sum(order[:size], members, "block", 0, rounded, extra)


def _stands_out(block: Sum, amounts: Sequence[Amount]) -> bool:
    """Whether the members are in alphabetical order, and the whole is not."""

    def is_sorted(rows: list[int]) -> bool:
        return all(amounts[a].name < amounts[b].name for a, b in pairwise(sorted(rows)))

    members = block.members
    return len(members) > 3 and is_sorted(members) and not is_sorted(block.rows + members)


def _leading_block(order: list[int], amounts: Sequence[Amount], known: set[int]) -> Sum | None:
    """The first such block that chance does not explain.

    ``known`` holds the keys of totals, which make a block with that sum more likely.
    """
    n = len(order)
    for block in islice(_block_candidates(order, amounts), _MOST_BLOCKS_TRIED):
        rows, members = ([amounts[row] for row in x] for x in (block.rows, block.members))
        if max(x.total for x in rows) < max(x.total for x in members):
            continue
        is_whole = len(rows) + len(members) == n and not block.rounded
        total = sum(x.total for x in rows)
        bits = joint_bits(block.rows, block.members, amounts)
        places = len(rows) * (1 if is_whole else n)
        needed = math.log2(places) + (LIKELY if sum(x.key for x in rows) in known else SURE)
        needed -= _ALPHABET_BITS * _stands_out(block, amounts)
        if bits >= needed or (is_whole and total >= 100 * n):
            return replace(block, bits=bits)
    return None


def _block_at_an_end(order: list[int], amounts: Sequence[Amount], known: set[int]) -> list[Sum]:
    """A block at either end, with the total that may stand outside it or its members."""
    for rows in (order, order[::-1]):
        for total, rest in ((rows[0], rows[1:]), (rows[-1], rows[:-1])):
            key = amounts[total].key
            starts = accumulate(amounts[row].key for row in rest)
            if amounts[total].may_be_sum and key in starts:
                block = _leading_block(rest, amounts, {key})
                if block and sum(amounts[row].key for row in block.rows) == key:
                    return [block, Sum([total], block.rows, "run", block.bits)]
        if block := _leading_block(rows, amounts, known):
            return [block]
    return []


def _blocks(order: list[int], amounts: Sequence[Amount], known: set[int]) -> list[Sum]:
    sums: list[Sum] = []
    while len(order) > 4 and len(sums) < MOST_LEVELS:
        if not (found := _block_at_an_end(order, amounts, known)):
            break
        sums += found
        order = without(order, found)
    return sums


def _subsets(rows: list[int], amounts: Sequence[Amount]) -> dict[int, tuple[int, ...]]:
    """For each key that some of the rows add up to, the fewest that do."""
    found: dict[int, tuple[int, ...]] = {0: ()}
    for row in rows:
        for key, subset in list(found.items()):
            if len(found.get(key := key + amounts[row].key, rows)) >= len(subset) + 1:
                found[key] = (*subset, row)
    return found


def _scattered_level(order: list[int], amounts: Sequence[Amount], known: set[int]) -> list[Sum]:
    """Regions sorted in among their members: the fewest large rows that hold half of all."""
    half, odd = divmod(sum(amounts[row].key for row in order), 2)
    is_known = half in known
    if odd or len(order) < 5 or not (is_known or len(order) <= 16):
        return []
    large = sorted(order, key=lambda row: -amounts[row].total)[:26]
    large = [row for row in large if amounts[row].may_be_sum]
    left, right = _subsets(large[::2], amounts), _subsets(large[1::2], amounts)
    halves = [subset + right[half - key] for key, subset in left.items() if half - key in right]
    level = sorted(min(halves, key=lambda rows: len(rows))) if halves else []
    members = [row for row in order if row not in level]
    if not 1 < len(level) < len(members):
        return []
    bits = joint_bits(level, members, amounts)
    tried = sum(math.comb(len(large), size) for size in range(len(level) + 1))
    if bits - math.log2(tried) < (LIKELY if is_known else SURE):
        return []
    return [Sum(level, members, "scattered", bits)]


def _scattered(order: list[int], amounts: Sequence[Amount], known: set[int]) -> list[Sum]:
    """Such a level of regions, with the total above it if the table has one."""
    largest = max(order, key=lambda row: amounts[row].total)
    key = amounts[largest].key
    if not amounts[largest].may_be_sum or sum(amount.key for amount in amounts) != 3 * key:
        return _scattered_level(order, amounts, known)
    levels = _scattered_level([row for row in order if row != largest], amounts, {key})
    return levels + [Sum([largest], level.rows, "scattered", level.bits) for level in levels]


def _scattered_pairs(order: list[int], amounts: Sequence[Amount]) -> list[Sum]:
    """Rows that are the sum of two rows anywhere, as an alliance in a table sorted by size."""
    needed = SURE + 3 * math.log2(len(order)) - 2
    if len(order) > 200:
        return []
    row_of = {amounts[row].key: row for row in order}
    sums = []
    for row in order:
        if not amounts[row].may_be_sum or amounts[row].bits(1) < needed:
            continue
        for first in order:
            second = row_of.get(amounts[row].key - amounts[first].key, first)
            if first < second and (bits := joint_bits([row], [first, second], amounts)) >= needed:
                sums.append(Sum([row], [first, second], "scattered", bits))
                break
    return sums


def find_hierarchy(amounts: Sequence[Amount], whole: int | None, wary: bool) -> Hierarchy:
    """The best account of which rows are sums.

    ``whole`` is the figure that means 100%. A ``wary`` search takes only sums that are strong
    one by one.
    """
    order = list(range(len(amounts)))
    if len(order) < 3:
        return Hierarchy()
    known = {amount.key for amount in amounts if amount.hint}

    nested = nested_sums(order, amounts, whole, wary)
    sure = nested.sums if nested.is_sure else []
    known_now = known | {amounts[found.rows[0]].key for found in sure}
    readings = [nested, Hierarchy(sure + _blocks(without(order, sure), amounts, known_now))]
    if blocks := _blocks(order, amounts, known):
        below = nested_sums(without(order, blocks), amounts, whole, wary)
        readings.append(Hierarchy(blocks + (below.sums if below.is_sure else [])))
    best = max(readings, key=lambda reading: reading.merit)
    if wary:
        return best
    if scattered := _scattered(order, amounts, known):
        ours, theirs = (
            sum(amounts[row].total for row in without(order, sums))
            for sums in (best.sums if best.is_sure else [], scattered)
        )
        best = Hierarchy(scattered) if ours - theirs > len(order) else best
    if best.is_sure and len(leaves := without(order, best.sums)) > 2:
        best.sums += _scattered_pairs(leaves, amounts)
    return best
