"""The rules about totals and subtotals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .figures import Value, written
from .hierarchy import find_hierarchy
from .items import Axis, Finding, Item, places_of
from .nested import nested_sums
from .sums import LIKELY, SURE, Hierarchy, Sum

_TOO_LARGE_FOR_CHANCE = 1000
_NAMED_BITS, _HINTED_BITS = 10, 3  # what a total's name is worth, and what a weaker sign is


def sum_of(items: Sequence[Item]) -> Value:
    return sum(item.value or 0 for item in items)


def may_be_total(axis: Axis, item: Item) -> bool:
    """Whether a name suits a total. So does an empty one, in a table that has names."""
    lacks_name = not item.name and axis.labels[:1] != (None,)
    return item.says.total or item.says.perhaps_total or lacks_name


def parties_of(axis: Axis) -> list[Item]:
    """The items that are counted, but for those whose name will stop them."""
    return [x for x in axis.counted if x.value and (x.kept or not x.says.is_no_party)]


def is_confirmed(axis: Axis) -> bool:
    """Whether a total, skipped or not, shows that nothing is counted twice."""
    parties = parties_of(axis)
    total, counted = sum_of(parties), set(parties)
    return any(x.value == total and x not in counted for x in axis.items)


def _holds_in_each_column(axis: Axis, half: Item, items: list[Item]) -> bool:
    if half.figures is None:  # several rows of one name need more than one coincidence
        return len(half.rows) < 2 or axis.amount(half).bits(len(items)) >= SURE
    return 2 * axis.amount(half).key == sum(axis.amount(item).key for item in items)


def sole_total(axis: Axis) -> Iterator[Finding]:
    """The one row that is the sum of all the others."""
    items = [item for item in axis.counted if item.value]
    total, why = sum_of(items), f"is the sum of the other {axis.noun}s"
    halves = [x for x in items if 2 * (x.value or 0) == total and not x.kept]
    halves = [x for x in halves if x.says.total or _holds_in_each_column(axis, x, items)]
    if named := next((x for x in halves if may_be_total(axis, x)), None):
        yield Finding(named, why, "drop")
        return
    with_skipped = total + sum_of([x for x in axis.items if x.skipped and not x.says.total])
    for item in items:
        if item.says.grand_total and 2 * (item.value or 0) == with_skipped and not item.kept:
            yield Finding(item, f"{why} and the skipped ones", "drop")
            return
    if halves and len(items) > 2 and not halves[0].says.tally and not is_confirmed(axis):
        yield from _unnamed_half(axis, halves[0], items, why)


def _unnamed_half(axis: Axis, half: Item, items: list[Item], why: str) -> Iterator[Finding]:
    amount = axis.amount(half)
    counted = axis.counted
    is_last, bits = half is counted[-1], amount.bits(len(items))
    is_large = amount.total >= _TOO_LARGE_FOR_CHANCE or bits >= SURE
    is_at_an_end = is_last or half is counted[0]
    is_asked_anyway = any(finding.kind == "tally" for finding in axis.found.values())
    if is_large and is_at_an_end:
        yield Finding(half, why, "drop")
    elif (
        bits >= SURE
        or (is_asked_anyway and is_at_an_end and bits >= 4)
        or (len(amount.parts) > 1 and bits >= LIKELY)
    ):
        yield Finding(half, f"{why}, so it may be a total")
    elif len(half.rows) > 1:
        return
    elif is_last:
        yield Finding(half, f"{why}, so it may be a total")
    else:
        why = "has exactly half of the votes, and was counted as a party"
        yield Finding(half, why, "note", unless="it is a total")


def total_beside_tallies(axis: Axis) -> Iterator[Finding]:
    """The same, once the rows that count ballots or voters are set aside."""
    kinds = {finding.kind for finding in axis.found.values()}
    if "tally" in kinds and "sum" not in kinds:
        axis.notes[:] = [note for note in axis.notes if note.kind != "sum"]
        yield from sole_total(axis)


def _best_hierarchy(axis: Axis) -> tuple[Hierarchy, list[Item]]:
    """Sums may or may not include the spoilt ballots, and the rows that the user skips."""

    def is_tally(item: Item) -> bool:
        says = item.says
        return not says.total and (
            axis.kind_of(item) == "tally" or (item.skipped and says.is_no_party)
        )

    def hint(item: Item) -> float:
        if item.says.total or axis.kind_of(item) == "sum":
            return _NAMED_BITS
        return _HINTED_BITS if item.skipped or may_be_total(axis, item) else 0

    every = [x for x in axis.items if x.value and axis.kind_of(x) not in ("stray", "fault")]
    amounts = {x: axis.amount(x, hint(x), not x.kept and not is_tally(x)) for x in every}
    choices = [[x for x in every if not is_tally(x)]]
    for choice in (every, [x for x in choices[0] if not x.skipped]):
        choices += [choice] if choice not in choices else []
    whole = None
    if any(x.value.denominator > 1 for x in every if x.value):
        scaled = axis.scale * (1 if all((x.value or 0) <= 1 for x in every) else 100)
        whole = int(scaled) if scaled.denominator == 1 else None
    readings = []
    for items in choices:
        has_tallies, has_skipped = any(map(is_tally, items)), any(x.skipped for x in items)
        # The rows of a long table were judged by name and by district already.
        wary = has_tallies or (axis.is_long and bool(axis.labels))
        hundred = None if has_tallies or has_skipped else whole
        figures = [amounts[x] for x in items]
        if axis.has_districts:  # a block of its rows would be a district
            readings.append((nested_sums(list(range(len(items))), figures, hundred, wary), items))
        else:
            readings.append((find_hierarchy(figures, hundred, wary), items))
    return max(readings, key=lambda reading: reading[0].merit)


def _reason(found: Sum, items: list[Item], noun: str) -> str:
    members = places_of([items[at] for at in found.members])
    roughly = " up to rounding" * found.rounded
    if len(found.rows) > 1:
        return (
            f"is one of {len(found.rows)} {noun}s that add up to the same as {members}{roughly}, "
            "so they may be subtotals"
        )
    if len(found.members) == 1:
        return f"equals {members}, so it may be the subtotal of a group of one"
    return f"is the sum of {members}{roughly}, so it may be a total or subtotal"


def subtotals(axis: Axis) -> Iterator[Finding]:
    """Rows that add up other rows, whatever their names."""
    if is_confirmed(axis) or any(len(x.rows) > 1 and x.figures is None for x in axis.items):
        return
    axis.hierarchy, axis.in_hierarchy = hierarchy, items = _best_hierarchy(axis)
    counted, repeats = set(axis.counted), set[int]()
    findings = []
    for found in sorted(hierarchy.sums, key=lambda found: found.kind == "block"):
        if all(items[at].skipped and at not in repeats for at in found.members):
            continue  # the user chose the sum in place of its members
        repeats.update(found.rows)
        why = _reason(found, items, axis.noun)
        rival = _rival_run(found, items) if len(hierarchy.sums) == 1 else ""
        for item in (items[at] for at in found.rows if items[at] in counted):
            findings.append(
                Finding(item, f"{why}; {rival}", "unsettled") if rival else Finding(item, why)
            )
    if hierarchy.is_sure:
        yield from findings
    elif findings:
        why = f"{findings[0].why}, but the figures are small enough for chance, and it was counted"
        why += f"; if {places_of([x.item for x in findings])} are subtotals, name them in skip="
        yield Finding(findings[0].item, why, "note")


def _rival_run(found: Sum, items: list[Item]) -> str:
    """A warning if a sum's members may be regions, above members that nearly match them."""
    taken = {*found.rows, *found.members}
    others = [x for at, x in enumerate(items) if at not in taken and not x.says.is_no_party]
    total, rest = sum_of([items[at] for at in found.rows]), sum_of(others)
    if len(others) <= len(found.members) or 10 * abs(rest - total) > total:
        return ""
    return (
        f"{places_of(others)} add up to nearly the same ({written(rest)}), so its members may be "
        "subtotals too; name in skip= all that are"
    )


