"""The rule that compares what is counted with a stated total."""

from __future__ import annotations

from collections.abc import Iterator

from .figures import Value, written
from .items import Axis, Finding, Item
from .totals import may_be_total, sum_of
from .voters import counts_ballots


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
    unless = "" if item.kept else f"another {noun} includes it"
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
    if (stated := _stated_total(axis, counted)) is not None:
        yield _difference(axis, stated, counted)
        return
    for found in axis.hierarchy.sums:
        if found.extra is not None and (extra := axis.in_hierarchy[found.extra]) in axis.open:
            why = "is no part of the subtotals, and is counted"
            yield Finding(extra, why, "note", unless=f"another {axis.noun} includes it")
