"""``read_votes``: a published table in, a mapping from name to votes out."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from .._errors import InputError, listed, one_of, shown
from .._input.parties import position
from .._input.scalars import Exact, read_int
from .._results.table import Result, Table

if TYPE_CHECKING:
    from .grid import Row
    from .layout import Layout
    from .totals import Entry


class Votes(Result, Mapping[str, Exact]):
    """A mapping from name to exact votes. ``notices`` says what the reader left out."""

    def __init__(self, votes: Mapping[str, Exact], notices: Iterable[str] = ()) -> None:
        self._votes = {name: int(v) if v.denominator == 1 else v for name, v in votes.items()}
        self.notices = tuple(notices)

    def __getitem__(self, name: str) -> Exact:
        if name not in self._votes:
            position(tuple(self._votes), len(self), str(name))  # raises, with a suggestion
        return self._votes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._votes)

    def __len__(self) -> int:
        return len(self._votes)

    def to_table(self) -> Table:
        return Table(["party", "votes"], self._votes.items())


def _several(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _lines(rows: list[Row], given: Any, option: str) -> set[int]:
    """The lines that an option names, by number or by the text of a cell."""
    from .layout import fold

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


def _filtered(layout: Layout, rows: list[Row], where: dict[int, Any]) -> list[Row]:
    from .layout import fold

    for column, wanted in where.items():
        choices = set(map(fold, _several(wanted)))
        present = dict.fromkeys(shown(row.get(column)) for row in rows)
        rows = [row for row in rows if fold(row.get(column)) in choices]
        if not rows:
            raise InputError(
                f"no row has {shown(wanted)} in column {layout.describe(column)}; where= can "
                f"choose from {listed(present)}"
            )
    return rows


def _entries(
    rows: list[Row],
    name: int,
    votes: int,
    decimal: str | None,
    empty: str | None,
    notices: list[str],
) -> list[Entry]:
    from .figures import is_figure, read_column
    from .totals import Entry, is_total_name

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


def _by_name(entries: list[Entry], repeated: str | None) -> dict[str, Exact]:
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


def read_votes(
    source: Any,
    name: str | int | None = None,
    votes: str | int | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    header: int | bool | None = None,
    skip: Any = None,
    keep: Any = None,
    decimal: str | None = None,
    empty: str | None = None,
    repeated: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
) -> Votes:
    r"""Read a CSV, TSV or xlsx table as a mapping from name to exact votes.

    Titles, footnotes and a total row are left out, with a warning that is also kept in
    ``.notices``. Where two readings are plausible it raises ``InputError``, naming the line or
    column and the option that settles it. Files are limited to 10 MiB, 50 MiB unpacked, and two
    million cells.

    Parameters
    ----------
    source
        A path, or an open file.
    name, votes
        The two columns, by heading or 0-based position. Needed if there are several of a kind.
    where
        Keeps the rows with a value, or one of several, in a column: ``{"YEAR": 2022}``.
    header
        The header's line, counted from 1; True for the first line; False if there is none.
    skip, keep
        Lines, by number or by a cell's text, to leave out, or to count as parties.
    decimal
        The decimal mark, ``"."`` or ``","``.
    empty, repeated
        ``empty="zero"`` or ``"skip"`` for empty vote cells; ``repeated="sum"`` adds equal names.
    encoding, delimiter, sheet
        The code page and the delimiter of a text file, or the sheet of a workbook.

    >>> import io
    >>> table = io.StringIO("Election\nParty;Votes\nRed;1.234.567\nBlue;765.433\n")
    >>> dict(ea.read_votes(table))
    {'Red': 1234567, 'Blue': 765433}
    """
    from .grid import read_rows
    from .layout import Layout
    from .totals import without_total

    for option, value, choices in (
        ("decimal", decimal, (".", ",")),
        ("empty", empty, ("zero", "skip")),
        ("repeated", repeated, ("sum",)),
    ):
        if value is not None:
            one_of(value, choices, option)
    if not isinstance(where := where or {}, Mapping):
        raise InputError('where must map columns to values, as in {"YEAR": 2022}')

    notices: list[str] = []
    rows = read_rows(source, encoding, delimiter, sheet, notices)
    skipped, kept = _lines(rows, skip, "skip"), _lines(rows, keep, "keep")
    layout = Layout.find(
        [row for row in rows if row.line not in skipped], header, [name, votes, *where]
    )
    filters = {layout.column(column, "where"): wanted for column, wanted in where.items()}
    name_at = None if name is None else layout.column(name, "name")
    votes_at = (
        layout.only_column(True, [name_at, *filters])
        if votes is None
        else layout.column(votes, "votes")
    )
    if name_at is None:
        name_at = layout.only_column(False, [votes_at, *filters])
    if name_at == votes_at:
        raise InputError("name= and votes= are the same column; give two different ones")

    rows = _filtered(layout, layout.body(name_at, votes_at, notices), filters)
    entries = _entries(rows, name_at, votes_at, decimal, empty, notices)
    _by_name(entries, repeated)  # in a long table, repeated names are the first thing to settle
    entries = without_total(entries, kept, notices)
    if nameless := [entry.line for entry in entries if not entry.name]:
        raise InputError(
            f"line {nameless[0]} has votes but no name; add one, or give skip={nameless[:8]}"
        )
    if not entries:
        raise InputError("no row with votes is left; check skip=, empty= and where=")
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return Votes(_by_name(entries, repeated), notices)
