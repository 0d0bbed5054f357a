"""Tells total and subtotal rows from parties."""

from __future__ import annotations

import re
from itertools import accumulate
from typing import NamedTuple

from .._errors import InputError, shown
from .._input.parties import coprime
from .._input.scalars import Exact

_TOTAL = re.compile(
    r"\b(?:(?:sub)?tota+l[est]?|sum|\w*summe|(?:ins)?gesamt(?:zahl|ergebnis)?|celkem|ogółem|"
    r"yhteensä|összesen|i alt|итого|всего|valid votes|gültige|合計|合计)\b",
    re.I,
)
_PERHAPS_TOTAL = re.compile(  # some of these also name parties and regions
    r"all|alle|all parties|overall|ensemble|zusammen|summa|somme|suma|spolu|razem|Σ|", re.I
)
_RARE = 100  # a sum that chance would give less than once in so many tables is no accident


class Entry(NamedTuple):
    line: int
    name: str
    value: Exact


def is_total_name(name: str) -> bool:
    return bool(_TOTAL.search(name))


def doubt(entry: Entry, why: str) -> InputError:
    return InputError(
        f"line {entry.line} ({shown(entry.name)}) {why}; leave it out with skip=[{entry.line}], or "
        f"count it as a party with keep=[{entry.line}]"
    )


def _group_sums(counts: list[int]) -> dict[int, int]:
    """For each row that is the sum of two or more rows just before it: where these start."""
    sums = [0, *accumulate(counts)]
    first = {total: k for k, total in enumerate(sums)}
    starts = {k: first.get(sums[k] - count, k) for k, count in enumerate(counts)}
    return {k: start for k, start in starts.items() if k - start >= 2}


def _subtotal(entries: list[Entry], kept: set[int]) -> Entry | None:
    """A row that adds up its neighbours, where that is unlikely to be chance."""
    counts, total = coprime([entry.value for entry in entries]), sum(e.value for e in entries)
    fractional = any(entry.value.denominator > 1 for entry in entries)
    for order in (1, -1):
        rows, values = entries[::order], counts[::order]
        groups = _group_sums(values)
        chain, k = [], len(rows) - 1
        while k in groups:  # do such groups make up the whole table?
            chain.append(k)
            k = groups[k] - 1
        whole = chain if k < 0 and len(chain) > 1 else []
        for k, start in groups.items():
            rare = values[k] >= 2 * _RARE * len(rows) * (k - start)
            percent = fractional and total - rows[k].value in (1, 100)
            if (rare or percent or k in whole) and rows[k].line not in kept:
                return rows[k]
    return None


def _summary(entries: list[Entry], kept: set[int]) -> tuple[Entry, str] | None:
    """A row at either end that nearly adds up the rest, or rows there that together do."""
    counts = coprime([entry.value for entry in entries])
    n, total, everything = len(entries), sum(counts), sum(entry.value for entry in entries)
    for rows, values in ((entries[::-1], counts[::-1]), (entries, counts)) if n > 2 else ():
        if rows[0].line in kept:
            continue
        miss, rest = abs(total - 2 * values[0]), everything - rows[0].value
        rounded = miss <= n and values[0] >= _RARE * n
        whole = rows[0].value in (1, 100) and abs(rest / rows[0].value - 1) * 50 <= 1
        if miss and (rounded or whole):
            return rows[0], "is the sum of the other rows up to rounding, so it may be a total"
        for k, part in enumerate(accumulate(values[: n // 2]), 1):
            if 1 < k < n - k and 2 * part == total and part >= _RARE * n:
                return rows[
                    0
                ], f"is one of {k} rows that add up to the rest, so they may be subtotals"
    return None


def without_total(entries: list[Entry], kept: set[int], notices: list[str]) -> list[Entry]:
    """Leave out a row that is the sum of all the others. Stop at any doubt."""
    positive = [entry for entry in entries if entry.value]
    if not positive:
        return entries
    counts = coprime([entry.value for entry in positive])
    half_of_all = sum(entry.value for entry in positive) / 2
    halves = [e for e in positive if e.value == half_of_all and e.line not in kept]
    total = next(
        (e for e in halves if is_total_name(e.name) or _PERHAPS_TOTAL.fullmatch(e.name)), None
    )
    if total is None and halves and len(positive) > 2:
        (half,) = halves
        if half in (entries[0], entries[-1]) and max(counts) >= 10 * _RARE:
            total = half
        elif half is entries[-1]:
            raise doubt(half, "is the sum of the other rows, so it may be a total")
        else:
            notices.append(
                f"line {half.line} ({shown(half.name)}) has exactly half of the votes, and was "
                f"counted as a party; if it is a total, give skip=[{half.line}]"
            )
    if total is not None:
        notices.append(
            f"line {total.line} ({shown(total.name)}) is the sum of the other rows, and was left "
            f"out as a total; if it is a party, give keep=[{total.line}]"
        )
        entries = [entry for entry in entries if entry is not total]
    for entry in entries:
        large = entry.name and entry.value * 10 > half_of_all * 9
        suspect = is_total_name(entry.name) or (large and _PERHAPS_TOTAL.fullmatch(entry.name))
        if suspect and entry.line not in kept:
            above = sum(other.value for other in entries if other.line < entry.line)
            why = (
                "rows follow it (see those too)"
                if above == entry.value
                else "it is not the sum of the others"
            )
            raise doubt(entry, f"looks like a total or subtotal, but {why}")
    positive = [entry for entry in entries if entry.value]
    if subtotal := _subtotal(positive, kept):
        raise doubt(subtotal, "is the sum of the rows next to it, so it may be a subtotal")
    if summary := _summary(positive, kept):
        raise doubt(*summary)
    return entries
