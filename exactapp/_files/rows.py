"""Chooses the rows of a vote table, and reads each as a name and a number."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq

from .._errors import InputError, listed, shown
from .._input.scalars import Exact, read_int
from .figures import is_figure, read_column
from .grid import Row
from .layout import Layout, fold, is_dated_note, is_second_header
from .totals import Entry, doubt, is_total_name

_TALLY = re.compile(
    r"(?:majority|wähler|wählende|blank|blancs|nuls|votants|seats|(?:registered |eligible )?"
    r"(?:electors|voters))$|(?:turnout|electorate|invalid|rejected|spoil(?:t|ed)|abstentions?|"
    r"blank (?:votes|ballots)|votes cast|seats to|wahlberechtigte|wahlbeteiligung|ungültige?|"
    r"inscrits|exprimés|of which|davon|darunter)\b",
    re.I,
)


def _several(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def named_lines(rows: list[Row], given: Any, option: str) -> set[int]:
    """The lines that an option names, by number or by the text of a cell."""
    lines: set[int] = set()
    for item in _several(given):
        if isinstance(item, str):
            found = {row.line for row in rows if fold(item) in map(fold, row.filled)}
            if not found:
                raise InputError(f"{option}= names {shown(item)}, but no cell has that text")
            lines |= found
        else:
            lines.add(read_int(item, f"a line in {option}=", 1))
    return lines


def filtered(
    layout: Layout, rows: list[Row], where: dict[int, Any], fill: bool | None
) -> list[Row]:
    chosen = {row.line for row in rows}
    for column, wanted in where.items():
        values, above = {}, ""
        for row in rows:
            cell = row.get(column)
            if cell == "" and fill is None and row.has_figures:
                raise InputError(
                    f"line {row.line} is empty in column {layout.describe(column)}, which where= "
                    "uses; give fill=True if that means the same as above, or fill=False"
                )
            values[row.line] = above = above if cell == "" and fill else cell
        choices = set(map(fold, _several(wanted)))
        present = dict.fromkeys(shown(values[line]) for line in sorted(chosen))
        chosen = {line for line in chosen if fold(values[line]) in choices}
        if not chosen:
            raise InputError(
                f"no row has {shown(wanted)} in column {layout.describe(column)}; where= can "
                f"choose from {listed(present)}"
            )
    return [row for row in rows if row.line in chosen]


def refuse_strays(rows: list[Row], name: int, votes: int, kept: set[int]) -> None:
    """Stop at a row with a figure that may be no party's: a heading, a note, or a tally."""
    with_total = [
        row
        for row in rows
        if any(is_total_name(str(x)) for c, x in enumerate(row.cells) if c != name)
    ]
    for row in rows:
        label, why = str(row.get(name)), ""
        if row is rows[0] and len(rows) > 1 and is_second_header(row, name):
            why = "may be a second row of headings"
        elif is_dated_note(row, name, votes):
            why = "may be a note that ends in a year"
        elif _TALLY.match(label) and row.get(votes) != "":
            why = "may count voters or ballots, not a party's votes"
        elif len(with_total) < len(rows) and row in with_total[:1] + with_total[-1:]:
            why = "is marked as a total in another column"
        if why and row.line not in kept:
            raise doubt(Entry(row.line, label, None), why)


def entries_of(
    rows: list[Row],
    name: int,
    votes: int,
    decimal: str | None,
    empty: str | None,
    notices: list[str],
) -> list[Entry]:
    cells, names = {}, {}
    for row in rows:
        cell, names[row.line] = row.get(votes), str(row.get(name))
        at = f"line {row.line} ({shown(names[row.line])})"
        if cell == "" and is_total_name(names[row.line]):
            notices.append(f"{at} was left out as a total with no value")
        elif cell in ("", "-", "–", "—"):
            if empty is None:
                raise InputError(
                    f'{at} has an empty vote cell; give empty="zero" or empty="skip", or leave the '
                    f"line out with skip=[{row.line}]"
                )
            cells.update({row.line: mpq(0)} if empty == "zero" else {})
        elif is_figure(cell):
            cells[row.line] = cell
        else:
            raise InputError(
                f"{at} has {shown(cell)} for its votes, which is not a number; correct it, or "
                f"leave the line out with skip=[{row.line}] (header={row.line} if it is the header)"
            )
    values = read_column(cells, decimal)
    for line, value in values.items():
        if value < 0:
            raise InputError(
                f"line {line} has negative votes ({value}); check the column in votes="
            )
    return [Entry(line, names[line], value) for line, value in values.items()]


def by_name(entries: list[Entry], repeated: str | None) -> dict[str, Exact]:
    totals: dict[str, Exact] = {}
    first: dict[str, int] = {}
    for line, name, value in entries:
        if first.setdefault(name, line) != line and name and repeated is None:
            raise InputError(
                f"the name {shown(name)} is repeated, on lines {first[name]} and {line}; choose "
                'rows with where={column: value}, or add them up with repeated="sum"'
            )
        totals[name] = totals.get(name, 0) + value
    return totals
