"""Finds the header and the body of a table among titles and footnotes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..._errors import InputError, listed, shown
from ..._input.scalars import read_int
from ..request import Request, several
from .cells import Row, fold
from .figures import (
    Absent,
    Formula,
    is_figure,
    is_missing,
    is_plain_figure,
    is_wrapped_figure,
    is_year,
)
from .vocabulary import meaning

# These two decide between rivals, so they are narrower than the vocabulary.
FIGURE_HEADING = re.compile(
    r"vot|voix|stimm|stemm|hlas|głos|röst|popul|einwohner|count|number|share|percent|weight|%", re.I
)
NAME_HEADING = re.compile(r"(?:party |list )?name|party|partei|parti|list|state|country", re.I)

_NOT_A_HEADING = re.compile(
    r"[\W_]*(?<!%)|n\.?/?a\.?|nan|null|none|x|withdrawn|#\w.*|(?:ca\.?|about) ?\d.*|: ?[a-z]|"
    r"[-+<>~(]?[\d.,' ]+\S{0,3}",
    re.I,
)
_NOTE_LIKE = re.compile(r"[*†‡©#¹²³⁴⁵]|[(\[]?\w[)\]]|\d\.? |.*:|(?:\S+ ){6}")
_LOOK_AHEAD = 200  # rows in which the header is sought


def is_labelled_note(row: Row) -> bool:
    """Whether a row opens like "Source: ..."."""
    first = row.cells[0] or row.filled[0]
    if not isinstance(first, str) or ":" not in first:
        return False
    return "note" in meaning(first.partition(":")[0]).is_only and first[0].isalpha()


def heads_names(text: str) -> bool:
    """Whether a text is a usual heading for a column of names."""
    return bool(NAME_HEADING.fullmatch(text) or meaning(text).is_only & {"party", "district"})


def has_only_years(row: Row) -> bool:
    """Whether the row's figures could be a title's or a header's."""
    return all(is_year(cell) for cell in row.cells if is_figure(cell))


def _heads_years(row: Row) -> bool:
    years = [str(cell) for cell in row.cells if is_figure(cell)]
    steps = {int(b[:4]) - int(a[:4]) for a, b in pairwise(years)}
    return len(years) > 2 and (steps <= {1, 2, 3, 4, 5, 10} or steps <= {-1, -2, -3, -4, -5, -10})


def _first_with_figures(rows: list[Row]) -> int:
    """Where the data start. Years, and forms such as 1/2 and 7 b, are weaker signs of that."""

    def is_sure(row: Row) -> bool:
        sure = (x for x in row.cells if is_plain_figure(x) or isinstance(x, Formula))
        return row.has_figures and not all(map(is_year, sure))

    def is_likely(row: Row) -> bool:
        return row.has_figures and not has_only_years(row)

    for test in (is_sure, is_likely, lambda row: row.has_figures):
        if (start := next((k for k, row in enumerate(rows) if test(row)), None)) is not None:
            break
    assert start is not None
    columns = [c for c, cell in enumerate(rows[start].cells) if is_figure(cell)]
    while start and is_likely(above := rows[start - 1]):
        if not all(is_figure(above.get(c)) or is_missing(above.get(c)) for c in columns):
            break
        start -= 1
    return start


def _is_plainly_a_header(row: Row) -> bool:
    """Whether a row is like "Party, 2021" or "Country, 2021, 2017". One year is not enough beside
    "Country" or "Alliance", which are also parties."""
    first, years = str(row.filled[0]), {cell for cell in row.cells if is_figure(cell)}
    return fold(first) in ("party", "name", "candidate") or (heads_names(first) and len(years) > 1)


def _header_of_years(rows: list[Row]) -> Row | None:
    """The header among rows that have no figures but years."""
    if not rows or _heads_years(rows[0]):
        return rows[0] if rows else None
    if plain := next(filter(_is_plainly_a_header, rows), None):
        return plain
    line, first = rows[0].line, str(rows[0].filled[0])
    raise InputError(
        f"line {line} ({shown(first)}) could be a party or a header with years; give header={line} "
        "if it is the header, or else header=False"
    )


def is_worded(text: str) -> bool:
    return not (is_figure(text) or type(text) is Absent or _NOT_A_HEADING.fullmatch(text[:200]))


def _has_numbers_as_headings(row: Row, below: list[Row], is_needed: bool) -> bool:
    """Whether a row such as "Party, 1, 2, 3" or "Party, North, 2, South" is a header."""
    first, *others = map(str, row.filled)
    is_serial = len(others) > 2 and others == [str(k + 1) for k in range(len(others))]
    is_mixed = any(
        is_figure(figure) and is_worded(str(x))
        for other in below
        for x, figure in zip(row.cells[1:], other.cells[1:])
    )
    return heads_names(first) and (is_needed or is_serial or is_mixed)


