"""The rule that finds counts of voters or ballots by their figures, whatever they are called."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from .items import Axis, Finding, Item, places_of
from .sums import LIKELY
from .totals import is_confirmed, sum_of

_MOST_TALLIES = 6  # whose subsets are tried
_ADVISED_BITS = math.log2(500)


def _is_tally(axis: Axis, item: Item) -> bool:
    """Groups of countries, and parts of other rows, are no evidence: they differ by real rows."""
    if item.says.opens_with & {"aggregate", "part"}:
        return False
    return axis.kind_of(item) == "tally" or (item.skipped and item.says.tally)


def _subsets(items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    return (some for size in range(len(items) + 1) for some in combinations(items, size))


def counts_ballots(axis: Axis, item: Item, counted: list[Item]) -> bool:
    """Whether an item is the counted votes and some of the spoilt ones."""
    tallies = [x for x in axis.items if x is not item and _is_tally(axis, x)]
    spoilt = (item.value or 0) - sum_of(counted)
    return any(sum_of(some) == spoilt for some in _subsets(tallies[-_MOST_TALLIES:]))


def _implied(
    axis: Axis, counted: list[Item], tallies: list[Item], totals: list[Item]
) -> dict[int, str]:
    """The figures that a further count of voters would have, as keys, each with its reason."""
    key = {item: axis.amount(item).key for item in (*counted, *tallies, *totals)}
    everything, others = sum(key[item] for item in counted), f"the other {axis.noun}s"
    implied: dict[int, str] = {}
    for some in _subsets(tallies):
        both = everything + sum(key[item] for item in some)
        with_some = f" and {places_of(some)}" if some else ""
        if some and both % 2 == 0:
            implied.setdefault(both // 2, f"is the sum of {others} that are counted{with_some}")
        for stated in (item for item in tallies if item not in some):
            why = f"is no part of {stated}, which is the sum of {others} that are counted"
            implied.setdefault(both - key[stated], why + with_some)
    for a, b in combinations([*tallies, *totals], 2):
        if a in tallies and key[a] != key[b]:
            implied.setdefault(key[a] + key[b], f"is the sum of {a} and {b}")
            implied.setdefault(abs(key[a] - key[b]), f"is the difference of {a} and {b}")
    return {value: why for value, why in implied.items() if value >= 0}


def by_their_figures(axis: Axis) -> Iterator[Finding]:
    """A row that the known counts of voters or ballots account for, even if they are skipped.

    The ballots cast are the parties' votes and some of the spoilt ones, and the electorate is
    those who voted and those who did not. This never stops the reader by itself.
    """
    tallies = [x for x in axis.items if x.value and _is_tally(axis, x) and not x.is_percentage]
    if not tallies or (axis.is_long and axis.labels) or is_confirmed(axis):
        return
    counted = [item for item in axis.counted if item.value]
    totals = [x for x in axis.items if x.value and x.says.grand_total and not x.says.tally]
    totals = [x for x in totals if x.skipped or x in axis.found][:2]
    is_asked_anyway = any(x.stops and x.kind == "tally" for x in axis.found.values())
    unit = math.gcd(*(axis.count(item.value) for item in counted))
    for _ in range(min(len(counted) - 2, _MOST_TALLIES)):
        implied = _implied(axis, counted, tallies[-_MOST_TALLIES:], totals)
        matches = [x for x in counted if not x.kept and axis.amount(x).key in implied]
        if not matches or 0 in implied:  # with 0, the rows add up as they are
            return
        item = max(matches, key=lambda x: x.value or 0)
        amount = axis.amount(item)
        tries = sum(key <= 2 * amount.key for key in implied) * len(counted)
        bits = amount.bits(unit) - math.log2(tries)
        if is_asked_anyway and bits >= _ADVISED_BITS:
            yield Finding(item, f"{implied[amount.key]}, so it may be no party", kind="tally")
        elif bits >= LIKELY:
            why = f"{implied[amount.key]}, but it was counted"
            yield Finding(item, why, "note", "tally", unless="it is no party")
        else:
            return
        counted.remove(item)
        tallies.append(item)