def named_totals(axis: Axis) -> Iterator[Finding]:
    """Rows whose name says that they are totals, whether or not the figures agree."""
    items = axis.open
    if axis.noun == "column" and len(items) > 1 and all(x.says.total for x in items):
        return  # "Total North", "Total South": the user chose these
    total, everything = sum_of(parties_of(axis)), sum_of(axis.counted)
    may_lack_one = len(items) > 1 and not axis.is_long and not is_confirmed(axis)
    for item in items:
        is_large = may_lack_one and 20 * (item.value or 0) > 9 * everything
        if item.says.total and item.value == total:
            yield Finding(
                item, f"is the sum of the {axis.noun}s that are counted, so it is a total"
            )
        elif item.says.total or (is_large and item.says.perhaps_total):
            yield Finding(item, "looks like a total or subtotal")


def _is_near_in_each(axis: Axis, total: Item, items: list[Item]) -> bool:
    """Whether, in a table with several columns, a row nearly adds up the rest in each."""
    return all(
        axis.count(abs(sum((x.figures or {}).get(at, 0) for x in items) - 2 * value)) <= len(items)
        for at, value in (total.figures or {}).items()
    )


def rounded_total(axis: Axis) -> Iterator[Finding]:
    """A row at either end that nearly adds up the rest."""
    items = [item for item in axis.counted if item.value]
    if len(items) < 3 or is_confirmed(axis):
        return
    n, total = len(items), sum_of(items)
    for item in (items[-1], items[0]):
        value = item.value or 0
        miss = abs(total - 2 * value)
        is_rounded = axis.count(miss) <= n and axis.count(value) >= 100 * n
        is_whole = value in (1, 100) and 50 * miss <= value
        if (
            miss
            and (is_rounded or is_whole)
            and not item.kept
            and _is_near_in_each(axis, item, items)
        ):
            yield Finding(item, "is the sum of the other rows up to rounding, so it may be a total")
            return


def _lists_districts(axis: Axis) -> bool:
    """Whether the options say that the items of a wide table are districts."""
    has_party_columns = axis.request.parties is not None
    return not axis.is_long and has_party_columns == (axis.noun == "row")


def near_total(axis: Axis) -> Iterator[Finding]:
    """An item that is within a few percent of the sum of the rest, figure by figure, as a national
    row is if it includes the votes from abroad."""
    items = [item for item in axis.counted if item.value and item.figures]
    if len(items) < 3 or is_confirmed(axis):
        return
    largest = max(items, key=lambda item: item.value or 0)
    excess = dict(largest.figures or {})
    for item in items:
        for at, value in (item.figures or {}).items() if item is not largest else ():
            excess[at] = excess.get(at, 0) - value
    miss, value = sum(map(abs, excess.values())), largest.value or 0
    if largest.kept or len(excess) < 2 or not 0 < 10 * miss <= value:
        return
    is_one_sided = min(excess.values()) >= 0 or max(excess.values()) <= 0
    is_close = (20 if len(excess) > 2 else 50) * miss <= value
    why = f"is close to the sum of the other {axis.noun}s in each of its figures"
    if _lists_districts(axis) and is_close and is_one_sided:
        yield Finding(largest, f"{why}, so it may be a total")
    # One party can have about half of the votes everywhere, so this needs both signs.
    elif (is_close and is_one_sided) or (_lists_districts(axis) and (is_close or is_one_sided)):
        yield Finding(largest, f"{why}, and was counted", "note", unless="it is a total")