def _find_header(rows: list[Row], wanted: set[str], is_needed: bool) -> Row | None:
    """The row that holds the headings asked for, or else the one that reads as headings."""
    for row in rows[:_LOOK_AHEAD] if wanted else ():
        if wanted <= set(map(fold, row.cells)):
            return row
    start = _first_with_figures(rows)
    columns = {c for c, cell in enumerate(rows[start].cells) if is_figure(cell)}

    def over_figures(row: Row) -> list[str]:
        return [row.text(c) for c in sorted(columns) if row.get(c) != ""]

    above = {
        k: row
        for k, row in enumerate(rows[:start])
        if over_figures(row) and (len(row.filled) > 1 or row.get(0) == "")
    }
    worded = {k: row for k, row in above.items() if any(is_worded(x) for x in over_figures(row))}
    if not worded and _has_numbers_as_headings(rows[start], rows[start + 1 :][:1], is_needed):
        return rows[start]
    if not worded:
        dated = [row for row in above.values() if row.has_figures and has_only_years(row)]
        return None if wanted else _header_of_years(dated)
    named = [row for row in worded.values() if any(map(FIGURE_HEADING.search, over_figures(row)))]
    attached = [row for k, row in worded.items() if rows[start].line - row.line <= start - k]
    for choice in (list(worded.values()), named, attached):
        if len(choice) == 1:
            return choice[0]
    lines = listed(f"{row.line} ({shown(over_figures(row)[0])})" for row in worded.values())
    raise InputError(
        f"lines {lines} could each be the header; choose one with header=, or give it a list of "
        "lines that together head the columns"
    )


def align_colour_cells(rows: list[Row]) -> None:
    """A table copied from a web page has an empty cell for each party's colour, but none in its
    header or its total. Give these rows one too."""

    def width(row: Row) -> int:
        return next(c for c in range(len(row.cells), 0, -1) if row.cells[c - 1] != "")

    start = next((k for k, row in enumerate(rows) if row.has_figures), 0)
    if not start or rows[start].get(0) != "" or is_figure(rows[start].get(1)):
        return
    header = rows[start - 1]
    coloured = [row for row in rows[start:] if row.get(0) == "" and row.get(1) != ""]
    if header.get(0) == "" or not coloured or len(header.filled) < 2:
        return
    if max(map(width, coloured)) == width(header) + 1:
        for row in rows[start - 1 :]:
            if row.get(0) != "" and (row is header or is_figure(row.get(1))):
                row.cells.insert(0, "")


def stacked(lines: Sequence[Row]) -> list[list[str]]:
    """Each column's headings, from the top line down. A heading spans the empty cells to its
    right, as far as the heading above it does, and as long as there are headings below."""
    columns: list[list[str]] = []
    for c in range(max(len(line.cells) for line in lines)):
        parts = [line.text(c) for line in lines]
        own = next((k for k, part in enumerate(parts) if part), 0)
        columns.append(columns[-1][:own] + parts[own:] if columns else parts)
    return columns


def joined(parts: Iterable[str]) -> str:
    return " / ".join(filter(None, parts))


def _given_header(rows: list[Row], header: object) -> list[Row]:
    numbers = [rows[0].line] if header is True else several(header)
    lines = {read_int(number, "header, a line number,", 1) for number in numbers}
    found = [row for row in rows if row.line in lines]
    if absent := lines - {row.line for row in found}:
        raise InputError(
            f"line {shown(min(absent))} is empty or skipped; header= takes a line with headings"
        )
    return found


