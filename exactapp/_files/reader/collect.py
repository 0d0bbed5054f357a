"""The votes and the seats of the rows that were accepted, by district and party."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..._errors import InputError, shown
from .axes import Sheet
from .cells import Row
from .figures import Value, is_nil, value_of
from .items import Item


def _headings(sheet: Sheet) -> dict[int, str]:
    """The names of the parties or districts that the columns hold."""
    layout, request = sheet.layout, sheet.request
    headings = {c: name for c, name in layout.names(sheet.columns).items() if name}
    first: dict[str, int] = {}
    for column, heading in headings.items():
        is_new = first.setdefault(heading, column) == column
        if not (is_new or request.repeated or heading == request.unnamed):
            error = InputError(
                f"{shown(heading)} heads columns {first[heading]} and {column}; if the names stand "
                "on another line, give header= a list of both lines"
            )
            if layout.above:
                error.options = {"header": [row.line for row in (layout.above, *layout.lines)]}
            raise error
    return headings


def _triples(
    sheet: Sheet, rows: list[Item], districts: Mapping[Row, str]
) -> Iterator[tuple[str, str, Value]]:
    """District, party and votes. Where districts are not kept apart, they are all called ""."""
    request = sheet.request
    if request.figures[0] == "votes":
        for item in rows:
            yield districts.get(item.rows[0], ""), item.name, item.value or 0
        return
    for column, heading in _headings(sheet).items():
        for item in rows:
            if item.figures is None or column not in item.figures:
                continue
            if request.districts is not None:
                yield heading, item.name, item.figures[column]
            else:
                yield item.name if request.by_district else "", heading, item.figures[column]


def collect_votes(
    sheet: Sheet, rows: list[Item], districts: Mapping[Row, str]
) -> dict[str, dict[str, Value]]:
    votes: dict[str, dict[str, Value]] = {}
    for district, party, value in _triples(sheet, rows, districts):
        counts = votes.setdefault(district, {})
        counts[party] = counts.get(party, 0) + value
    if not votes:
        raise InputError("no column with a heading and votes is left; check header= and skip=")
    if sheet.request.by_district and sheet.request.parties is not None:  # in the order of the rows
        return {item.name: votes[item.name] for item in rows if item.name in votes}
    return votes


class Size(NamedTuple):
    district: str
    seats: int
    line: int


def _whole_number(row: Row, column: int) -> int:
    cell = row.get(column)
    value = 0 if is_nil(cell) else value_of(cell, ".", row.line)
    if value is None or value < 0 or value.denominator != 1:
        raise InputError(f"line {row.line} has {shown(cell)} for the seats; give a whole number")
    return int(value)


def sizes_in_rows(sheet: Sheet) -> Iterator[Size]:
    rows = [row for row in sheet.rows if row.line in sheet.seat_lines]
    if not rows:
        raise InputError("seats= names no row of the table; give the row's name or its line")
    for column, heading in _headings(sheet).items():
        if not all(is_nil(row.get(column)) for row in rows):
            yield Size(heading, sum(_whole_number(row, column) for row in rows), rows[0].line)


def sizes_in_columns(
    rows: list[Item], columns: list[int], districts: Mapping[Row, str]
) -> Iterator[Size]:
    for item in rows:
        (row,) = item.rows
        if not all(is_nil(row.get(column)) for column in columns):
            seats = sum(_whole_number(row, column) for column in columns)
            yield Size(districts.get(row, item.name), seats, row.line)


def collect_seats(
    sizes: Iterable[Size], districts: Iterable[str], may_add: bool, notices: list[str]
) -> dict[str, int]:
    """One size for each district. A long table may repeat it on each of the district's rows. With
    ``may_add``, rows that differ hold the parties' seats, which add up to it."""
    seats: dict[str, int] = {}
    sums = Counter[str]()
    differs = ""
    for district, size, line in sizes:
        sums[district] += size
        if seats.setdefault(district, size) != size and not differs:
            differs = (
                f"line {line} gives {shown(district)} the size {size}, and an earlier line gives "
                f"it {seats[district]}"
            )
    if differs and not may_add:
        raise InputError(f"{differs}; give each of its rows the size of the district")
    if differs:
        notices.append(f"{differs}, so the seats were added up by party, to {sums.total()} in all")
    if missing := [district for district in districts if district not in seats]:
        raise InputError(f"the table gives no seats for {shown(missing[0])}; check seats=")
    return dict(sums) if differs else seats
