"""``read_votes``: a published table in, a mapping from name to votes out."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .._errors import InputError, one_of
from .._input.parties import position
from .._input.scalars import Exact
from .._results.table import Result, Table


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


def read_votes(
    source: Any,
    name: str | int | None = None,
    votes: str | int | None = None,
    where: Mapping[Any, Any] | None = None,
    *,
    fill: bool | None = None,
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
    fill
        Whether an empty or merged cell in a ``where`` column repeats the cell above.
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
    from .rows import by_name, entries_of, filtered, named_lines, refuse_strays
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
    skipped, kept = named_lines(rows, skip, "skip"), named_lines(rows, keep, "keep")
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

    if header is None and not any(isinstance(x, str) for x in [name, votes, *where]):
        notices += layout.header_notice(name_at, votes_at)
    rows = filtered(layout, layout.body(name_at, votes_at, notices), filters, fill)
    refuse_strays(rows, name_at, votes_at, kept)
    entries = entries_of(rows, name_at, votes_at, decimal, empty, notices)
    by_name(entries, repeated)  # in a long table, repeated names are the first thing to settle
    entries = without_total(entries, kept, notices)
    if nameless := [entry.line for entry in entries if not entry.name]:
        raise InputError(
            f"line {nameless[0]} has votes but no name; add one, or give skip={nameless[:8]}"
        )
    if not entries:
        raise InputError("no row with votes is left; check skip=, empty= and where=")
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return Votes(by_name(entries, repeated), notices)
