"""Accounts for what a reading leaves out, and checks the reading against it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..._errors import shown
from ..votes import counted
from .axes import Sheet
from .cells import Row
from .columns import Survey
from .figures import Value, is_year, sum_of_cells, written
from .items import Axis, Item, lines_of
from .vocabulary import meaning

_LARGEST_MULTIPLE = 6
_CHANCE = 1000  # a multiple counts if chance would give it in about one table in so many


def _with_sum(place: str, total: Value | None) -> str:
    return place if total is None else f"{place} with sum {written(total)}"


def _sum_of(rows: Sequence[Row], columns: Sequence[int]) -> Value | None:
    return sum_of_cells(row.get(c) for row in rows for c in columns)


def left_out(sheet: Sheet, survey: Survey, axes: list[Axis], unchosen: list[Row]) -> Iterator[str]:
    """Totals, skipped rows, the rows that ``where=`` dropped, and other columns of numbers."""
    chosen, rows = sheet.chosen, [item.rows[0] for item in axes[-1].counted]
    dropped = [item for axis in axes for item in axis.found]
    yield from map(str, dropped)
    named = {row for item in dropped for row in item.rows}
    by_name: dict[str, list[int]] = {}
    for item in axes[-1].items:
        (row,) = item.rows
        is_out = row.line in sheet.skipped or item.value is None
        if is_out and row not in named and row.line not in sheet.seat_lines:
            by_name.setdefault(item.name, []).append(row.line)
    yield from (f"{lines_of(lines)} ({shown(name)})" for name, lines in by_name.items())
    if unchosen:
        place = f"{counted(len(unchosen), 'row')} that where= did not choose"
        yield _with_sum(place, _sum_of(unchosen, sheet.columns))
    used = {chosen.name, chosen.district, *sheet.columns, *chosen.seats, *chosen.filters}
    used.update(item.column for item in dropped)
    for c in sorted({*survey.all_numbers, *chosen.figures} - used):
        is_dated = all(is_year(row.get(c)) for row in rows) and len(rows) > 2
        place = f"column {sheet.layout.describe(c)}"
        yield _with_sum(place, None if is_dated else _sum_of(rows, [c]))


def multiple_of_a_total(sheet: Sheet, axes: list[Axis], unchosen: list[Row]) -> Iterator[str]:
    """A warning if the votes that are read add up to just twice, three times, ... another figure
    of the table, as they do when a level of subtotals is counted with its members."""
    read = [item for item in axes[-1].counted if item.value]
    total = sum(item.value or 0 for item in read)
    others: list[Item] = []
    for axis in axes:
        others += [x for x in axis.items if x.skipped or x in axis.found]
    for row in unchosen:
        name = row.text(sheet.chosen.name)
        others.append(Item(name, meaning(name), (row,), value=_sum_of([row], sheet.columns)))
    if len(read) < 3 or any(item.value == total for item in others):
        return
    count = axes[-1].count
    least = _CHANCE * (len(others) + 1) * math.gcd(*(count(item.value) for item in read))
    largest = max(read, key=lambda item: item.value or 0)
    for item in (*others, largest):
        times, rest = divmod(total, item.value) if item.value and not item.kept else (0, 0)
        is_total = item.says.grand_total or count(item.value) >= least
        if not rest and 2 + (item is largest) <= times <= _LARGEST_MULTIPLE and is_total:
            yield (
                f"the votes that were read add up to {written(total)}, which is exactly {times} "
                f"times {item}, so subtotals may have been counted with their members"
            )
            return
