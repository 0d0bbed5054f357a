"""Finds the header, the two columns and the body of a vote table among titles and footnotes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from .._errors import InputError, listed, nearest, shown
from .._input.scalars import read_int
from .figures import is_figure
from .grid import Row, clean
from .totals import is_total_name

_YEAR = re.compile(r"(?:17[89]|1[89]\d|20\d)\d")
_HEADING = re.compile(
    r"vot|voix|stimm|stemm|hlas|głos|röst|popul|einwohner|count|number|share|percent|weight|%", re.I
)
_NAME_HEADING = re.compile(r"(?:party |list )?name|party|partei|parti|list|state|country", re.I)
_NOT_A_HEADING = re.compile(
    r"[\W_]*(?<!%)|n\.?/?a\.?|nan|null|none|x|withdrawn|#\w.*|(?:ca\.?|about) ?\d.*|"
    r"[-+<>~(]?[\d.,' ]+\S{0,3}",
    re.I,
)
_LABELLED_NOTE = re.compile(
    r"(?:sources?|(?:foot)?notes?|quellen?|anmerkung(?:en)?|stand|zdroj|fuente|fonte|kilde)\s?:",
    re.I,
)
_MARKED_NOTE = re.compile(r"[*†‡©#¹²³⁴⁵]|[(\[]?\w[)\]]|\d\.? |.*:|(?:\S+ ){6}")


def fold(cell: Any) -> str:
    """A cell as options are matched with it: whatever its case, and with 2022.0 as 2022."""
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", clean(str(cell)).casefold())


def _only_years(row: Row) -> bool:
    """Whether the row's figures could be a title's or a header's."""
    return all(_YEAR.fullmatch(str(cell)) for cell in row.filled if is_figure(cell))


def is_second_header(row: Row, name: int) -> bool:
    """Whether a row numbers the columns, or heads them with years."""
    cells = list(map(str, row.filled))
    years = sum(bool(_YEAR.fullmatch(cell)) for cell in cells)
    headed = years > 1 or (years and _NAME_HEADING.fullmatch(str(row.get(name))))
    return cells == [str(k + 1) for k in range(len(cells))] or bool(headed and _only_years(row))


def is_dated_note(row: Row, name: int, votes: int) -> bool:
    """Whether a row may be a footnote such as ``© The office, 2025``, split at its comma."""
    return bool(_YEAR.fullmatch(str(row.get(votes))) and _MARKED_NOTE.match(str(row.get(name))))


def _find_header(rows: list[Row], wanted: list[str]) -> Row | None:
    """The row that holds the headings asked for, or else the one that reads as headings."""
    for row in rows[:200] if wanted else ():
        if set(wanted) <= set(map(fold, row.cells)):
            return row
    start = next(
        (k for k, row in enumerate(rows) if row.has_figures and not _only_years(row)), None
    )
    if start is None:
        start = next(k for k, row in enumerate(rows) if row.has_figures)
    columns = [c for c, cell in enumerate(rows[start].cells) if cell != "" and is_figure(cell)]
    above = [row for row in rows[:start] if any(row.get(c) != "" for c in columns)]
    above = [row for row in above if len(row.filled) > 1 or row.get(0) == ""]
    worded = [
        row
        for row in above
        if any(not is_figure(x := row.get(c)) and not _NOT_A_HEADING.fullmatch(x) for c in columns)
    ]
    if not worded:
        if doubtful := [row for row in above if row.has_figures and not wanted]:
            raise InputError(
                f"line {doubtful[0].line} could be a party or a header with years; give "
                f"header={doubtful[0].line} or header=False"
            )
        return None
    named = [row for row in worded if any(_HEADING.search(str(row.get(c))) for c in columns)]
    attached = [
        row
        for k, row in enumerate(rows[:start])
        if row in worded and rows[start].line - row.line <= start - k
    ]
    for choice in (worded, named, attached):
        if len(choice) == 1:
            return choice[0]
    lines = listed(str(row.line) for row in worded)
    raise InputError(f"lines {lines} could each be the header; choose one with header=")


