"""The rule that compares what is counted with a stated total."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nsmallest

from .figures import Value, written
from .items import Axis, Finding, Item
from .totals import may_be_total, parties_of, sum_of
from .voters import counts_ballots


def _hides_rows(axis: Axis, stated: Item, excess: Value) -> bool:
    """Whether to skip a total would hide that other rows, which were not found, count twice."""
    if axis.is_long or not stated.says.grand_total or stated not in axis.found:
        return False
    two_smallest = sum(nsmallest(2, (item.value or 0 for item in parties_of(axis))))
    return (
        excess >= two_smallest
        and 100 * excess > (stated.value or 0)
        and not _is_rounding(axis, excess)
    )


def _is_rounding(axis: Axis, difference: Value) -> bool:
    parties = parties_of(axis)
    is_slight = 50 * abs(difference) <= sum_of(parties)
    return is_slight and axis.count(abs(difference)) <= len(parties)


def _roots(axis: Axis) -> list[Item]:
    sums = axis.hierarchy.sums if axis.hierarchy.is_sure else []
    members = {at for found in sums for at in found.members}
    return [axis.in_hierarchy[at] for x in sums for at in x.rows if at not in members]


def _stated_total(axis: Axis, counted: list[Item]) -> Item | None:
    """The item that claims to be the total, if the counted ones do not add up to any."""
    total, taken = sum_of(counted), set(counted)
    left = [x for x in axis.items if x.value and x not in taken and axis.kind_of(x) != "stray"]
    grand = [x for x in left if x.says.grand_total]
    if any(x.value == total for x in left) or (grand and sum_of(grand) == total):
        return None

    def miss(item: Item) -> Value:
        return abs((item.value or 0) - total)

    if grand:
        nearest = min(grand, key=miss)
        return nearest if len(grand) == 1 or 3 * miss(nearest) < total else None
    left = [x for x in left if not x.says.tally and axis.kind_of(x) != "tally"]
    largest = max(left, key=lambda item: item.value or 0, default=None)
    if largest is None or any((x.value or 0) > (largest.value or 0) for x in counted):
        return None
    is_at_an_end = largest in (axis.items[0], axis.items[-1])
    if len(_roots(axis)) > 1 and largest in _roots(axis):
        return None
    if counts_ballots(axis, largest, counted):
        return None
    if _roots(axis) == [largest] or may_be_total(axis, largest):
        return largest if 3 * miss(largest) < total else None
    return largest if is_at_an_end and 20 * miss(largest) < total else None


def _is_odd_one_out(axis: Axis, extra: Item) -> bool:
    """Whether all the others share a mark that it lacks: a last word, a first word, or a label."""
    others = [item for item in axis.counted if item is not extra]

    def marks(item: Item) -> set[tuple[int, str]]:
        words = item.name.split() or [""]
        cells = item.rows[0].cells[:20] if item.rows else []
        labels = {(c, x) for c, x in enumerate(cells) if isinstance(x, str)}
        return {(-1, words[-1]), (-2, words[0])} | labels

    return len(others) > 2 and bool(set.intersection(*map(marks, others)) - marks(extra))


def _heads_a_plain_list(axis: Axis, stated: Item, extra: Item) -> bool:
    """Whether a total stands above provinces and nothing else, one of which could hold the row."""
    sums, counted = axis.hierarchy.sums, axis.counted
    is_plain = len(sums) == 1 and len(sums[0].members) > 3 and _roots(axis) == [stated]
    fits = any((item.value or 0) > (extra.value or 0) for item in counted)
    return is_plain and fits and axis.items.index(stated) < axis.items.index(counted[0])


def _breaks_the_order(axis: Axis, extra: Item) -> bool:
    """Whether it stands below a larger row, among rows that the alphabet does not order."""
    counted = axis.counted
    at, names = counted.index(extra), [item.name.casefold() for item in counted]
    return at > 0 and (counted[at - 1].value or 0) > (extra.value or 0) and names != sorted(names)


def _outsiders(axis: Axis, stated: Item | None) -> list[Item]:
    """Counted items that a total leaves out, where that shows them to be no parties."""
    items, counted = axis.in_hierarchy, axis.open
    outside = [
        items[found.extra]
        for found in axis.hierarchy.sums
        if found.extra is not None and items[found.extra] in counted
        if not items[found.rows[0]].skipped and _breaks_the_order(axis, items[found.extra])
    ]
    if outside or stated is None or stated.skipped or axis.is_long:
        return outside
    excess = sum_of(axis.counted) - (stated.value or 0)
    equal = [item for item in axis.counted if item.value == excess]
    is_chance = _is_rounding(axis, excess) or axis.count(excess) < 2 * len(counted)
    extra = equal[0] if len(equal) == 1 and (stated in _roots(axis) or not is_chance) else None
    if extra and not extra.kept:
        is_sure_total = stated.says.grand_total or _heads_a_plain_list(axis, stated, extra)
        if is_sure_total or _is_odd_one_out(axis, extra):
            return [extra]
    open_ones = set(counted)
    below = [x for x in axis.items[axis.items.index(stated) :] if x in open_ones]
    if stated.says.grand_total and sum_of(below) == excess and 2 * len(below) < len(counted):
        return below
    return []


def _difference(axis: Axis, stated: Item, counted: list[Item]) -> Finding:
    noun, excess = axis.noun, sum_of(counted) - (stated.value or 0)
    why = (
        f"states {written(stated.value or 0)}, but the {noun}s that are counted add up to "
        f"{written(sum_of(counted))}, which is {written(abs(excess))} "
        f"{'more' if excess > 0 else 'less'}"
    )
    taken = set(counted)
    equal = (x for x in axis.items if x.value == abs(excess) and (x in taken) == (excess > 0))
    if (item := next((x for x in equal if x is not stated), None)) is None:
        return Finding(stated, why, "note")
    if excess < 0:
        return Finding(stated, f"{why}; that equals {item}, which is left out", "note")
    unless = None if item.kept else (f"another {noun} includes it", [item])
    return Finding(stated, f"{why}; that equals {item}, which is counted", "note", unless=unless)


def reconcile(axis: Axis) -> Iterator[Finding]:
    """Compare what is counted with a stated total, even a skipped one."""
    counted = [item for item in axis.counted if item.value]
    if not counted or any(
        x.verdict == "unsettled" and x.kind == "fault" for x in axis.found.values()
    ):
        return
    if axis.is_long and axis.labels:
        return  # the rows of a long table were reconciled by name and by district
    stated = _stated_total(axis, counted)
    outside = _outsiders(axis, stated)
    for item in outside:
        why = f"is no part of {stated}" if stated else "is no part of the sum around it"
        why += f", which the other {axis.noun}s exceed by {written(sum_of(outside))} with it"
        yield Finding(item, f"{why}; another {axis.noun} may include it")
    if outside:
        return
    if stated is not None:
        difference = _difference(axis, stated, counted)
        if _hides_rows(axis, stated, sum_of(counted) - (stated.value or 0)):
            why = f"{difference.why}; find what it leaves out, and name both that and it in skip="
            yield Finding(stated, why, "unsettled")
        else:
            yield difference
        return
    for found in axis.hierarchy.sums:
        if found.extra is not None and (extra := axis.in_hierarchy[found.extra]) in axis.open:
            why = "is no part of the subtotals, and is counted"
            yield Finding(extra, why, "note", unless=(f"another {axis.noun} includes it", [extra]))