@dataclass
class Layout:
    header: Row | None  # on its last line, with each column's whole heading
    rows: list[Row]  # those below the header that are not skipped
    lines: list[Row]  # of the header, as the file has them
    above: Row | None = None  # the row just above the header

    @classmethod
    def find(cls, rows: list[Row], request: Request) -> Layout:
        if not any(row.has_figures for row in rows):
            raise InputError(
                "the table has no row with a name and a number; it needs a column of each (if a "
                "text file has them, give delimiter=)"
            )
        option = request.figures[0]
        if request.header is None:
            found = _find_header(rows, set(map(fold, request.headings)), option != "votes")
            lines = [found] if found else []
        else:
            lines = [] if request.header is False else _given_header(rows, request.header)
        if not lines and option != "votes":
            raise InputError(
                f"{option}= takes its names from a header, and none was found; give its line in "
                "header="
            )
        if not lines:
            return cls(None, rows, lines)
        header = Row(lines[-1].line, [joined(parts) for parts in stacked(lines)])
        repeats = [line.cells for line in lines]
        below = [row for row in rows if row.line > header.line and row.cells not in repeats]
        above = next((row for row in rows if row.line == lines[0].line - 1), None)
        return cls(header, below, lines, above)

    @cached_property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    @cached_property
    def _parts(self) -> list[list[str]]:
        return stacked(self.lines) if self.lines else []

    @cached_property
    def columns_by_heading(self) -> dict[str, list[int]]:
        """The columns under each heading, whether whole or the part on one line."""
        found: dict[str, list[int]] = {}
        for column, parts in enumerate(self._parts):
            for heading in {fold(joined(parts)), *map(fold, filter(None, parts))}:
                found.setdefault(heading, []).append(column)
        return found

    def names(self, columns: Sequence[int]) -> dict[int, str]:
        """The parties or districts that columns hold: their headings, less any line that is the
        same over all of them, as "Second votes" is."""
        parts = {c: self._parts[c] for c in columns if c < len(self._parts)}
        differ = [k for k, line in enumerate(zip(*parts.values())) if len(set(line)) > 1] or [0]
        return {c: joined(x[k] for k in differ) or joined(x) for c, x in parts.items()}

    def name_columns(self, columns: Iterable[int], name: str) -> None:
        """Give a name to those of the columns that have no heading."""
        self._parts.extend([""] * len(self.lines) for _ in range(len(self._parts), self.width))
        for c in columns:
            if not any(self._parts[c]):
                self._parts[c][0] = name

    def heading(self, column: int | None) -> str:
        return self.header.text(column) if self.header else ""

    def handle(self, column: int) -> str | int:
        """How an option names a column: by its heading, if that is short and its own."""
        heading = self.heading(column)
        unique = 0 < len(heading) <= 60 and len(self.columns_by_heading[fold(heading)]) == 1
        return heading if unique else column

    def describe(self, column: int) -> str:
        return f"{column} ({shown(heading)})" if (heading := self.heading(column)) else str(column)

    def header_notice(self, name: int | None, votes: int) -> list[str]:
        """A notice if the header was found only because it holds no number."""
        first, second = self.heading(name), self.heading(votes)
        if self.header is None or not first or heads_names(first):
            return []
        if FIGURE_HEADING.search(second) or meaning(second).kinds & {"votes", "year"}:
            return []
        if is_year(second) and has_only_years(self.header) and _heads_years(self.header):
            return []
        return [f"line {self.header.line} ({shown(first)}, {shown(second)}) was read as the header"]

    def parts(
        self, name: int | None, figures: Sequence[int]
    ) -> tuple[list[Row], list[Row], list[Row]]:
        """The titles (if there is no header to end them), the body and the footnotes."""
        rows, first_column = self.rows, min(*figures, figures[0] if name is None else name)

        def has_votes(row: Row) -> bool:
            return any(is_figure(row.get(c)) for c in figures) and not is_labelled_note(row)

        def is_note(row: Row, apart: bool) -> bool:
            bare = len(row.cells) <= first_column or all(row.get(c) == "" for c in (name, *figures))
            if is_labelled_note(row) or bare:
                return True
            if len(row.filled) == 2 and is_missing(row.filled[1]):
                return False
            if len(row.filled) > 1 and any(is_wrapped_figure(row.get(c)) for c in figures):
                return False
            return (apart or bool(_NOTE_LIKE.match(str(row.filled[0])))) and not row.has_figures

        first = next((k for k, row in enumerate(rows) if has_votes(row)), None)
        if first is None:
            raise InputError(
                f"column {self.describe(figures[0])} holds no numbers; choose with votes="
            )
        start = 0
        for k, row in enumerate(rows[:first] if self.header is None else ()):
            if len(row.cells) == 1 or is_note(row, rows[k + 1].line > row.line + 1):
                start = k + 1
        stop = next(k for k in range(len(rows), 0, -1) if has_votes(rows[k - 1]))
        while stop < len(rows):
            row = rows[stop]
            if is_note(row, row.line > rows[stop - 1].line + 1 and len(row.filled) == 1):
                break
            stop += 1
        body = [row for row in rows[start:stop] if len(row.cells) > 1 or row.text(0)[0] != "#"]
        return rows[:start], body, rows[stop:]

    def check_width(self, body: list[Row], figures: Sequence[int], request: Request) -> list[str]:
        """Stop at a row that a delimiter inside a name or a number has made too long. If all rows
        are as long, it is the header that is short; then options must say how the two align."""
        headings = self.header.cells if self.header else []
        last = max((c for c, heading in enumerate(headings) if heading != ""), default=self.width)
        long = [row for row in body if len(row.cells) > last + 1]
        split = [x for x in long if last in figures and re.fullmatch(r"\d{3}", x.text(last + 1))]
        long = [row for row in long if any(cell != "" for cell in row.cells[len(headings) :])]
        if not split and not long:
            return []
        is_short = not split and len({len(row.cells) for row in body if row.has_figures}) == 1
        is_aligned = request.header is not None or not (request.headings or request.is_wide)
        if is_short and is_aligned and request.figures[1] is not None:
            return ["the header is shorter than the rows, and was laid over their first columns"]
        raise InputError(
            "each row has more cells than the header; give the header's line in header=, and the "
            "columns by their 0-based positions"
            if is_short
            else f"line {(split or long)[0].line} has more cells than the header; put quotes "
            "around names and numbers that hold the delimiter"
        )