@dataclass
class Layout:
    header: Row | None
    rows: list[Row]  # those below the header

    @classmethod
    def find(cls, rows: list[Row], header: Any, columns: Iterable[Any]) -> Layout:
        if not any(row.has_figures for row in rows):
            raise InputError(
                "the file has no row with a name and a number; it needs a column of each (if it "
                "has them, give delimiter=)"
            )
        found: Row | None = None
        if header is None:
            found = _find_header(rows, [fold(x) for x in columns if isinstance(x, str)])
        elif header is not False:
            line = rows[0].line if header is True else read_int(header, "header, a line number,", 1)
            found = next((row for row in rows if row.line == line), None)
            if found is None:
                raise InputError(
                    f"line {line} is empty or skipped; header= takes a line with headings"
                )
        if found is None:
            return cls(None, rows)
        return cls(
            found, [row for row in rows if row.line > found.line and row.cells != found.cells]
        )

    def describe(self, column: int) -> str:
        heading = self.header.get(column) if self.header else ""
        return f"{column} ({shown(str(heading))})" if heading != "" else str(column)

    def column(self, given: Any, option: str) -> int:
        """The position of a column given by heading or position."""
        if not isinstance(given, str):
            column, width = read_int(given, f"the column in {option}="), self._width()
            if column >= width:
                raise InputError(
                    f"{option}={column}, but the columns run from 0 to {width - 1}; give a heading "
                    "in quotes"
                )
            return column
        if self.header is None:
            raise InputError(
                f"no header with {shown(given)} was found; give {option}= a 0-based position, or "
                "give the header's line in header="
            )
        headings = list(map(str, self.header.cells))
        found = [c for c, heading in enumerate(headings) if fold(heading) == fold(given)]
        if len(found) > 1:
            raise InputError(
                f"{shown(given)} heads columns {listed(map(str, found))}; give {option}= a position"
            )
        if not found:
            raise InputError(
                f"no column is headed {shown(given)}.{nearest(given, headings)} The columns are "
                f"{listed(map(self.describe, range(len(headings))), 12)}"
            )
        return found[0]

    def header_notice(self, name: int, votes: int) -> list[str]:
        """A notice if the header was found only because it holds no number."""
        if self.header is None:
            return []
        first, second = (str(self.header.get(column)) for column in (name, votes))
        if not first or _NAME_HEADING.fullmatch(first) or _HEADING.search(second):
            return []
        return [f"line {self.header.line} ({shown(first)}, {shown(second)}) was read as the header"]

    def _width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def only_column(self, figures: bool, taken: Sequence[int | None]) -> int:
        """The one column of figures, or of text, among those not taken."""
        body = [row for row in self.rows[:1000] if row.has_figures and not _is_labelled_note(row)]
        found = []
        for column in range(max((len(row.cells) for row in body), default=0)):
            kinds = [is_figure(row.get(column)) for row in body if row.get(column) != ""]
            if column not in taken and kinds and (2 * sum(kinds) >= len(kinds)) == figures:
                found.append(column)
        kind, option = ("numbers", "votes") if figures else ("text", "name")
        if self.header and not figures:
            named = [c for c in found if _NAME_HEADING.fullmatch(str(self.header.get(c)))]
            found = named if len(named) == 1 else found
        if len(found) != 1:
            which = (
                f"columns {listed(map(self.describe, found))} hold" if found else "no column holds"
            )
            raise InputError(
                f"{which} {kind}; choose with {option}=, by heading or 0-based position"
            )
        return found[0]

    def body(self, name: int, votes: int, notices: list[str]) -> list[Row]:
        """The rows without footnotes, and without titles if there is no header to end them."""

        def has_votes(row: Row) -> bool:
            cell = row.get(votes)
            return cell != "" and is_figure(cell) and not _is_labelled_note(row)

        data = [k for k, row in enumerate(self.rows) if has_votes(row)]
        if not data:
            raise InputError(f"column {self.describe(votes)} holds no numbers; choose with votes=")
        start, stop = 0, data[-1] + 1

        def is_note(row: Row, apart: bool) -> bool:
            first = str(row.filled[0])
            bare = len(row.cells) <= min(name, votes) or row.get(name) == row.get(votes) == ""
            return (
                _is_labelled_note(row)
                or bare
                or ((apart or bool(_MARKED_NOTE.match(first))) and not row.has_figures)
            )

        if self.header is None:
            for k, row in enumerate(self.rows[: data[0]]):
                if len(row.cells) == 1 or is_note(row, self.rows[k + 1].line > row.line + 1):
                    start = k + 1
        while stop < len(self.rows):
            row = self.rows[stop]
            if is_note(row, row.line > self.rows[stop - 1].line + 1 and len(row.filled) == 1):
                break
            stop += 1
        for part, what in ((self.rows[:start], "a title"), (self.rows[stop:], "footnotes")):
            if part:
                lines = listed(str(row.line) for row in part)
                first = shown(str(part[0].filled[0]))
                notices.append(f"left out as {what}: line{'s' * (len(part) > 1)} {lines} ({first})")
        body = [
            row
            for row in self.rows[start:stop]
            if not (len(row.cells) == 1 and str(row.cells[0]).startswith("#"))
        ]
        gaps = [row for above, row in pairwise(body) if row.line > above.line + 1]
        if (
            len(gaps) == 1
            and gaps[0] in body[2:][-2:]
            and not is_total_name(str(gaps[0].get(name)))
        ):
            notices.append(
                f"line {gaps[0].line} ({shown(gaps[0].get(name))}) stands apart from the table, "
                f"and was read with it; if it is a note, give skip=[{gaps[0].line}]"
            )
        headings = self.header.cells if self.header else []
        last = max((c for c, heading in enumerate(headings) if heading != ""), default=0)
        for row in body if self.header else ():
            split = votes == last and re.fullmatch(r"\d{3}", str(row.get(last + 1)))  # as in 3,011
            if split or any(cell != "" for cell in row.cells[len(headings) :]):
                raise InputError(
                    f"line {row.line} has more cells than the header; put quotes around names and "
                    "numbers that hold the delimiter"
                )
        return body


def _is_labelled_note(row: Row) -> bool:
    return bool(_LABELLED_NOTE.match(str(row.filled[0])))
