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


def _doubt(entry: Entry, why: str) -> InputError:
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
    counts = coprime([entry.value for entry in entries])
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
            if (rare or k in whole) and rows[k].line not in kept:
                return rows[k]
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
            raise _doubt(half, "is the sum of the other rows, so it may be a total")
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
            raise _doubt(
                entry, "looks like a total or subtotal, but is not the sum of the other rows"
            )
    if subtotal := _subtotal([entry for entry in entries if entry.value], kept):
        raise _doubt(subtotal, "is the sum of the rows next to it, so it may be a subtotal")
    return entries
